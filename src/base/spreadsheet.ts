/** Puts an apostrophe before any text that a spreadsheet would run as a formula. */
export function asText(value: string): string {
  return /^[=+\-@\t\r＝＋－＠]/.test(value) ? `'${value}` : value;
}
