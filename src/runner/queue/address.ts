import { InputError } from "../../base/errors.js";

function isDecodable(url: string): boolean {
  try {
    return Boolean(decodeURIComponent(url));
  } catch {
    return false;
  }
}

/** Matches the text only where it stands alone, so that a password such as "e" garbles no word. */
function standingAlone(text: string): RegExp {
  return new RegExp(`(?<![\\w-])${text.replace(/[^\w\s]/g, "\\$&")}(?![\\w-])`, "g");
}

/** Where a Redis server is. Its password goes to that server and into no message. */
export class RedisAddress {
  /** The URL without user, password or query. */
  readonly label: string;
  readonly #url: string;
  readonly #secrets: RegExp[];

  constructor(url: string) {
    const parsed = URL.canParse(url.trim()) ? new URL(url.trim()) : undefined;
    // An unescaped / ? or # in a password ends the host early, and would put the rest in the label.
    const isSound =
      parsed?.hostname &&
      /^(\/\d*)?$/.test(parsed.pathname) &&
      !/@/.test(parsed.search + parsed.hash);
    if (!isSound || !["redis:", "rediss:"].includes(parsed.protocol) || !isDecodable(url)) {
      // The terminal masks whatever looks like a URL's password, so this shows none.
      const message =
        "must be redis://host[:port][/database], or begin with rediss: for TLS. Any user and " +
        "password go before the host as user:password@, with special characters percent-encoded";
      throw new InputError({ key: "queue", message });
    }
    this.#url = parsed.href;
    this.label = `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
    const { password, searchParams } = parsed;
    this.#secrets = [password, decodeURIComponent(password), searchParams.get("password")].flatMap(
      (secret) => (secret ? standingAlone(secret) : []),
    );
  }

  get url(): string {
    return this.#url;
  }

  /** An error's message, made safe to show. Redis quotes the arguments of an unknown command. */
  describe(error: unknown): string {
    const { message, code } = error as NodeJS.ErrnoException;
    return this.#secrets.reduce(
      (text, secret) => text.replace(secret, "***"),
      (message || String(code)).replace(/,? (with args beginning|script: \w+, on @).*/s, ""),
    );
  }
}
