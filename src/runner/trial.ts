// Times a study on this machine, from short trials of a sample of its scenarios.
import { totalSteps } from "../compiler/grid.js";
import { netCashFlows } from "../pricing/swap.js";
import type { Scenario } from "../scenario/scenario.js";
import { blockCount, blockPaths } from "./blocks.js";
import { closing, Pool } from "./pool.js";

/** What computing a study takes, added up over its threads. */
export interface Effort {
  readonly tapeSeconds: number;
  readonly pathSeconds: number;
  readonly tapeBytes: number;
}

/** Rounds of trials go on until they have taken this long, or have seen enough scenarios. */
const ROUNDS = { fewest: 2, most: 40, seconds: 3 };
/** A longer grid is tried at about this many steps, since time and memory grow in proportion. */
const TRIAL_STEPS = 2000;
/** Payment dates stay on a coarser grid, so they must remain a small part of it. */
const STEPS_PER_PAYMENT = 4;
const TRIAL_PATH_STEPS = 2 ** 21;
/** Writing a step takes about as long as playing it for this many paths. */
const TAPE_IN_PATHS = 2000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

function sum<Item>(items: readonly Item[], term: (item: Item) => number): number {
  return items.reduce((total, item) => total + term(item), 0);
}

/** A first guess at a scenario's cost, which the trials then price. */
function sizeOf(scenario: Scenario): number {
  return totalSteps(scenario) * (scenario.maxPaths + TAPE_IN_PATHS);
}

/** Scenarios in proportion to their size. Steps of the golden ratio follow no pattern of a sweep. */
function* sampleOf(scenarios: readonly Scenario[]): Generator<Scenario, never> {
  const total = sum(scenarios, sizeOf);
  for (let draw = 1; ; draw++) {
    let left = ((draw * GOLDEN_RATIO) % 1) * total;
    yield scenarios.find((scenario) => (left -= sizeOf(scenario)) < 0) ?? scenarios.at(-1)!;
  }
}

/** A tape grows with the steps, and with the periods that are priced at each. */
function withLongestTape(scenarios: readonly Scenario[]): Scenario {
  const lengthOf = (scenario: Scenario): number =>
    totalSteps(scenario) * sum(scenario.swaps, ({ dates }) => dates.length);
  return scenarios.reduce((longest, each) => (lengthOf(each) > lengthOf(longest) ? each : longest));
}

function coarsened(scenario: Scenario): Scenario {
  const steps = Math.max(TRIAL_STEPS, STEPS_PER_PAYMENT * netCashFlows(scenario.swaps).length);
  const share = Math.min(1, steps / totalSteps(scenario));
  const profile = scenario.profile?.filter((_, mark) => mark % Math.round(1 / share) === 0);
  return { ...scenario, profile, stepsPerYear: Math.ceil(scenario.stepsPerYear * share) };
}

async function effortOf(scenario: Scenario, pool: Pool, threads: number): Promise<Effort> {
  const short = coarsened(scenario);
  const scale = totalSteps(scenario) / totalSteps(short);
  const paths = Math.min(
    scenario.maxPaths,
    blockPaths(scenario),
    2 ** Math.round(Math.log2(TRIAL_PATH_STEPS / totalSteps(short))),
  );
  const trial = await pool.trial(short, paths, scenario.tracedPaths > 0);
  // Every thread that gets a block writes the tape, and the traced block has a tape of its own.
  const tapes = Math.min(blockCount(scenario), threads + Math.sign(scenario.tracedPaths));
  return {
    tapeSeconds: scale * trial.tapeSeconds * tapes,
    pathSeconds: (scale * trial.pathSeconds * scenario.maxPaths) / paths,
    tapeBytes: scale * trial.tapeBytes * threads,
  };
}

/** In each round every thread has a trial, so that they slow each other as they would in a run. */
export function measureEffort(scenarios: readonly Scenario[], threads: number): Promise<Effort> {
  return closing(new Pool(threads, threads), async (pool) => {
    const round = (next: () => Scenario): Promise<(Effort & { size: number })[]> =>
      Promise.all(
        Array.from({ length: threads }, next).map(async (scenario) => ({
          size: sizeOf(scenario),
          ...(await effortOf(scenario, pool, threads)),
        })),
      );
    // Memory shows only in a fresh thread, and speed only once V8 has optimised the code.
    const longest = withLongestTape(scenarios);
    const deadline = performance.now() + 1000 * ROUNDS.seconds;
    const rounds = [await round(() => longest)];
    const sample = sampleOf(scenarios);
    const wanted = Math.min(ROUNDS.most, ROUNDS.fewest + scenarios.length);
    do rounds.push(await round(() => sample.next().value));
    while (rounds.length < wanted && performance.now() < deadline);

    const warm = rounds.slice(Math.floor(rounds.length / 2)).flat();
    const inAll = (part: keyof Effort): number =>
      (sum(scenarios, sizeOf) * sum(warm, (effort) => effort[part] / effort.size)) / warm.length;
    return {
      tapeSeconds: inAll("tapeSeconds"),
      pathSeconds: inAll("pathSeconds"),
      tapeBytes: rounds[0]![0]!.tapeBytes,
    };
  });
}
