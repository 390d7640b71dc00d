import { InputError } from "../base/errors.js";
import { show } from "../scenario/findings.js";
import { flatten, isWithin, type Mapping } from "../scenario/keys.js";
import type { Identity } from "../store/checkpoint.js";
import { drewSamePaths } from "./fingerprints.js";

const DIFFERENCES_SHOWN = 3;

/** Why stored work cannot count towards a run, and how to go on with that work all the same. */
export interface Mismatch {
  readonly reason: string;
  readonly remedy: string;
}

/** The first keys in which a stored scenario differs from the present one. */
function describeDifferences(stored: object | undefined, present: object): string {
  if (!stored) return "";
  const [was, is] = [stored, present].map((document) => new Map(flatten(document as Mapping)));
  const differences = [...new Set([...was!.keys(), ...is!.keys()])]
    .filter((key) => key !== "name" && !isWithin(key, "report"))
    .filter((key) => JSON.stringify(was!.get(key)) !== JSON.stringify(is!.get(key)))
    .map(
      (key) =>
        `${key} is ${show(was!.get(key) ?? null)} there and ${show(is!.get(key) ?? null)} here`,
    );
  return differences.length > 0 ? ` (${differences.slice(0, DIFFERENCES_SHOWN).join("; ")})` : "";
}

export function mismatch(stored: Identity, own: Identity): Mismatch | undefined {
  if (stored.fingerprint !== own.fingerprint) {
    return {
      reason: `is from another scenario${describeDifferences(stored.scenario, own.scenario!)}`,
      remedy: "give the scenario that began it",
    };
  }
  if (!drewSamePaths(stored)) {
    return {
      reason: `is from a kernel that draws different numbers (${stored.kernel}; this one is ${own.kernel})`,
      remedy: "use the hedgelab that began it",
    };
  }
  if (stored.shard !== own.shard) {
    const part = ({ shard }: Identity): string => (shard ? `shard ${shard}` : "the whole study");
    return {
      reason: `is for ${part(stored)}, not for ${part(own)}`,
      remedy: stored.shard ? `pass --shard ${stored.shard}` : "leave out --shard",
    };
  }
  return undefined;
}

export function refuseMismatch(folder: string, stored: Identity, own: Identity): void {
  const found = mismatch(stored, own);
  if (!found) return;
  const message =
    `cannot be resumed: its work ${found.reason}. ` +
    `To go on with that work, ${found.remedy}; to begin this run, choose another --out`;
  throw new InputError({ source: folder, message });
}
