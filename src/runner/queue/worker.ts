import { Worker } from "bullmq";
import { InputError } from "../../base/errors.js";
import { oneLine } from "../../base/text.js";
import { kernelFingerprint } from "../fingerprints.js";
import type { QueueWorkerOptions } from "../options.js";
import { closing, Pool } from "../pool.js";
import { readWorkers } from "../read-workers.js";
import { Connection } from "./connection.js";
import { isRefusal } from "./faults.js";
import { JobReader } from "./job-reader.js";
import { addressSchema, queueName, type QueueReply, workerName } from "./protocol.js";
import { callRoll, deliver, signOff } from "./scripts.js";
import { within } from "./within.js";

/** Blocks run in other threads, so this one renews its locks on time and they can be short. */
const LOCK_MS = 3000;
/** A block may outlive many workers. Past this, the coordinator offers it afresh. */
const MOST_STALLS = 10;
const SIGN_EVERY_MS = 1000;
const FINISH_WITHIN_MS = 5000;
const LEAVE_WITHIN_MS = 1000;

/** What BullMQ says of a job that its run has removed, or that another worker has taken over. */
const OVERTAKEN = /Missing (key|lock)|Lock mismatch|renew lock/;

async function answer(connection: Connection, reader: JobReader, data: unknown): Promise<void> {
  const address = addressSchema.safeParse(data).data;
  if (!address) return connection.warn("refused a job that is not one of hedgelab's");
  const { run, id } = address;
  let reply: QueueReply;
  try {
    reply = { id, result: await reader.compute(data) };
  } catch (error) {
    const why = oneLine((error as Error).message);
    // A refusal is the job's fault. A failure may be this machine's, so the block is tried again.
    reply = error instanceof InputError ? { id, refusal: why } : { id, failure: why };
    connection.warn(`${"refusal" in reply ? "refused" : "failed on"} block ${id}: ${why}`);
  }
  try {
    await deliver(connection.commands, run, reply);
  } catch (error) {
    connection.report(error);
    // A Redis with no room for the result may have room for the reason, which the run must hear.
    await deliver(connection.commands, run, { id, failure: connection.explain(error) });
  }
}

function consume(connection: Connection, pool: Pool, threads: number, name: string): Worker {
  const reader = new JobReader(pool);
  const queue = queueName(kernelFingerprint());
  const consumer = new Worker(queue, ({ data }) => answer(connection, reader, data), {
    connection: connection.commands,
    name,
    // While one job of a thread travels, the other is computed.
    concurrency: 2 * threads,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: MOST_STALLS,
    runRetryDelay: 500,
    // BullMQ's check writes to the console, and spins for ever if INFO is denied.
    skipVersionCheck: true,
  });
  consumer.on("error", (error) => {
    if (!OVERTAKEN.test(error.message)) connection.report(error);
  });
  consumer.on("failed", (_, error) => {
    if (isRefusal(error)) connection.report(error);
    else connection.warn(`a block will be offered again: ${connection.address.describe(error)}`);
  });
  return consumer;
}

function firstAbort(...signals: (AbortSignal | undefined)[]): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of signals) {
      if (signal?.aborted) resolve();
      signal?.addEventListener("abort", () => resolve(), { once: true });
    }
  });
}

export async function serve(options: QueueWorkerOptions): Promise<void> {
  const { signal, onWarning, onReady } = options;
  const threads = readWorkers(options.workers);
  const name = workerName(threads);
  const connection = new Connection(options.queue, { signal, onWarning });
  const { commands, failure } = connection;
  const sign = (): Promise<unknown> => callRoll(commands, name);
  try {
    await connection.open(sign);
  } catch (error) {
    if (signal?.aborted) return;
    throw error;
  }

  await closing(new Pool(threads), async (pool) => {
    const consumer = consume(connection, pool, threads, name);
    void connection.repeat(async () => consumer.closing === undefined && sign(), SIGN_EVERY_MS);
    onReady?.({ queue: connection.address.label, workers: threads, kernel: kernelFingerprint() });
    await firstAbort(signal, failure);
    const cannotDeliver = failure.aborted || commands.status !== "ready";
    await within(FINISH_WITHIN_MS, consumer.close(cannotDeliver)).catch(() =>
      connection.warn("stopped without waiting longer; any blocks in hand go to other workers"),
    );
    await connection.leave(LEAVE_WITHIN_MS, () => signOff(commands, name));
  }).finally(() => connection.close());
  failure.throwIfAborted();
}
