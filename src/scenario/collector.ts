import { describeProblem, type Problem } from "../base/errors.js";
import type { Finding } from "./findings.js";
import { isWithin } from "./keys.js";
import { type Place, placeOf } from "./origins.js";
import type { Change } from "./variants.js";

const MAX_PROBLEMS = 100;

/** Collects findings as problems with their place, each once however many scenarios share it. */
export class Collector {
  readonly #byText = new Map<string, Problem>();

  constructor(
    private readonly document: object,
    private readonly setKeys: readonly string[],
  ) {}

  get problems(): Problem[] {
    return [...this.#byText.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }

  get isFull(): boolean {
    return this.#byText.size >= MAX_PROBLEMS;
  }

  add(found: readonly Finding[], changes: readonly Change[] = []): void {
    for (const { key, message } of found) {
      const problem = { ...this.#placeOf(key, changes), key, message };
      if (!this.isFull) this.#byText.set(describeProblem(problem), problem);
    }
  }

  #placeOf(key: string, changes: readonly Change[]): Place {
    const overlaps = (other: string): boolean => isWithin(key, other) || isWithin(other, key);
    const change = changes.findLast((candidate) => overlaps(candidate.key));
    if (this.setKeys.some(overlaps)) return { source: "override" };
    return placeOf(this.document, change ? change.writtenAt + key.slice(change.key.length) : key);
  }
}
