import { createHash } from "node:crypto";
import { Kernel } from "../compiler/tape/kernel.js";
import { compile } from "../compiler/outcomes.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type Study } from "../scenario/study.js";
import { simulateAndTally } from "../statistics/block.js";
import type { Identity } from "../store/checkpoint.js";
import { blockPaths } from "./blocks.js";
import { kernelModule } from "./kernel-module.js";

const PROBE_NOTIONAL = 1e8;

/** Small backtests that between them use every operation of the kernel. New cases go last. */
const PROBE: ScenarioDocument = {
  model: {
    domestic: { initialRate: 0.04, meanReversion: 2, drift: 0.07, volatility: 0.01 },
    foreign: { initialRate: 0.02, meanReversion: 0.1, drift: 0.003, volatility: 0.02 },
    fx: { spot: 1.2, volatility: 0.3 },
    correlation: { domesticForeign: 0.3, domesticFx: -0.2, foreignFx: 0.1 },
  },
  swap: { maturity: 1, paymentsPerYear: 3, fixedRate: 0.03, gamma: 0.5, notional: PROBE_NOTIONAL },
  collateral: { beta: 0.7 },
  hedge: { rebalance: [3] },
  simulation: { stepsPerYear: 12 },
  output: { profile: 6 },
  cases: {
    free: {},
    wrong: {
      hedge: {
        wholeContracts: true,
        domesticOnly: "minimum-variance",
        model: { domestic: { meanReversion: 1 } },
      },
    },
    desk: { hedge: { futures: "quarterly", listed: 3, band: 50, costs: { halfSpreadBp: 1 } } },
    factors: {
      "model.factors": {
        level: {
          moves: "domestic",
          meanReversion: 0.05,
          volatility: 0.01,
          correlation: { domestic: -0.5 },
        },
        basis: { moves: "basis", meanReversion: 0.5, volatility: 0.002 },
      },
      hedge: { futures: "quarterly", listed: 3, allocation: "strip" },
      "simulation.controlVariates": true,
    },
  },
};
const PROBE_PATHS = 128;

/** From one release to the next, a path's error moves by at most this share of the notional. */
const SAME_ERROR = 1e-12;

/** The first release stored its fingerprint without a sample. This is the sample that it gives. */
const FIRST_RELEASE: Probed = {
  fingerprint: "ba4a985a97a2c9ab",
  sample: [
    32768, 4096, 512, 32768, 16384, 512, 0.0037172493722720163, 0.0038819950956997026,
    0.0037347985917371286,
  ],
};

export function shortHash(parts: Iterable<unknown>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(JSON.stringify(part));
  return hash.digest("hex").slice(0, 16);
}

/** What the probe gives. Only ever append to `sample`, since stored work holds its first entries. */
interface Probed {
  readonly fingerprint: string;
  readonly sample: readonly number[];
}

let probed: Probed | undefined;

function probe(): Probed {
  const kernel = new Kernel(kernelModule());
  const { scenarios } = readStudy(PROBE);
  const blocks = scenarios.map((each) =>
    simulateAndTally(kernel, compile(each), each, 0, PROBE_PATHS),
  );
  const blockSizes = [1, 1e8].flatMap((paths) =>
    [12, 1000, 1e5].map((stepsPerYear) => blockPaths({ ...scenarios[0]!, stepsPerYear, paths })),
  );
  const lastErrors = blocks.map(({ outcomes }) => outcomes[0]!.Hdf.error.at(-1)! / PROBE_NOTIONAL);
  return {
    fingerprint: shortHash([blockSizes, ...blocks.map(({ tallies }) => tallies)]),
    sample: [...blockSizes, ...lastErrors],
  };
}

/**
 * A hash of the numbers that this build computes, not of its code. Machines that agree to the bit
 * can share a queue, and any that do not are told apart.
 */
export function kernelFingerprint(): string {
  return (probed ??= probe()).fingerprint;
}

/** A few numbers that tell how this build cuts a study into blocks, and which paths it draws. */
export function kernelSample(): readonly number[] {
  return (probed ??= probe()).sample;
}

/** Whether stored blocks are those that this build would compute, but for their last bits. */
export function drewSamePaths({ kernel, sample }: Pick<Identity, "kernel" | "sample">): boolean {
  const stored =
    sample ?? (kernel === FIRST_RELEASE.fingerprint ? FIRST_RELEASE.sample : undefined);
  if (!stored) return false;
  const shared = kernelSample().slice(0, stored.length);
  return shared.every((own, index) => Math.abs(own - stored[index]!) <= SAME_ERROR);
}

/** Covers all that decides a study's blocks. Names and the report's settings do not. */
export function studyFingerprint({ scenarios, writesErrors }: Study): string {
  return shortHash([
    writesErrors,
    ...scenarios.map(({ settings, tracedPaths, profile }) =>
      profile ? [settings, tracedPaths, profile] : [settings, tracedPaths],
    ),
  ]);
}
