import { statSync } from "node:fs";
import { hostname } from "node:os";
import { deserialize } from "node:v8";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { RunError } from "../../base/errors.js";
import type { Study } from "../../scenario/study.js";
import type { Block, BlockResult, Executor } from "../blocks.js";
import { kernelFingerprint, shortHash, studyFingerprint } from "../fingerprints.js";
import type { OutputOptions, TaskOptions } from "../options.js";
import { Connection } from "./connection.js";
import {
  EXPIRY_SECONDS,
  type JobData,
  listeningKey,
  queueName,
  type QueueReply,
  resultsKey,
  threadsOf,
} from "./protocol.js";
import { callRoll, clearRun, lostJobs } from "./scripts.js";

const CHECK_EVERY_MS = 1000;
const OVERDUE_MS = 5000;
/** One sick machine should not end a study, and a block that fails everywhere should. */
const MOST_FAILURES = 10;
const PATIENCE_SECONDS = 30;
const LEAVE_WITHIN_MS = 3000;
/** Jobs and results in Redis never exceed this many, however large the study. */
const BLOCKS_PER_THREAD = 8;
const FEWEST_BLOCKS = 16;

type Options = TaskOptions & OutputOptions & { readonly shard?: string };

interface Awaited {
  readonly job: JobData;
  offeredAt: number;
  failures: number;
  resolve(result: BlockResult): void;
  reject(error: unknown): void;
}

const jobId = ({ run, id }: JobData): string => `${run}-${id}`;

/**
 * A run is named after the folder itself, not its path, which other machines have too. So a resumed
 * run finds the jobs and results that it left, and no other run does.
 */
function nameRun(study: Study, { out, shard }: Options): string {
  const folder = out === undefined ? undefined : statSync(out, { throwIfNoEntry: false });
  const place = folder
    ? [hostname(), folder.dev, folder.ino, folder.birthtimeMs]
    : crypto.randomUUID();
  return shortHash([studyFingerprint(study), kernelFingerprint(), place, shard ?? null]);
}

/**
 * Hands blocks to a BullMQ queue. Nothing in Redis is trusted to last: a block that is overdue, and
 * whose job is gone, is offered again. That one rule covers restarts, evictions, dead workers and
 * lost replies, and a second reply is ignored.
 */
export class Coordinator implements Executor {
  capacity = FEWEST_BLOCKS;
  readonly #redis: Redis;
  readonly #queue: Queue<JobData>;
  readonly #awaited = new Map<string, Awaited>();
  /** Given at the first block, by when the run holds its folder. */
  #run: string | undefined;
  #wasAlone = false;
  #isClosing = false;

