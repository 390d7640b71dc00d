import { describeProblem, InputError } from "../../base/errors.js";
import { oneLine, quoted } from "../../base/text.js";

/** One file being read: it words that file's errors and collects its warnings. */
export class Reading {
  readonly source: string | undefined;
  readonly warnings: string[] = [];

  /** With the prefix `fx`, the flag for a column is `--fx-column`. */
  constructor(
    source?: string,
    private readonly flagPrefix?: string,
  ) {
    this.source = source && oneLine(source);
  }

  flag(name: string): string {
    return this.flagPrefix ? `--${this.flagPrefix}-${name}` : `--${name}`;
  }

  error(message: string, line?: number): InputError {
    return new InputError({ source: this.placeOf(line), line, message });
  }

  warn(message: string, line?: number): void {
    this.warnings.push(describeProblem({ source: this.placeOf(line), line, message }));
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
