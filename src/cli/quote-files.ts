// The histories of curves and of futures prices that calibrate and replay take.
import type { Command } from "commander";
import { ECONOMIES, type Economy } from "../model/model.js";
import type { QuoteHistory } from "../readers/curves/quote-history.js";
import { readBytes } from "../store/files.js";

const HELP = {
  curves: "par OIS rates or futures prices by date (CSV or xlsx)",
  prices: "futures settlements by date; without them, futures are read off the curves",
} as const;

type Key = `${Economy}${Capitalize<keyof typeof HELP>}`;
export type QuoteFlags = Readonly<Partial<Record<Key, string>>>;

export function addQuoteOptions(command: Command, ...kinds: (keyof typeof HELP)[]): Command {
  for (const kind of kinds) {
    for (const economy of ECONOMIES)
      command.option(`--${economy}-${kind} <file>`, `${economy} ${HELP[kind]}`);
  }
  return command;
}

/** Reads those that the flags name. */
export async function readQuoteFiles(
  flags: QuoteFlags,
): Promise<Partial<Record<Key, QuoteHistory>>> {
  const histories: Partial<Record<Key, QuoteHistory>> = {};
  for (const key of ECONOMIES.flatMap((economy): Key[] => [
    `${economy}Curves`,
    `${economy}Prices`,
  ])) {
    const source = flags[key];
    if (source === undefined) continue;
    const { readQuoteHistory } = await import("../readers/curves/read-quote-history.js");
    histories[key] = await readQuoteHistory(await readBytes(source), { source });
  }
  return histories;
}
