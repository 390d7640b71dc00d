import { resolve } from "node:path";
import { deserialize } from "node:v8";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { RunError } from "../../base/errors.js";
import type { Study } from "../../scenario/study.js";
import type { Block, BlockResult, Executor } from "../blocks.js";
import { kernelFingerprint, shortHash, studyFingerprint } from "../fingerprints.js";
import type { OutputOptions, TaskOptions } from "../options.js";
import { atMost, RedisServer } from "./connection.js";
import {
  EXPIRY_SECONDS,
  type JobData,
  listeningKey,
  queueName,
  type QueueReply,
  resultsKey,
  threadsOf,
} from "./protocol.js";

const CHECK_EVERY_MS = 1000;
const OVERDUE_MS = 5000;
/** One sick machine should not end a study, and a block that fails everywhere should. */
const MOST_FAILURES = 10;
const OUTAGE_LIMIT_MS = 30_000;
const CLEAN_UP_WITHIN_MS = 3000;
/** Jobs and results in Redis never exceed this many, however large the study. */
const BLOCKS_PER_THREAD = 8;
const FEWEST_BLOCKS = 16;

interface Awaited {
  readonly job: JobData;
  offeredAt: number;
  failures: number;
  resolve(result: BlockResult): void;
  reject(error: Error): void;
}

/**
 * Hands blocks to a BullMQ queue. Nothing in Redis is trusted to last: a block that is
 * overdue is offered again under the same id, which is a no-op unless their job is gone.
 * That one rule covers restarts, dead workers and lost replies, and a second reply is ignored.
 */
export class Coordinator implements Executor {
  capacity = FEWEST_BLOCKS;
  readonly #queue: Queue<JobData>;
  readonly #awaited = new Map<string, Awaited>();
  readonly #timer: NodeJS.Timeout;
  #hasOffered = false;
  #isChecking = false;
  #answeredAt = Date.now();
  #state: "working" | "no workers" | "lost" | "closed" = "working";

