import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** The outcome of a step that would wait for ever if Redis had gone. */
export async function within<T>(
  milliseconds: number,
  step: Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const settled = new AbortController();
  const giveUp = async (): Promise<never> => {
    const ends = [sleep(milliseconds, undefined, settled)];
    if (signal) ends.push(once(signal, "abort", settled).then(() => undefined));
    await Promise.race(ends);
    signal?.throwIfAborted();
    throw new Error("it does not answer");
  };
  return Promise.race([step, giveUp()]).finally(() => settled.abort());
}
