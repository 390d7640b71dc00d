import { setTimeout as sleep } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { RunError } from "../../base/errors.js";
import type { TaskOptions } from "../options.js";
import { RedisAddress } from "./address.js";
import { isLoading, isOutOfMemory, isPassing, isRefusal, meaningOf, objections } from "./faults.js";
import { within } from "./within.js";

const CONNECT_WITHIN_MS = 6000;
const RETRY_EVERY_MS = 250;
/** A connection that died without a word is replaced. A large result needs time on a slow line. */
const REPLACE_AFTER_MS = 20_000;
const WARN_AFTER_SECONDS = 5;
const REPEAT_WARNING_AFTER_MS = 60_000;

export interface ConnectionOptions extends Pick<TaskOptions, "signal" | "onWarning"> {
  /** How long an outage may last. A side without a limit also waits for a full Redis to empty. */
  readonly patienceSeconds?: number;
}

/**
 * One side's connections to Redis. Every error comes to `report`, where one that may pass becomes
 * a warning and any other a failure. Silence counts as an error too.
 */
export class Connection {
  readonly address: RedisAddress;
  readonly commands: Redis;
  readonly #clients: Redis[] = [];
  readonly #failure = new AbortController();
  readonly #warnedAt = new Map<string, number>();
  #state: "opening" | "open" | "closed" = "opening";
  /** The first since Redis last answered. */
  #error: unknown;

  constructor(
    url: string,
    private readonly options: ConnectionOptions,
  ) {
    this.address = new RedisAddress(url);
    this.commands = this.newClient();
  }

  /** Aborts, with a RunError, once this side cannot go on. */
  get failure(): AbortSignal {
    return this.#failure.signal;
  }

  /** Fails quickly unless `probe` succeeds. From then on, clients reconnect for as long as it takes. */
  async open(probe: () => Promise<unknown>): Promise<void> {
    const { signal } = this.options;
    try {
      signal?.throwIfAborted();
      const { fatal, warning } = objections(
        await within(CONNECT_WITHIN_MS, this.#greet(probe), signal),
      );
      if (fatal) throw new RunError(this.#about(fatal));
      if (warning) this.warn(this.#about(warning));
      this.#state = "open";
    } catch (error) {
      this.close();
      if (signal?.aborted || error instanceof RunError) throw error;
      const cause = this.#error ?? error;
      const isAdmitted = isRefusal(cause) && !/WRONGPASS|NOAUTH/.test(cause.message);
      const unreached = `cannot reach Redis at ${this.address.label}: ${this.address.describe(cause)}`;
      throw new RunError(isAdmitted ? this.explain(cause) : unreached);
    }
  }

  /** It connects at its first command, and goes when the connection closes. */
  newClient(extra?: RedisOptions): Redis {
    const client = new Redis(this.address.url, {
      ...extra,
      lazyConnect: true,
      // That check needs INFO, which a user may lack.
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
      disconnectTimeout: 0,
      socketTimeout: REPLACE_AFTER_MS,
      retryStrategy: () => (this.#state === "open" ? RETRY_EVERY_MS : null),
      // After a failover the name leads to a new primary. The pause also keeps BullMQ from spinning.
      reconnectOnError: (refusal) => this.#state === "open" && this.#waitsOut(refusal),
    });
    this.#clients.push(client);
    client.on("error", (error: unknown) => this.report(error));
    // BullMQ blocks on a duplicate, which it cannot close while Redis is silent.
    return Object.assign(client, { duplicate: (own?: RedisOptions) => this.newClient(own) });
  }

  /** Takes `step` again and again until the connection closes, and minds how long since it worked. */
  async repeat(step: () => Promise<unknown>, pauseMs: number): Promise<void> {
    // Counted in ticks, so that a busy spell of this thread is not blamed on Redis.
    let seconds = 0;
    const clock = setInterval(() => this.#mindOutage(++seconds), 1000).unref();
    while (this.#state === "open") {
      try {
        await step();
        [seconds, this.#error] = [0, undefined];
        if (pauseMs > 0) await sleep(pauseMs, undefined, { ref: false });
      } catch (error) {
        this.report(error);
        await sleep(RETRY_EVERY_MS, undefined, { ref: false });
      }
    }
    clearInterval(clock);
  }

  report(error: unknown): void {
    this.#error ??= error;
    if (this.#state !== "open") return;
    if (isRefusal(error) && !this.#waitsOut(error)) this.#fail(this.explain(error));
    else this.warn(`${this.explain(error)}; trying again`);
  }

  explain(error: unknown): string {
    const cause = `(${this.address.describe(error)})`;
    if (isRefusal(error)) return this.#about(`${meaningOf(error)} ${cause}`);
    return `lost Redis at ${this.address.label} ${cause}`;
  }

  warn(message: string): void {
    const now = performance.now();
    for (const [said, at] of this.#warnedAt)
      if (now - at > REPEAT_WARNING_AFTER_MS) this.#warnedAt.delete(said);
    if (this.#warnedAt.has(message) || this.#state === "closed" || this.failure.aborted) return;
    this.#warnedAt.set(message, now);
    this.options.onWarning?.(message);
  }

  /** Runs a last step if Redis is there for it, and closes whatever comes of that. */
  async leave(milliseconds: number, tidy: () => Promise<unknown>): Promise<void> {
    const cut = new AbortController();
    this.commands.once("close", () => cut.abort(new Error("the connection was closed")));
    try {
      if (this.commands.status === "ready") await within(milliseconds, tidy(), cut.signal);
    } catch (error) {
      this.warn(`a few keys may stay behind: ${this.explain(error)}`);
    } finally {
      this.close();
    }
  }

  close(): void {
    this.#state = "closed";
    for (const client of this.#clients.splice(0)) client.disconnect();
  }

  /** The answer to INFO, or nothing from a server that keeps it to itself. */
  async #greet(probe: () => Promise<unknown>): Promise<string> {
    await this.commands.connect();
    // A database that cannot be selected is only an event, and the client goes on in database 0.
    if (this.#error) throw this.#error;
    const info = await this.commands.info().catch(() => "");
    while (true) {
      try {
        await probe();
        return info;
      } catch (error) {
        this.#error = error;
        if (!isRefusal(error) || !isLoading(error)) throw error;
        await sleep(RETRY_EVERY_MS);
      }
    }
  }

  #waitsOut(refusal: Error): boolean {
    return isPassing(refusal) || (isOutOfMemory(refusal) && !this.options.patienceSeconds);
  }

  #mindOutage(seconds: number): void {
    const silence = this.#about(`has not answered for ${seconds} s`);
    if (seconds === WARN_AFTER_SECONDS && !this.#error) this.warn(`${silence}; trying again`);
    if (seconds === this.options.patienceSeconds)
      this.#fail(
        this.#error ? `gave up after ${seconds} s: ${this.explain(this.#error)}` : silence,
      );
  }

  #fail(message: string): void {
    this.#failure.abort(new RunError(message));
  }

  #about(predicate: string): string {
    return `Redis at ${this.address.label} ${predicate}`;
  }
}
