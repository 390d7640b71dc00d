import type { Progress, TaskOptions } from "../runner/options.js";
import { tuneEngine } from "./engine.js";
import { formatDuration, say, warn } from "./terminal.js";

const WIDTH = 30;
const REDRAW_MS = 100;
/** A log gets a line this often, in place of a moving bar. */
const LOG_EVERY_MS = 5000;

export function progressLine(
  { done, total, restored, preparing }: Progress,
  seconds: number,
): string {
  const share = Math.min(done / total, 1);
  const filled = Math.round(share * WIDTH);
  const bar = `${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${Math.floor(100 * share)}%`;
  if (preparing !== undefined)
    return `${bar}, preparing a scenario (${Math.floor(100 * preparing)}%)`;
  const computed = done - restored;
  return computed > 0
    ? `${bar}, ${formatDuration((seconds * (total - done)) / computed)} left`
    : bar;
}

/** The reason that a task rejects with after Ctrl-C or SIGTERM. */
export class Interrupted extends Error {}

/** Runs a long task with a progress bar. A first signal stops it cleanly, and a second at once. */
export async function supervise<T>(task: (options: TaskOptions) => Promise<T>): Promise<T> {
  tuneEngine();
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM"] as const;
  const stopListening = (): void => signals.forEach((name) => process.off(name, interrupt));
  const interrupt = (name: string): void => {
    stopListening();
    controller.abort(new Interrupted(`stopped by ${name}`));
  };
  for (const name of signals) process.on(name, interrupt);

  const { isTTY } = process.stderr;
  let started = performance.now();
  let shown = started;
  const onProgress = (progress: Progress): void => {
    const now = performance.now();
    if (progress.done === progress.restored) started = now;
    if (now - shown < (isTTY ? REDRAW_MS : LOG_EVERY_MS)) return;
    shown = now;
    const line = progressLine(progress, (now - started) / 1000);
    if (isTTY) process.stderr.write(`\r${line}\x1b[K`);
    else say(line);
  };
  try {
    return await task({ signal: controller.signal, onProgress, onWarning: warn });
  } finally {
    stopListening();
    if (isTTY) process.stderr.write("\r\x1b[K");
  }
}
