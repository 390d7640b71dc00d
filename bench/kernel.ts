// One thread, with its tables built beforehand, as the peers' are.
import { totalSteps } from "../dist/kernel/grid.js";
import { Kernel } from "../dist/kernel/kernel.js";
import { compile, type Outcomes, simulate } from "../dist/kernel/outcomes.js";
import { kernelModule } from "../dist/runner/kernel-module.js";
import type { Overrides } from "../dist/scenario/overrides.js";
import type { Scenario } from "../dist/scenario/scenario.js";
import { readStudy } from "../dist/scenario/study.js";
import { tally } from "../dist/statistics/tally.js";
import { Totals } from "../dist/statistics/totals.js";
import { HEADLINE, interleave, median, ratio, SCRATCH, seconds, show, skip } from "./measure.js";
import { type Peer, type PeerRun, preparePeers } from "./peers/peers.js";

const BLOCK = 4096;
const TRIAL_PATH_STEPS = 1e7;
const THIRTY_YEARS = { "swap.maturity": 30, "swap.paymentsPerYear": 4 };
const TARGETS: Record<Peer["name"], number> = {
  NumPy: 7,
  Numba: 1,
  "plain C++": 7,
  "vectorised C++": 1.2,
};

export const scenarioOf = (set: Overrides = {}): Scenario =>
  readStudy(HEADLINE, { set }).scenarios[0]!;

/** Times paths, in nanoseconds per path-step. As in the peers, their statistics are not timed. */
function trial(
  scenario: Scenario,
  pathSteps = TRIAL_PATH_STEPS,
  totals = new Totals(),
): () => Promise<number> {
  const kernel = new Kernel(kernelModule());
  const program = compile(scenario);
  const steps = totalSteps(scenario);
  const paths = kernel.tilePaths * Math.ceil(pathSteps / steps / kernel.tilePaths);
  simulate(kernel, program, 0, kernel.tilePaths);
  return async () => {
    const blocks: Outcomes[] = [];
    const elapsed = await seconds(() => {
      for (let done = 0; done < paths; done += BLOCK) {
        blocks.push(simulate(kernel, program, totals.paths + done, Math.min(BLOCK, paths - done)));
      }
    });
    for (const block of blocks) totals.add(tally(block));
    return (1e9 * elapsed) / (paths * steps);
  };
}

export function peersOf(scenario: Scenario): ReturnType<typeof preparePeers> {
  return preparePeers(
    { market: scenario, swap: scenario.swaps[0]!, stepsPerYear: 252, rebalanceSteps: 5 },
    SCRATCH,
  );
}

/** A peer that did another job would prove nothing. */
function checkVariances(name: string, runs: readonly PeerRun[], totals: Totals): void {
  for (const hedge of ["H0", "Hd", "Hdf"] as const) {
    const { variance, varianceStdErr } = totals.figures(0, hedge);
    const mean = runs.reduce((sum, run) => sum + run.variance[hedge], 0) / runs.length;
    const stdErr = Math.hypot(...runs.map((run) => run.varianceStdErr[hedge])) / runs.length;
    if (Math.abs(mean - variance!) > 4 * Math.hypot(stdErr, varianceStdErr!)) {
      throw new Error(`${name} gives ${hedge} a variance of ${mean}, and the kernel ${variance}`);
    }
  }
}

export async function againstPeers(): Promise<void> {
  const scenario = scenarioOf();
  const { peers, skipped } = await peersOf(scenario);
  for (const peer of peers) {
    const totals = new Totals();
    const runs: PeerRun[] = [];
    const paths = peer.name === "NumPy" || peer.name === "plain C++" ? BLOCK : 4 * BLOCK;
    const { own, theirs } = await interleave(15, {
      own: trial(scenario, 2 * TRIAL_PATH_STEPS, totals),
      async theirs() {
        const run = await peer.run(paths, runs.length + 1);
        runs.push(run);
        return (1e9 * run.seconds) / (run.paths * totalSteps(scenario));
      },
    });
    checkVariances(peer.name, runs, totals);
    const times = `${median(theirs).toFixed(1)} ns per path-step against ${median(own).toFixed(1)}`;
    show(`${peer.name}: ${times}`, ratio(theirs, own), "×", { atLeast: TARGETS[peer.name] });
  }
  for (const { name, reason } of skipped) skip(name, reason);
}

export async function harderJobs(): Promise<void> {
  const longest = { maturity: 10, paymentsPerYear: 4, gamma: 1, notional: 1e8 };
  const swaps = Array.from({ length: 1000 }, (_, index) => ({
    ...longest,
    maturity: 10 - (index % 40) / 4,
    gamma: (index % 3) / 2,
    fixedRateOffset: (index % 7) / 1000,
    side: index % 3 ? "payer" : "receiver",
  }));
  const costed = {
    "swap.notional": 1e8,
    hedge: { futures: "quarterly", costs: { halfSpreadBp: 0.25 } },
  };
  const slow = { meanReversion: 0.1, drift: 0.003 };
  const ns = await interleave(9, {
    headline: trial(scenarioOf()),
    five: trial(scenarioOf({ "hedge.rebalance": [1, 5, 10, 21, 63] })),
    thirty: trial(scenarioOf(THIRTY_YEARS)),
    costed: trial(scenarioOf(costed)),
    slow: trial(scenarioOf({ "model.domestic": slow, "model.foreign": slow })),
    longest: trial(scenarioOf({ swap: longest })),
    book: trial(scenarioOf({ swaps })),
    paths: trial(scenarioOf(), 10 * TRIAL_PATH_STEPS),
    steps: trial(scenarioOf({ "simulation.stepsPerYear": 2520, "hedge.rebalance": 5 })),
  });
  show("headline job, per path-step", median(ns.headline), "ns");
  show("five frequencies, against the headline", ratio(ns.five, ns.headline), "×", { atMost: 3 });
  show("30Y quarterly swap, per path-step", ratio(ns.thirty, ns.headline), "×", { atMost: 4 });
  show("quarterly futures with costs, per path-step", ratio(ns.costed, ns.headline), "×", {
    atMost: 3,
  });
  show("mean reversion 0.1, per path-step", ratio(ns.slow, ns.headline), "×");
  show("book of 1,000 swaps, against its longest", ratio(ns.book, ns.longest), "×", { atMost: 2 });
  show("ten times the paths, per path-step", ratio(ns.paths, ns.headline), "×", { atMost: 1.2 });
  show("ten times the steps, per path-step", ratio(ns.steps, ns.headline), "×", { atMost: 1.2 });

  const [weekly, daily] = [5, 1].map((steps) =>
    scenarioOf({ ...THIRTY_YEARS, "hedge.rebalance": steps }),
  );
  const tables = await interleave(5, {
    weekly: () => seconds(() => compile(weekly!)),
    daily: () => seconds(() => compile(daily!)),
  });
  show("tables for the 30Y swap", median(tables.weekly), "s", { atMost: 1 });
  show("tables for the 30Y swap, rebalanced daily", median(tables.daily), "s");
}
