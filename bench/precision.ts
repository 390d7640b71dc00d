// What control variates and a profile cost, statistics included, and how soon an answer is precise.
import { HEDGES } from "../dist/hedging/rules.js";
import { loadScenario, run, switching } from "../dist/index.js";
import { closing, Pool } from "../dist/runner/pool.js";
import type { Overrides } from "../dist/scenario/overrides.js";
import { Totals } from "../dist/statistics/totals.js";
import { peerNamed } from "./against-peers.js";
import { HEADLINE } from "./jobs.js";
import { interleave, median, ratio, seconds, show } from "./measure.js";
import { BLOCK, scenarioOf } from "./trials.js";

const CONTROLLED = { "simulation.controlVariates": true };
const FEWER_PATHS = { H0: 100, Hd: 8, Hdf: 40 };
const TARGET_ERROR = 0.005;
const TILE = 1024;

type AddPaths = (totals: Totals, firstPath: number, paths: number) => Promise<void>;

/** Gives `work` a thread that has written the job's tape and warmed up. */
function withThread<T>(set: Overrides, work: (add: AddPaths) => Promise<T>): Promise<T> {
  const scenario = scenarioOf(set);
  return closing(new Pool(1), async (pool) => {
    const add: AddPaths = async (totals, firstPath, paths) => {
      const block = { firstPath, paths, keepsErrors: false, tracedPaths: 0 };
      totals.add((await pool.computeWork("job", scenario, block)).tallies);
    };
    await add(new Totals(), 0, 2 * BLOCK);
    return work(add);
  });
}

/** The job's cost over the headline's, and the statistics of both on the same paths. */
function besideHeadline(set: Overrides): Promise<{ cost: number; plain: Totals; own: Totals }> {
  const [plain, own] = [new Totals(), new Totals()];
  const block = (add: AddPaths, totals: Totals) => () =>
    seconds(() => add(totals, totals.paths, BLOCK));
  return withThread({}, (addPlain) =>
    withThread(set, async (addOwn) => {
      const times = await interleave(25, {
        plain: block(addPlain, plain),
        own: block(addOwn, own),
      });
      return { cost: ratio(times.own, times.plain), plain, own };
    }),
  );
}

async function timeToPrecision(plain: Totals): Promise<void> {
  const peer = await peerNamed("vectorised C++");
  if (!peer) return;
  const peerPaths = Math.ceil(plain.paths * (plain.relativeError() / TARGET_ERROR) ** 2);
  const set = { ...CONTROLLED, "simulation.paths": TILE, "simulation.targetError": TARGET_ERROR };
  let nextPath = 0;
  const times = await withThread(CONTROLLED, (add) =>
    interleave(5, {
      own: () =>
        seconds(async () => {
          const totals = new Totals();
          do await add(totals, (nextPath += TILE), TILE);
          while (totals.relativeError() > TARGET_ERROR);
        }),
      whole: () => seconds(() => run(HEADLINE, { set, workers: 1 })),
      theirs: async () => (await peer.run(peerPaths, 1)).seconds,
    }),
  );
  const [own, whole, theirs] = [times.own, times.whole, times.theirs].map((each) =>
    median(each).toFixed(2),
  );
  show(
    `three variances to 0.5%: vectorised C++ ${theirs} s against ${own}`,
    ratio(times.theirs, times.own),
    "×",
    { atLeast: 6 },
  );
  show(
    `  against a whole run, with its thread and tape: ${whole} s`,
    ratio(times.theirs, times.whole),
    "×",
  );
}

export async function precision(): Promise<void> {
  const { cost, plain, own } = await besideHeadline(CONTROLLED);
  for (const hedge of HEDGES) {
    const gain = plain.figures(0, hedge).varianceStdErr! / own.figures(0, hedge).varianceStdErr!;
    show(`control variates: fewer paths for ${hedge}`, gain ** 2, "×", {
      atLeast: FEWER_PATHS[hedge],
    });
  }
  show("control variates: cost per path", cost, "×", { atMost: 1.3 });
  await timeToPrecision(plain);
  const profiled = await besideHeadline({ "output.profile": "monthly" });
  show("a monthly profile: cost per path", profiled.cost, "×", { atMost: 1.25 });
}

export async function switchingValue(): Promise<void> {
  const document = await loadScenario("scenarios/collateral-switching.yaml");
  const reach = (stepsPerYear: number) => () =>
    seconds(async () => {
      const set = { simulation: { paths: BLOCK, targetError: 0.01, stepsPerYear } };
      const [row] = await switching(document, { set, workers: 2 });
      if (!(row!.valueStdErr! < 0.01 * Math.abs(row!.timeValue)))
        throw new Error("The time value is not known to 1%.");
    });
  const { weekly, daily } = await interleave(3, { weekly: reach(52), daily: reach(252) });
  show("a 10Y swap's time value to 1%, two workers, weekly steps", median(weekly), "s", {
    atMost: 5,
  });
  show("the same with daily steps", median(daily), "s", { atMost: 5 });
}
