import { describeProblem, type Problem } from "../base/errors.js";
import type { Finding } from "./findings.js";
import { isWithin } from "./keys.js";
import { filesIn, type FileValue, placeInFile } from "./named-files.js";
import { placeOf } from "./origins.js";
import type { Overrides } from "./overrides.js";
import type { Change } from "./variants.js";

const MAX_PROBLEMS = 100;

const overlap = (a: string, b: string): boolean => isWithin(a, b) || isWithin(b, a);

/** Where a key of one scenario was written, after its case and its sweep. */
function writtenAt(key: string, changes: readonly Change[]): string {
  const change = changes.findLast((candidate) => overlap(key, candidate.key));
  return change ? change.writtenAt + key.slice(change.key.length) : key;
}

/** Collects findings as problems with their place, each once however many scenarios share it. */
export class Collector {
  readonly #byText = new Map<string, Problem>();
  readonly #setKeys: readonly string[];
  readonly #files: ReadonlyMap<string, FileValue>;

  constructor(
    private readonly document: object,
    set: Overrides,
  ) {
    this.#setKeys = Object.keys(set).filter((key) => set[key] !== undefined);
    const kept = filesIn(document).filter(([key]) => !this.#setKeys.includes(key));
    this.#files = new Map([...kept, ...filesIn(set)]);
  }

  get problems(): Problem[] {
    return [...this.#byText.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  }

  /** What the readers said of the files that the scenario named. */
  get fileWarnings(): string[] {
    return [...new Set([...this.#files.values()].flatMap(({ warnings }) => warnings))];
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
      const problem = { key, ...this.#placeOf(key, changes), message };
      this.#byText.set(describeProblem(problem), problem);
    }
  }

  /** The file that gave a key of one scenario its value, if any did. */
  fileAt(key: string, changes: readonly Change[]): FileValue | undefined {
    const whole = changes.filter((change) => isWithin(key, change.key));
    return this.#files.get(writtenAt(key, whole));
  }

  #placeOf(key: string, changes: readonly Change[]): Omit<Problem, "message"> {
    const written = writtenAt(key, changes);
    const isSet = (each: string): boolean => overlap(each, key) || overlap(each, written);
    for (const [fileKey, file] of this.#files) {
      if (!isWithin(written, fileKey)) continue;
      const isChanged = this.#setKeys.some((each) => each.startsWith(`${fileKey}.`) && isSet(each));
      if (!isChanged) return placeInFile(file, written.slice(fileKey.length + 1).split("."));
    }
    return this.#setKeys.some(isSet) ? { source: "override" } : placeOf(this.document, written);
  }
}