  private constructor(
    private readonly server: RedisServer,
    private readonly commands: Redis,
    listener: Redis,
    private readonly run: string,
    private readonly onWarning: TaskOptions["onWarning"],
  ) {
    this.#queue = new Queue(queueName(kernelFingerprint()), {
      connection: commands,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
    });
    this.#queue.on("error", () => undefined);
    // A Redis that has restarted may have lost every job.
    commands.on("ready", () => this.#awaited.forEach((block) => (block.offeredAt = 0)));
    this.#timer = setInterval(() => this.#tick(), CHECK_EVERY_MS);
    void this.#listen(listener);
  }

  static async connect(
    url: string,
    study: Study,
    options: TaskOptions & OutputOptions & { readonly shard?: string },
  ): Promise<Coordinator> {
    const server = new RedisServer(url);
    const [commands, listener] = await Promise.all([server.connect(), server.connect()]);
    // A resumed run has the same name, and so finds the jobs and results that it left.
    const place = options.out === undefined ? crypto.randomUUID() : resolve(options.out);
    const run = shortHash([
      studyFingerprint(study),
      kernelFingerprint(),
      place,
      options.shard ?? null,
    ]);
    return new Coordinator(server, commands, listener, run, options.onWarning);
  }

  compute({
    id,
    scenario,
    firstPath,
    paths,
    keepsErrors,
    tracedPaths,
  }: Block): Promise<BlockResult> {
    const address = { run: this.run, id, kernel: kernelFingerprint() };
    const job = {
      ...address,
      scenario: scenario.settings,
      firstPath,
      paths,
      keepsErrors,
      tracedPaths,
    };
    return new Promise((resolve, reject) => {
      this.#awaited.set(id, { job, offeredAt: Date.now(), failures: 0, resolve, reject });
      // If this fails, it is offered again when overdue.
      this.#offer([job]).catch(() => undefined);
    });
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#state = "closed";
    // A run that was refused its folder shares its name with the one that holds it.
    if (this.#hasOffered && this.commands.status === "ready")
      await atMost(CLEAN_UP_WITHIN_MS, this.#cleanUp());
    await atMost(CLEAN_UP_WITHIN_MS, this.#queue.close());
    this.server.disconnect();
  }

  async #offer(jobs: readonly JobData[]): Promise<void> {
    this.#hasOffered = true;
    const listening = this.commands.set(listeningKey(this.run), 1, "EX", EXPIRY_SECONDS);
    const bulk = jobs.map((data) => ({
      name: "block",
      data,
      opts: { jobId: `${data.run}-${data.id}` },
    }));
    await Promise.all([listening, this.#queue.addBulk(bulk)]);
  }

  async #listen(listener: Redis): Promise<void> {
    while (this.#state !== "closed") {
      try {
        const popped = await listener.blpopBuffer(resultsKey(this.run), CHECK_EVERY_MS / 1000);
        if (popped) this.#receive(deserialize(popped[1]) as QueueReply);
      } catch {
        // An unreadable reply or a refused command: the block is offered again.
        if (listener.status === "end") return;
        await new Promise((resolve) => setTimeout(resolve, CHECK_EVERY_MS / 10));
      }
    }
  }

  #receive(reply: QueueReply): void {
    const awaited = this.#awaited.get(reply.id);
    if (!awaited) return;
    if ("failure" in reply && ++awaited.failures < MOST_FAILURES) {
      this.onWarning?.(
        `a worker failed on block ${reply.id}, which will be offered again: ${reply.failure}`,
      );
      return;
    }
    this.#awaited.delete(reply.id);
    if ("result" in reply) return awaited.resolve(reply.result);
    const why =
      "refusal" in reply
        ? `refused: ${reply.refusal}`
        : `failed ${MOST_FAILURES} times: ${reply.failure}`;
    awaited.reject(new RunError(`on the workers, block ${reply.id} ${why}`));
  }

  #tick(): void {
    if (this.#awaited.size === 0) this.#answeredAt = Date.now();
    else if (!this.#isChecking) void this.#check();
    if (this.commands.status !== "ready")
      this.#enter("lost", `lost Redis at ${this.server.label}; trying again`);
    if (Date.now() - this.#answeredAt > OUTAGE_LIMIT_MS) {
      this.#fail(`has not answered for ${OUTAGE_LIMIT_MS / 1000} s`);
    }
  }

  async #check(): Promise<void> {
    this.#isChecking = true;
    try {
      const now = Date.now();
      const overdue = [...this.#awaited.values()].filter(
        ({ offeredAt }) => now - offeredAt >= OVERDUE_MS,
      );
      for (const block of overdue) block.offeredAt = now;
      await this.#offer(overdue.map(({ job }) => job));
      this.#answeredAt = Date.now();
      // Some hosted servers do not list their clients.
      const workers = await this.#queue.getWorkers().catch(() => undefined);
      if (!workers) return;
      const threads = workers.reduce((sum, { rawname }) => sum + threadsOf(rawname), 0);
      this.capacity = Math.max(FEWEST_BLOCKS, BLOCKS_PER_THREAD * threads);
      if (threads > 0) this.#enter("working");
      else {
        const advice = `start \`hedgelab worker --queue …\` of this release (kernel ${kernelFingerprint()})`;
        this.#enter("no workers", `no workers are connected to ${this.server.label}; ${advice}`);
      }
    } catch (error) {
      const cause = this.server.describe(error);
      if (/^(OOM|NOPERM|NOAUTH)/.test(cause)) this.#fail(`refuses the jobs: ${cause}`);
    } finally {
      this.#isChecking = false;
    }
  }

  #enter(state: "working" | "no workers" | "lost", warning?: string): void {
    if (this.#state === state || this.#state === "closed") return;
    this.#state = state;
    if (warning) this.onWarning?.(warning);
  }

  #fail(why: string): void {
    const error = new RunError(`Redis at ${this.server.label} ${why}`);
    for (const { reject } of this.#awaited.values()) reject(error);
    this.#awaited.clear();
  }

  /** Removes this run's keys and jobs, and the queue itself unless another run is using it. */
  async #cleanUp(): Promise<void> {
    await this.commands.del(listeningKey(this.run), resultsKey(this.run));
    const jobs = (await this.#queue.getJobs(["waiting", "active"])).filter(Boolean);
    const own = jobs.filter(({ id }) => id?.startsWith(this.run));
    if (own.length === jobs.length) await this.#queue.obliterate({ force: true });
    else await Promise.allSettled(own.map((job) => job.remove()));
  }
}
