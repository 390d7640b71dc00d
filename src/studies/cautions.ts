import { counted, plain } from "../base/format.js";
import { CONTRACT_SIZE, hasCosts, type Hedge } from "../hedging/rules.js";
import type { Economy } from "../model/model.js";
import type { Scenario } from "../scenario/scenario.js";
import { FEWEST_IN_TAIL } from "../statistics/figure.js";
import { addedRisk, hasFarContracts } from "./added-risk.js";
import { heavyErrors } from "./log-variance.js";
import type { SummaryRow } from "./summary.js";

/** One cause for doubt: what to say of a scenario's rows, or false if it does not apply. */
type Caution = (scenario: Scenario, rows: readonly SummaryRow[]) => string | false;

/** A swap needs about a quarter of its notional in φ for each quarter that it hedges. */
const UNREALISTIC_TIMES_NOTIONAL = 10;
/** Times the lots that a book calls for, which is about what a sound stack holds. */
const OVERSIZED = 5;
const TOO_FEW_CONTRACTS = 5;
/** Beyond this kurtosis a few paths decide the variance, and its standard error is shaky too. */
const HEAVY_KURTOSIS = 100;
const MOST_SHOWN = 5;

/** The largest standard error of any variance, relative to that variance. */
function worstError(rows: readonly SummaryRow[]): number {
  return Math.max(...rows.map((row) => (row.variance ? row.varianceStdErr! / row.variance : 0)));
}

const unrealisticPositions: Caution = (scenario, rows) => {
  const { hedge } = scenario;
  const largest = Math.max(...rows.map(({ largestPosition }) => largestPosition ?? 0));
  const multiple = (largest * CONTRACT_SIZE) / rows[0]!.notional;
  return (
    (hasCosts(hedge) || hedge.wholeContracts) &&
    multiple > UNREALISTIC_TIMES_NOTIONAL &&
    hasFarContracts(scenario) &&
    `matched futures need unrealistic positions, up to ${multiple.toPrecision(2)} times the ` +
      "notional, because far contracts barely move; hedge.futures: quarterly keeps them sane"
  );
};

/** A lot for each million and each quarter that is left, with no netting between trades. */
function lotsCalledFor({ swaps, model }: Scenario, economy: Economy): number {
  const notionalYears = swaps.reduce((sum, { notional, gamma, dates }) => {
    const years = Math.max(dates.at(-1)! - Math.max(dates[0]!, 0), 0.25);
    return sum + notional * Math.max(1, Math.abs(gamma)) * years;
  }, 0);
  return notionalYears / CONTRACT_SIZE / (economy === "foreign" ? model.fx.spot : 1);
}

/**
 * Why `lots` of one contract is absurd, if it is. `shareLeft` is how much of that contract's period
 * is still to come, which a ticket knows and a run does not.
 */
export function oversized(
  scenario: Scenario,
  economy: Economy,
  lots: number,
  shareLeft?: number,
): string | false {
  const { allocation, contracts, model } = scenario.hedge;
  const multiple = lots / lotsCalledFor(scenario, economy);
  const isStack = allocation === "stack";
  if (!(multiple > OVERSIZED) || !(isStack || allocation === "minimum-variance")) return false;
  const factors = 1 + model.factors.filter(({ moves }) => moves === economy).length;
  const used = contracts.slice(0, isStack ? 1 : factors);
  const mayExpire = used.includes(1) && (shareLeft ?? 0) < 1;
  const isOnlyExpiry = mayExpire && (used.length === 1 || multiple * (shareLeft ?? 1) <= OVERSIZED);
  const causes = [
    mayExpire &&
      "the running contract barely moves when it is about to expire, so leave 1 out of hedge.contracts",
    !isOnlyExpiry &&
      used.length > 1 &&
      `contracts ${used.join(", ")} move too much alike to tell the factors apart, so spread hedge.contracts out`,
    !isOnlyExpiry &&
      !isStack &&
      used.length === 1 &&
      `contract ${used[0]} is so far off that it barely moves, so name a nearer one in hedge.contracts`,
  ].filter(Boolean);
  return (
    causes.length > 0 &&
    `a position in ${model[economy].currency} futures reaches ${plain(Number(multiple.toPrecision(2)))} times ` +
      `what the book's notional and length call for: ${causes.join("; and ")}`
  );
}

