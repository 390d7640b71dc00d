import { totalSteps } from "../dist/compiler/grid.js";
import { HEDGES } from "../dist/hedging/rules.js";
import { Totals } from "../dist/statistics/totals.js";
import { FACTOR_JOB, HEADLINE } from "./jobs.js";
import { interleave, median, ratio, SCRATCH, show, skip } from "./measure.js";
import { type Peer, type PeerRun, preparePeer } from "./peers/peers.js";
import { BLOCK, scenarioOf, trial } from "./trials.js";

const CONTESTS = [
  { name: "NumPy", job: HEADLINE, blocks: 1, atLeast: 7 },
  { name: "Numba", job: HEADLINE, blocks: 4, atLeast: 1 },
  { name: "plain C++", job: HEADLINE, blocks: 1, atLeast: 7 },
  { name: "vectorised C++", job: HEADLINE, blocks: 4, atLeast: 1.2 },
  { name: "Numba, factor job", job: FACTOR_JOB, blocks: 1, atLeast: 1 },
] as const;
/** Mean turnover is known far better than this from a few thousand paths. */
const TRADING_TOLERANCE = 0.02;

/** Undefined, with a line that says why, if this machine cannot run it. */
export async function peerNamed(name: Peer["name"]): Promise<Peer | undefined> {
  const market = scenarioOf();
  const headline = { market, swap: market.swaps[0]!, stepsPerYear: 252, rebalanceSteps: 5 };
  const peer = await preparePeer(name, { headline, factors: FACTOR_JOB }, SCRATCH);
  if ("run" in peer) return peer;
  skip(name, peer.missing);
  return undefined;
}

/** A peer that did another job would prove nothing. */
function checkSameJob(name: string, runs: readonly PeerRun[], totals: Totals): void {
  const mean = (of: (run: PeerRun) => number): number =>
    runs.reduce((sum, run) => sum + of(run), 0) / runs.length;
  const check = (what: string, theirs: number, own: number, tolerance: number): void => {
    if (!(Math.abs(theirs - own) <= tolerance))
      throw new Error(`${name} gives ${what} as ${theirs}, and the kernel as ${own}`);
  };
  for (const hedge of HEDGES) {
    const { variance, varianceStdErr } = totals.figures(0, hedge);
    const stdErr = Math.hypot(...runs.map((run) => run.varianceStdErr[hedge])) / runs.length;
    const theirs = mean((run) => run.variance[hedge]);
    check(`${hedge}'s variance`, theirs, variance!, 4 * Math.hypot(stdErr, varianceStdErr!));
  }
  for (const key of ["turnover", "trades"] as const) {
    const own = totals.figures(0, "Hdf")[key];
    if (own === null) continue;
    check(
      key,
      mean((run) => run[key] ?? NaN),
      own,
      TRADING_TOLERANCE * own,
    );
  }
}

export async function againstPeers(): Promise<void> {
  for (const { name, job, blocks, atLeast } of CONTESTS) {
    const peer = await peerNamed(name);
    if (!peer) continue;
    const scenario = scenarioOf({}, job);
    const steps = totalSteps(scenario);
    const totals = new Totals();
    const runs: PeerRun[] = [];
    const { own, theirs } = await interleave(9, {
      own: trial(scenario, Math.max(blocks, 2) * BLOCK * steps, totals),
      async theirs() {
        const run = await peer.run(blocks * BLOCK, runs.length + 1);
        runs.push(run);
        return (1e9 * run.seconds) / (run.paths * steps);
      },
    });
    checkSameJob(name, runs, totals);
    const times = `${median(theirs).toFixed(1)} ns per path-step against ${median(own).toFixed(1)}`;
    show(`${name}: ${times}`, ratio(theirs, own), "×", { atLeast });
  }
}