  private constructor(
    private readonly connection: Connection,
    private readonly study: Study,
    private readonly options: Options,
  ) {
    this.#redis = connection.commands;
    this.#queue = new Queue(queueName(kernelFingerprint()), {
      connection: this.#redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
      skipVersionCheck: true,
    });
    this.#queue.on("error", (error) => connection.report(error));
    // A Redis that has restarted may have lost every job.
    this.#redis.on("ready", () => this.#awaited.forEach((block) => (block.offeredAt = 0)));
    connection.failure.addEventListener("abort", () =>
      this.#awaited.forEach(({ reject }) => reject(connection.failure.reason)),
    );
  }

  static async connect(url: string, study: Study, options: Options): Promise<Coordinator> {
    const connection = new Connection(url, { ...options, patienceSeconds: PATIENCE_SECONDS });
    await connection.open(() => callRoll(connection.commands));
    return new Coordinator(connection, study, options);
  }

  compute(block: Block): Promise<BlockResult> {
    return new Promise((resolve, reject) => {
      this.connection.failure.throwIfAborted();
      const { id, scenario, firstPath, paths, keepsErrors, tracedPaths } = block;
      const run = (this.#run ??= this.#begin());
      const job = {
        run,
        id,
        kernel: kernelFingerprint(),
        scenario: scenario.settings,
        profile: scenario.profile && (this.study.document.output?.profile as JobData["profile"]),
        firstPath,
        paths,
        keepsErrors,
        tracedPaths,
      };
      this.#awaited.set(id, { job, offeredAt: Date.now(), failures: 0, resolve, reject });
      this.#offer(run, [job]).catch((error: unknown) => this.connection.report(error));
    });
  }

  async close(): Promise<void> {
    this.#isClosing = true;
    await this.connection.leave(LEAVE_WITHIN_MS, async () => {
      // Jobs that BullMQ is still preparing go out first, and so are cleared too.
      await this.#redis.ping();
      // A run that was refused its folder has no name, and must not clear the holder's jobs.
      await clearRun(this.#redis, this.#run ?? crypto.randomUUID());
      await this.#queue.close();
    });
  }

  #begin(): string {
    const run = nameRun(this.study, this.options);
    const listener = this.connection.newClient();
    void this.connection.repeat(() => this.#listen(run, listener), 0);
    void this.connection.repeat(() => this.#check(run), CHECK_EVERY_MS);
    return run;
  }

  async #offer(run: string, jobs: readonly JobData[]): Promise<void> {
    if (this.#isClosing) return;
    await Promise.all([
      this.#redis.set(listeningKey(run), 1, "EX", EXPIRY_SECONDS),
      this.#queue.addBulk(
        jobs.map((data) => ({ name: "block", data, opts: { jobId: jobId(data) } })),
      ),
    ]);
  }

  async #listen(run: string, listener: Redis): Promise<void> {
    const popped = await listener.blpopBuffer(resultsKey(run), CHECK_EVERY_MS / 1000);
    if (!popped) return;
    try {
      this.#receive(deserialize(popped[1]) as QueueReply);
    } catch (error) {
      const cause = (error as Error).message;
      this.connection.warn(`cannot read a worker's reply; does it run a newer Node? (${cause})`);
    }
  }

  #receive(reply: QueueReply): void {
    const awaited = this.#awaited.get(reply.id);
    if (!awaited) return;
    if ("failure" in reply && ++awaited.failures < MOST_FAILURES) {
      return this.connection.warn(
        `a worker failed on a block, which will be offered again: ${reply.failure}`,
      );
    }
    this.#awaited.delete(reply.id);
    if ("result" in reply) return awaited.resolve(reply.result);
    const why =
      "refusal" in reply
        ? `refused: ${reply.refusal}${olderWorkerHint(reply.refusal)}`
        : `failed ${MOST_FAILURES} times: ${reply.failure}`;
    awaited.reject(new RunError(`on the workers, block ${reply.id} ${why}`));
  }

  async #check(run: string): Promise<void> {
    this.#countWorkers(await callRoll(this.#redis));
    const now = Date.now();
    const overdue = [...this.#awaited.values()].filter(
      ({ offeredAt }) => now - offeredAt >= OVERDUE_MS,
    );
    const ids = overdue.map(({ job }) => jobId(job));
    const lost = new Set(await lostJobs(this.#redis, ids));
    const again = overdue.map(({ job }) => job).filter((job) => lost.has(jobId(job)));
    await this.#offer(run, again);
    for (const block of overdue) block.offeredAt = now;
  }

  #countWorkers(names: readonly string[]): void {
    const threads = names.reduce((sum, name) => sum + threadsOf(name), 0);
    this.capacity = Math.max(FEWEST_BLOCKS, BLOCKS_PER_THREAD * threads);
    // Workers started along with the run, or after a restart of Redis, get a moment to sign.
    if (threads === 0 && this.#wasAlone) {
      this.connection.warn(
        `no workers are connected to ${this.connection.address.label}; start \`hedgelab worker\` ` +
          `of this release (kernel ${kernelFingerprint()}) on that server and database number`,
      );
    }
    this.#wasAlone = threads === 0;
  }
}

/** The run has validated every key of a job, so a worker that does not know one is behind it. */
function olderWorkerHint(refusal: string): string {
  const isUnknown = /not a known key|Unrecognized key/.test(refusal);
  return isUnknown ? ". That worker runs an older hedgelab; upgrade it" : "";
}
