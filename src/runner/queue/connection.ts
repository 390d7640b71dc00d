import { Redis } from "ioredis";
import { InputError, RunError } from "../../base/errors.js";

const CONNECT_WITHIN_MS = 6000;
const RETRY_EVERY_MS = 250;

function isDecodable(url: string): boolean {
  try {
    return Boolean(decodeURIComponent(url));
  } catch {
    return false;
  }
}

/** One Redis server. Its password goes to that server and into no message. */
export class RedisServer {
  /** The URL without user, password or query. */
  readonly label: string;
  readonly #url: string;
  readonly #secrets: string[];
  readonly #clients: Redis[] = [];

  constructor(url: string) {
    const parsed = URL.canParse(url.trim()) ? new URL(url.trim()) : undefined;
    // An unescaped / ? or # in a password ends the host early, and would put the rest in the label.
    const isSound =
      parsed?.hostname &&
      /^(\/\d*)?$/.test(parsed.pathname) &&
      !/@/.test(parsed.search + parsed.hash);
    if (!isSound || !["redis:", "rediss:"].includes(parsed.protocol) || !isDecodable(url)) {
      const message =
        "must be redis://[user:password@]host[:port][/database], or rediss://… for TLS; " +
        "special characters in a password must be percent-encoded";
      throw new InputError({ key: "queue", message });
    }
    this.#url = parsed.href;
    this.label = `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
    const passwords = [
      parsed.password,
      decodeURIComponent(parsed.password),
      parsed.searchParams.get("password"),
    ];
    this.#secrets = passwords.filter((secret): secret is string => Boolean(secret));
  }

  /** An error's message, made safe to show. */
  describe(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    return this.#secrets.reduce(
      (text, secret) => text.replaceAll(secret, "***"),
      message || String(code),
    );
  }

  /** Fails quickly at first. Once connected, a client reconnects for as long as it takes. */
  async connect(): Promise<Redis> {
    let wasReady = false;
    let firstError: unknown;
    const client = new Redis(this.#url, {
      lazyConnect: true,
      maxRetriesPerRequest: null,
      disconnectTimeout: 0,
      retryStrategy: () => (wasReady ? RETRY_EVERY_MS : null),
    });
    this.#clients.push(client);
    client.on("error", (error: unknown) => (firstError ??= error));
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, CONNECT_WITHIN_MS, new Error("it does not answer"));
    });
    try {
      await Promise.race([client.connect().then(() => client.ping()), silence]);
      if (firstError) throw firstError;
      wasReady = true;
      return client;
    } catch (error) {
      this.disconnect();
      throw new RunError(
        `cannot reach Redis at ${this.label}: ${this.describe(firstError ?? error)}`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  disconnect(): void {
    for (const client of this.#clients.splice(0)) client.disconnect();
  }
}

/** Gives up on a step of shutting down, which would wait for ever if Redis has gone. */
export async function atMost(milliseconds: number, step: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  await Promise.race([step.catch(() => undefined), late]);
  clearTimeout(timer);
}
