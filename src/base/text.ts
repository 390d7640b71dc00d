/** Text from a file, on one line and unable to steer a terminal or end a YAML comment. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Bidi_Control}\ufffe\uffff]+/gu, " ").trim();
}

const LONGEST_QUOTE = 100;

export function quoted(text: string): string {
  const line = oneLine(text);
  return `"${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line}"`;
}

/** The first few items, and how many more there are. */
export function listed(items: readonly (string | number)[], most = 8): string {
  const more = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).join(", ") + more;
}

/** The form in which titles are compared: lower case, with underscores as spaces. */
export function folded(text: string): string {
  return oneLine(text.normalize("NFKC").replaceAll("_", " ")).toLowerCase();
}

/** Folded, with the words of a name such as "fixedRatePct" set apart. */
export function inWords(text: string): string {
  return folded(text.replace(/(?<=[a-z])(?=[A-Z])/g, " "));
}
