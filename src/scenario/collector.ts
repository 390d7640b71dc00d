import { describeProblem, type Problem } from "../base/errors.js";
import type { Finding } from "./findings.js";
import { isWithin } from "./keys.js";
import { type Place, placeOf } from "./origins.js";
import type { Change } from "./variants.js";

const MAX_PROBLEMS = 100;

const overlap = (a: string, b: string): boolean => isWithin(a, b) || isWithin(b, a);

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

  get isEmpty(): boolean {
    return this.#byText.size === 0;
  }

  get isFull(): boolean {
    return this.#byText.size >= MAX_PROBLEMS;
  }

  add(found: readonly Finding[], changes: readonly Change[] = []): void {
    for (const { key, message } of found) {
      if (this.isFull) return;
      const problem = { ...this.#placeOf(key, changes), key, message };
      this.#byText.set(describeProblem(problem), problem);
    }
  }

  #placeOf(key: string, changes: readonly Change[]): Place {
    const change = changes.findLast((candidate) => overlap(key, candidate.key));
    const writtenAt = change ? change.writtenAt + key.slice(change.key.length) : key;
    const isSet = this.setKeys.some((set) => overlap(set, key) || overlap(set, writtenAt));
    return isSet ? { source: "override" } : placeOf(this.document, writtenAt);
  }
}
