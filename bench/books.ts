// Dated books: the shipped example's market, with many more trades.
import { compile } from "../dist/compiler/outcomes.js";
import { loadScenario, type ScenarioDocument } from "../dist/index.js";
import { interleave, median, peakMemory, ratio, scratchFile, seconds, show } from "./measure.js";
import { scenarioOf, trial, TRIAL_PATH_STEPS } from "./trials.js";

const EXAMPLE = "scenarios/book.yaml";
const DAY_MS = 86_400_000;

/** The first swap is the longest, of ten years. The first 3,000 all end on different days. */
function tradesFile(count: number, asOf: string): string {
  const day = (days: number): string =>
    new Date(Date.parse(asOf) + days * DAY_MS).toISOString().slice(0, 10);
  const trades = Array.from({ length: count }, (_, index) => {
    const start = day(4 + ((index * 37) % 200));
    const maturity = day(3657 - ((index * 1009) % 3000));
    const terms = [0.03 + (index % 11) / 1000, 1e7 * (1 + (index % 7))];
    return [`T${index}`, start, maturity, ...terms, index % 3 ? "payer" : "receiver", 1, 2].join();
  });
  const header = "id,start,maturity,fixedRate,notional,side,paymentsPerYear,paymentLag";
  return scratchFile(`trades-${count}.csv`, [header, ...trades].join("\n"));
}

export async function books(): Promise<void> {
  const example = await loadScenario(EXAMPLE);
  const fileOf = (count: number): string => {
    const swaps = tradesFile(count, example.asOf as string);
    const hedge = { ...example.hedge, listed: 41, rebalance: "weekly" };
    const book = { ...example, swaps, hedge, simulation: {}, output: {} };
    return scratchFile(`book-${count}.json`, JSON.stringify(book));
  };
  const [one, small, book] = (await Promise.all(
    [1, 20, 200].map((count) => loadScenario(fileOf(count))),
  )) as [ScenarioDocument, ScenarioDocument, ScenarioDocument];

  // Euro collateral brings in the second currency's factors and strip.
  for (const currency of ["USD", "EUR"]) {
    const set = { "collateral.currency": currency };
    const timed = (document: ScenarioDocument): (() => Promise<number>) =>
      trial(scenarioOf(set, document), TRIAL_PATH_STEPS / 10);
    const ns = await interleave(3, { one: timed(one), small: timed(small), book: timed(book) });
    const label = `200 swaps with ${currency} collateral, against the longest`;
    show(label, ratio(ns.book, ns.one), "×", { atMost: 20 });
    show("  against 20 swaps", ratio(ns.book, ns.small), "×", { atMost: 10 });
    const scenario = scenarioOf(set, book);
    show("  their tape", await seconds(() => compile(scenario)), "s", { atMost: 5 });
  }

  const ticket = (count: number): (() => Promise<{ time: number; memory: number }>) => {
    const file = fileOf(count);
    return async () => {
      let memory = 0;
      const time = await seconds(async () => (memory = await peakMemory("hedge", file)));
      return { time, memory };
    };
  };
  const { tenth, whole } = await interleave(3, { tenth: ticket(1000), whole: ticket(10_000) });
  const middle = (runs: typeof whole, key: "time" | "memory"): number =>
    median(runs.map((run) => run[key]));
  show("hedgelab hedge on 10,000 swaps", middle(whole, "time"), "s", { atMost: 5 });
  for (const key of ["time", "memory"] as const) {
    show(`  its ${key}, against 1,000 swaps`, middle(whole, key) / middle(tenth, key), "×", {
      atMost: 10,
    });
  }
}
