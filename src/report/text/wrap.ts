const NO_BREAK = "\u00a0";

/** Joins a number to its ±, its bp and its currency with spaces that do not break. */
export function unbroken(text: string): string {
  return text.replace(/ (?=± |bp\b)|(?<=±|\([A-Z]{3}) /g, NO_BREAK);
}

/** Lines of at most `width` characters, broken at spaces. A longer word, such as a path, stays whole. */
export function wrapped(text: string, width: number): string[] {
  const tooLong = new RegExp(`(?=.{${width + 1}})(.{1,${width}}|[^ ]+) (?! )`, "gy");
  return unbroken(text)
    .split("\n")
    .flatMap((line) => line.replace(tooLong, "$1\n").replaceAll(NO_BREAK, " ").split("\n"));
}

/** Cut short to `width` characters, with a mark that says so. */
export function shortened(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}
