import { once } from "node:events";
import { serialize } from "node:v8";
import { Worker } from "bullmq";
import { prettifyError } from "zod";
import { describeProblem, InputError } from "../../base/errors.js";
import { totalSteps } from "../../compiler/grid.js";
import { LIMITS } from "../../scenario/limits.js";
import { normalise } from "../../scenario/normalise.js";
import { pick } from "../../scenario/keys.js";
import type { Remarks } from "../../scenario/resolve.js";
import { readScenario, type UnnamedScenario } from "../../scenario/scenario.js";
import { oneLine } from "../../base/text.js";
import type { BlockResult } from "../blocks.js";
import { kernelFingerprint, shortHash } from "../fingerprints.js";
import type { QueueWorkerOptions } from "../options.js";
import { closing, Pool } from "../pool.js";
import { readWorkers } from "../read-workers.js";
import { atMost, RedisServer } from "./connection.js";
import {
  addressSchema,
  EXPIRY_SECONDS,
  jobSchema,
  listeningKey,
  queueName,
  type QueueReply,
  resultsKey,
  workerName,
} from "./protocol.js";

/** Blocks run in other threads, so this one renews its locks on time and they can be short. */
const LOCK_MS = 3000;
/** A block may outlive many workers. Past this, the coordinator offers it afresh. */
const MOST_STALLS = 10;
const LEAVE_WITHIN_MS = 5000;

/** Pushes a reply only while its run is listening, so that a late one leaves nothing behind. */
const DELIVER = `
if redis.call("EXISTS", KEYS[1]) == 0 then return 0 end
redis.call("RPUSH", KEYS[2], ARGV[1])
return redis.call("EXPIRE", KEYS[2], ARGV[2])`;

/** BullMQ's own keys, which a worker can bring back after a run has cleaned up. They go if it is idle. */
const QUEUE_KEYS = ["wait", "active", "meta", "events", "id", "marker", "stalled", "stalled-check"];
const TIDY = `
if redis.call("EXISTS", KEYS[1], KEYS[2]) > 0 then return 0 end
return redis.call("DEL", unpack(KEYS))`;

/** Treats a job as data from outside: nothing of it reaches the kernel unvalidated. */
class JobReader {
  #last: { readonly key: string; readonly scenario: UnnamedScenario } | undefined;

  constructor(private readonly pool: Pool) {}

  compute(data: unknown): Promise<BlockResult> {
    const { data: job, error } = jobSchema.safeParse(data);
    if (error) throw new InputError(`it is not a valid job: ${prettifyError(error)}`);
    if (job.kernel !== kernelFingerprint()) {
      throw new InputError(
        `it is for kernel ${job.kernel}, and this one is ${kernelFingerprint()}`,
      );
    }
    const key = shortHash([job.scenario]);
    if (this.#last?.key !== key) {
      const remarks: Remarks = { problems: [], warnings: [] };
      const scenario = readScenario(
        pick(normalise(job.scenario), (name) => name !== "version"),
        remarks,
      );
      if (!scenario) throw new InputError(remarks.problems.map(describeProblem).join("; "));
      this.#last = { key, scenario };
    }
    const { scenario } = this.#last;
    if (
      job.tracedPaths * totalSteps(scenario) * scenario.hedge.rebalance.length >
      LIMITS.tracedRows
    ) {
      throw new InputError(`it traces more than ${LIMITS.tracedRows} rows`);
    }
    return this.pool.computeWork(key, scenario, job);
  }
}

export async function serve({
  queue,
  workers,
  signal,
  onWarning,
  onReady,
}: QueueWorkerOptions): Promise<void> {
  const threads = readWorkers(workers);
  const server = new RedisServer(queue);
  const redis = await server.connect();
  let lastWarning = "";
  const warn = (message: string): void => {
    if (message !== lastWarning && !signal?.aborted) onWarning?.((lastWarning = message));
  };
  redis.on("ready", () => (lastWarning = ""));

  await closing(new Pool(threads), async (pool) => {
    const reader = new JobReader(pool);
    const answer = async ({ data }: { data: unknown }): Promise<void> => {
      const address = addressSchema.safeParse(data).data;
      if (!address) return warn("refused a job that is not one of hedgelab's");
      const { run, id } = address;
      let reply: QueueReply;
      try {
        reply = { id, result: await reader.compute(data) };
      } catch (error) {
        const why = oneLine((error as Error).message);
        // A refusal is the job's fault. A failure may be this machine's, so the block is tried again.
        reply = error instanceof InputError ? { id, refusal: why } : { id, failure: why };
        warn(`${"refusal" in reply ? "refused" : "failed on"} block ${id}: ${why}`);
      }
      await redis.eval(
        DELIVER,
        2,
        listeningKey(run),
        resultsKey(run),
        serialize(reply),
        EXPIRY_SECONDS,
      );
    };

    const consumer = new Worker(queueName(kernelFingerprint()), answer, {
      connection: redis,
      name: workerName(threads),
      // While one job of a thread travels, the other is computed.
      concurrency: 2 * threads,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 2,
      maxStalledCount: MOST_STALLS,
      runRetryDelay: 500,
    });
    consumer.on("error", (error) => {
      // A job that its finished run has already removed is no cause for alarm.
      if (!/Missing (key|lock)|renew lock/.test(error.message))
        warn(`${server.label}: ${server.describe(error)}`);
    });
    consumer.on("failed", (_, error) =>
      warn(`a block will be offered again: ${server.describe(error)}`),
    );
    onReady?.({ queue: server.label, workers: threads, kernel: kernelFingerprint() });
    if (!signal?.aborted) await once(signal ?? new EventTarget(), "abort");
    await atMost(LEAVE_WITHIN_MS, consumer.close(redis.status !== "ready"));
    const keys = QUEUE_KEYS.map((key) => consumer.toKey(key));
    await atMost(LEAVE_WITHIN_MS / 5, redis.eval(TIDY, keys.length, ...keys));
    await atMost(LEAVE_WITHIN_MS / 5, consumer.disconnect());
  }).finally(() => server.disconnect());
}