const oversizedPositions: Caution = (scenario, rows) => {
  const largest = (hedge: Hedge): number =>
    Math.max(0, ...rows.map((row) => (row.hedge === hedge && row.largestPosition) || 0));
  // Hdf's largest position is in either currency, so it is foreign only if it is beyond Hd's.
  const [domestic, either] = [largest("Hd"), largest("Hdf")];
  return (
    oversized(scenario, "domestic", domestic) ||
    (either > domestic &&
      scenario.hedge.domesticOnly === "replicating" &&
      oversized(scenario, "foreign", either))
  );
};

const coarseContracts: Caution = ({ hedge }, [row]) =>
  hedge.wholeContracts &&
  row!.notional < TOO_FEW_CONTRACTS * 4 * CONTRACT_SIZE &&
  `whole contracts are too coarse for a notional of ${row!.notional}: one hedges 1 million`;

const missedTarget: Caution = ({ targetError }, rows) =>
  targetError !== undefined &&
  worstError(rows) > targetError &&
  `stopped at the cap of ${rows[0]!.paths} paths with a relative error of ` +
    `${worstError(rows).toPrecision(2)}, short of the target ${targetError}; raise simulation.maxPaths`;

const extremePaths: Caution = (_, rows) =>
  worstError(rows) > Math.max(0.05, Math.sqrt(HEAVY_KURTOSIS / rows[0]!.paths)) &&
  "a few extreme paths dominate a variance, so its standard error is itself unreliable";

/** A sample that has missed the extreme paths looks harmless, so the model is asked first. */
const heavyTails: Caution = (scenario, rows) =>
  heavyErrors(scenario, rows[0]!.paths) || extremePaths(scenario, rows);

const thinTail: Caution = (_, [row]) => {
  const [at99, at95] = [100 * FEWEST_IN_TAIL, 20 * FEWEST_IN_TAIL];
  return (
    row!.paths < at99 &&
    `VaR and expected shortfall cannot be trusted from ${counted(row!.paths, "path")}: a 99% tail ` +
      `needs at least ${at99} paths and a 95% tail ${at95}, and ${plain(20 * at99)} give both to about 2%`
  );
};

const ABOUT_THE_HEDGE = [unrealisticPositions, oversizedPositions, addedRisk, coarseContracts];
const ABOUT_THE_SAMPLE = [missedTarget, heavyTails, thinTail];

/** The first few of many warnings. */
export function briefly(all: readonly string[]): string[] {
  if (all.length <= MOST_SHOWN + 1) return [...all];
  return [
    ...all.slice(0, MOST_SHOWN),
    `and ${all.length - MOST_SHOWN} more warnings about results`,
  ];
}

/** What a reader should know before trusting these rows. What holds for a whole sweep is said once. */
export function cautions(
  scenarios: readonly Scenario[],
  rows: readonly SummaryRow[][],
  isReplay: boolean,
): string[] {
  // A replay's windows are not drawn from the model, and it has caveats of its own.
  const checks = isReplay ? ABOUT_THE_HEDGE : [...ABOUT_THE_HEDGE, ...ABOUT_THE_SAMPLE];
  const found = scenarios.map((scenario, index) =>
    checks.map((check) => check(scenario, rows[index]!)).filter((text) => text !== false),
  );
  const general =
    scenarios.length > 1
      ? found[0]!.filter((text) => found.every((own) => own.includes(text)))
      : [];
  const particular = found.flatMap((own, index) =>
    own
      .filter((text) => !general.includes(text))
      .map((text) => `${scenarios[index]!.name}: ${text}`),
  );
  return [...general.map((text) => `every scenario: ${text}`), ...briefly(particular)];
}
