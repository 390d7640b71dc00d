/**
 * Lines of at most `width` characters, broken at spaces, but never between a number and its ± or
 * its bp. A longer word, such as a path, stays whole.
 */
export function wrapped(text: string, width: number): string[] {
  const tooLong = new RegExp(`(?=.{${width + 1}})(.{1,${width}}|\\S+)(?<!±) (?!±|bp\\b|\\s)`, "gy");
  return text.split("\n").flatMap((line) => line.replace(tooLong, "$1\n").split("\n"));
}

/** Cut short to `width` characters, with a mark that says so. */
export function shortened(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}
