// Finding a hedge that leaves more risk than holding fewer futures would, and saying why it does.
import { significant } from "../base/format.js";
import { endTime } from "../compiler/grid.js";
import { hasCosts, type Hedge } from "../hedging/rules.js";
import { ECONOMIES } from "../model/model.js";
import type { Scenario } from "../scenario/scenario.js";
import { NOISE_BP, type SummaryRow } from "./summary.js";

/** In standard errors. A sweep makes many such comparisons, so this is well beyond 95%. */
const CLEAR = 3;
/** A smaller rise in the variance, 1% of the standard deviation, is not worth a warning. */
const MATERIAL = 1.02;
/** Where there is no standard error, as in a short replay, the variance must double. */
const HARMFUL_WITHOUT_ERROR = 2;

/** A row that is riskier than `simpler`, among all the rows of its scenario. */
interface Harm {
  readonly scenario: Scenario;
  readonly rows: readonly SummaryRow[];
  readonly row: SummaryRow;
  readonly simpler: SummaryRow;
}

function isRiskier(row: SummaryRow, simpler: SummaryRow): boolean {
  if (!row.varianceRatio || !simpler.varianceRatio || row.paths <= 2) return false;
  if (row.stdDevBp! < NOISE_BP) return false;
  const rise = row.varianceRatio / simpler.varianceRatio;
  if (row.varianceRatioStdErr === null) return rise > HARMFUL_WITHOUT_ERROR;
  const [own, other] = [row, simpler].map(
    (each) => each.varianceRatioStdErr! / each.varianceRatio!,
  );
  return rise > MATERIAL && Math.log(rise) > CLEAR * Math.hypot(own!, other!);
}

function sibling({ rows, row }: Pick<Harm, "rows" | "row">, hedge: Hedge): SummaryRow {
  return rows.find((each) => each.hedge === hedge && each.rebalanceSteps === row.rebalanceSteps)!;
}

/** The shortest time over which a matched contract's sensitivity to the short rate grows e-fold. */
function wakingTime({ hedge: { futures, allocation, model } }: Scenario): number {
  if (futures !== "matched" || allocation !== "short-rate") return Infinity;
  return 1 / Math.max(...ECONOMIES.map((economy) => model[economy].meanReversion));
}

/** Whether some matched contract starts so late that it barely moves today. */
export function hasFarContracts(scenario: Scenario): boolean {
  return scenario.swaps.some(({ dates }) => dates.at(-2)! > wakingTime(scenario) / 2);
}

function offsettingLegs(harm: Harm): string | false {
  const { scenario, row, simpler } = harm;
  const { domestic, foreign } = scenario.model;
  return (
    row.hedge === "Hd" &&
    scenario.hedge.domesticOnly === "replicating" &&
    sibling(harm, "Hdf").variance! < simpler.variance! &&
    `The ${domestic.currency} and ${foreign.currency} legs offset each other, so hedging one ` +
      "exposes the other. Hedge both, as Hdf does"
  );
}

function farContracts({ scenario, row }: Harm): string | false {
  const held = Math.min(row.rebalanceSteps / scenario.stepsPerYear, endTime(scenario));
  if (!hasFarContracts(scenario)) return false;
  const remedy = "use hedge.futures: quarterly";
  const cause = "A position in a far matched contract is huge";
  if (hasCosts(scenario.hedge)) return `${cause}, and so is the cost of trading it; ${remedy}`;
  return (
    held > wakingTime(scenario) / 4 &&
    `${cause}, and the contract wakes up while it is held. Rebalance more often, or ${remedy}`
  );
}

function stalePositions({ scenario: { hedge }, rows, row, simpler }: Harm): string | false {
  const helps = (finer: SummaryRow): boolean =>
    finer.hedge === row.hedge &&
    finer.rebalanceSteps < row.rebalanceSteps &&
    finer.variance! < sibling({ rows, row: finer }, simpler.hedge).variance!;
  const finer = rows.filter(helps).sort((a, b) => b.rebalanceSteps - a.rebalanceSteps)[0];
  const minimises =
    hedge.allocation === "minimum-variance" ||
    (row.hedge === "Hd" && hedge.domesticOnly === "minimum-variance");
  const cause = minimises
    ? "Minimum-variance positions are best only at the moment they are set"
    : "The positions go stale while they are held";
  return (
    finer !== undefined && `${cause}. Rebalance more often: ${finer.rebalance} does lower the risk`
  );
}

/** Where the rows single out no cause: the settings that can be one. */
function suspects({ scenario: { hedge, model, settings }, row }: Harm): string {
  const candidates: [applies: boolean, cause: string][] = [
    [settings.hedge.model !== undefined, "the hedge ratios come from hedge.model"],
    [
      model.factors.length > 0 && hedge.allocation !== "strip",
      `allocation ${hedge.allocation} leaves the curve's other moves unhedged`,
    ],
    [hedge.wholeContracts, "positions are rounded to whole contracts"],
    [hedge.band > 0, "the band lets positions drift"],
    [hasCosts(hedge), "trading costs differ from path to path"],
    [row.hedge === "Hdf", "the foreign exposure offsets some of what Hd leaves"],
    [row.rebalanceSteps > 1, "positions are held between rebalancings"],
    [row.rebalanceSteps === 1, "positions are held for a whole step of the grid"],
  ];
  const causes = candidates.filter(([applies]) => applies).map(([, cause]) => cause);
  return `What can cause that here: ${causes.join("; ")}`;
}

/** Tells of the first such hedge. */
export function addedRisk(scenario: Scenario, rows: readonly SummaryRow[]): string | false {
  for (const row of rows) {
    const fewer: Hedge[] = { H0: [], Hd: ["H0" as const], Hdf: ["H0" as const, "Hd" as const] }[
      row.hedge
    ];
    const simpler = fewer
      .map((hedge) => sibling({ rows, row }, hedge))
      .find((each) => isRiskier(row, each));
    if (!simpler) continue;
    const harm = { scenario, rows, row, simpler };
    const cause =
      offsettingLegs(harm) || farContracts(harm) || stalePositions(harm) || suspects(harm);
    return (
      `${row.hedge} (${row.rebalance}) adds risk: it leaves ${significant(row.stdDevBp)} bp, against ` +
      `${significant(simpler.stdDevBp)} bp with ${simpler.hedge === "H0" ? "no hedge" : "Hd"}. ${cause}`
    );
  }
  return false;
}
