import { describeProblem, InputError, type Problem } from "../../base/errors.js";
import { oneLine, quoted } from "../../base/text.js";
import type { Cell } from "./sheet.js";

const MOST_PROBLEMS = 100;

/** How a file can itself settle what each flag would. */
const IN_THE_FILE = {
  "date-order":
    'write the dates as YYYY-MM-DD, or add "(dd/mm/yyyy)" or "(mm/dd/yyyy)" to their title',
  unit: 'add "(%)", "(decimal)" or "(bp)" to the title of the column',
} as const;

/** One file being read: it words that file's errors and collects its warnings. */
export class Reading {
  readonly source: string | undefined;
  readonly warnings: string[] = [];
  #gathered: Problem[] | undefined;

  /**
   * With the prefix `fx`, the flag for a column is `--fx-column`. With null the file has no flags,
   * as when a scenario names it.
   */
  constructor(
    source?: string,
    private readonly flagPrefix?: string | null,
  ) {
    this.source = source && oneLine(source);
  }

  get hasFlags(): boolean {
    return this.flagPrefix !== null;
  }

  flag(name: string): string {
    return this.flagPrefix ? `--${this.flagPrefix}-${name}` : `--${name}`;
  }

  /** What to do about something left open: pass a flag, or else change the file. */
  remedy(name: keyof typeof IN_THE_FILE, values: string): string {
    return this.hasFlags ? `pass ${this.flag(name)} ${values}` : IN_THE_FILE[name];
  }

  error(message: string, line?: number): InputError {
    return new InputError({ source: this.placeOf(line), line, message });
  }

  warn(message: string, line?: number): void {
    this.warnings.push(describeProblem({ source: this.placeOf(line), line, message }));
  }

  /** Refuses a cell or a row. Inside `gather` the reading goes on, so that all are told at once. */
  reject({ line, title }: Pick<Cell, "line" | "title">, message: string): undefined {
    const key = title === undefined ? {} : { key: `column ${quoted(title)}` };
    const problem = { source: this.placeOf(line), line, ...key, message };
    if (!this.#gathered) throw new InputError(problem);
    this.#gathered.push(problem);
  }

  /** The result of some work, unless it rejects anything. */
  gather<T>(work: () => T): T {
    const problems: Problem[] = (this.#gathered = []);
    try {
      const result = work();
      if (problems.length === 0) return result;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    } finally {
      this.#gathered = undefined;
    }
    const more = problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)).splice(MOST_PROBLEMS);
    const rest = { source: this.source, message: `has ${more.length} more problems` };
    throw new InputError(more.length > 0 ? [...problems, rest] : problems);
  }

  /** Types do not bind a caller in JavaScript, and a misspelt option must not pass for another. */
  checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
    if (value === undefined || choices.includes(value)) return;
    const rule = `must be one of ${choices.join(", ")}`;
    throw this.error(`${this.flag(name)} ${rule}; got ${quoted(String(value))}`);
  }

  private placeOf(line: number | undefined): string | undefined {
    return this.source ?? (line === undefined ? undefined : "table");
  }
}
