/** One thing wrong with an input: where it is, the rule it breaks, and what was given. */
export interface Problem {
  /** The file, or the flag or option, that the value came from. */
  readonly source?: string;
  readonly line?: number;
  /** Dotted, as in `model.domestic.volatility`. */
  readonly key?: string;
  readonly message: string;
}

export function describeProblem({ source, line, key, message }: Problem): string {
  const place = source && (line === undefined ? source : `${source}:${line}`);
  return [place, key, message].filter(Boolean).join(": ");
}

/** The base of every error that hedgelab throws on purpose. */
export class HedgelabError extends Error {
  override readonly name: string = "HedgelabError";
}

/** Something the caller gave is wrong. The command exits with 2. */
export class InputError extends HedgelabError {
  override readonly name = "InputError";
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === "string" ? [{ message: problems }] : [problems].flat();
    super(list.map(describeProblem).join("\n"));
    this.problems = list;
  }
}

/** The input was fine, but the work could not be finished: a full disk, a lost queue. Exit 1. */
export class RunError extends HedgelabError {
  override readonly name = "RunError";
}
