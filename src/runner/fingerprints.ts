import { createHash } from "node:crypto";
import { Kernel } from "../compiler/tape/kernel.js";
import { compile, simulate } from "../compiler/outcomes.js";
import type { ScenarioDocument } from "../scenario/schema.js";
import { readStudy, type Study } from "../scenario/study.js";
import { tally } from "../statistics/tally.js";
import { blockPaths } from "./blocks.js";
import { kernelModule } from "./kernel-module.js";

/** Small backtests that between them use every operation of the kernel. */
const PROBE: ScenarioDocument = {
  model: {
    domestic: { initialRate: 0.04, meanReversion: 2, drift: 0.07, volatility: 0.01 },
    foreign: { initialRate: 0.02, meanReversion: 0.1, drift: 0.003, volatility: 0.02 },
    fx: { spot: 1.2, volatility: 0.3 },
    correlation: { domesticForeign: 0.3, domesticFx: -0.2, foreignFx: 0.1 },
  },
  swap: { maturity: 1, paymentsPerYear: 3, fixedRate: 0.03, gamma: 0.5, notional: 1e8 },
  collateral: { beta: 0.7 },
  hedge: { rebalance: [3] },
  simulation: { stepsPerYear: 12 },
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
  },
};
const PROBE_PATHS = 128;

export function shortHash(parts: Iterable<unknown>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(JSON.stringify(part));
  return hash.digest("hex").slice(0, 16);
}

let probed: string | undefined;

/**
 * A hash of the numbers that this build computes, not of its code: releases and machines that
 * agree to the bit can share a checkpoint or a queue, and any that do not are told apart.
 */
export function kernelFingerprint(): string {
  if (probed) return probed;
  const kernel = new Kernel(kernelModule());
  const probes = readStudy(PROBE).scenarios.map((scenario) => [
    tally(simulate(kernel, compile(scenario), 0, PROBE_PATHS)),
    [1, 1e8].map((paths) =>
      [12, 1000, 1e5].map((stepsPerYear) => blockPaths({ ...scenario, stepsPerYear, paths })),
    ),
  ]);
  return (probed = shortHash(probes));
}

/** Covers all that decides a study's blocks. Names and the report's settings do not. */
export function studyFingerprint({ scenarios, writesErrors }: Study): string {
  return shortHash([
    writesErrors,
    ...scenarios.map(({ settings, tracedPaths }) => [settings, tracedPaths]),
  ]);
}
