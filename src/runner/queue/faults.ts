// What Redis's errors and settings mean for a queue, in words that say what to do.
import { ReplyError } from "ioredis";

/** The oldest that BullMQ runs on. */
const OLDEST_MAJOR_VERSION = 5;

const MEANINGS: readonly (readonly [sign: RegExp, meaning: string])[] = [
  [
    /\b(CROSSSLOT|CLUSTERDOWN|MOVED|cluster mode)\b/,
    "is a Redis Cluster, which hedgelab does not support; use a server with cluster mode off",
  ],
  [/\b(READONLY|MASTERDOWN|UNBLOCKED)\b/, "is a read-only replica; give its primary's address"],
  [
    /\b(NOPERM|executing the script can't)\b/,
    "denies this user something that the queue needs; allow ~bull:* ~hedgelab:* +@all -@dangerous",
  ],
  [/\b(WRONGPASS|NOAUTH)\b/, "does not accept the user and password"],
  [/\bOOM\b/, "is out of memory; raise its maxmemory"],
];

/** The refusals of a restart, a failover or a busy moment. Any other would only be repeated. */
const PASSING =
  /\b(LOADING|BUSY|NOSCRIPT|READONLY|MASTERDOWN|UNBLOCKED|NOREPLICAS|MISCONF|max number of clients)\b/;

/** Whether Redis answered with this error, as against not being reached. */
export function isRefusal(error: unknown): error is Error {
  return error instanceof ReplyError;
}

export const isPassing = (refusal: Error): boolean => PASSING.test(refusal.message);
export const isLoading = (refusal: Error): boolean => /\bLOADING\b/.test(refusal.message);
export const isOutOfMemory = (refusal: Error): boolean => /\bOOM\b/.test(refusal.message);

/** Ends a sentence that begins with the server. */
export function meaningOf(refusal: Error): string {
  return MEANINGS.find(([sign]) => sign.test(refusal.message))?.[1] ?? "refuses a command";
}

/** What the answer to INFO has against a server. Each ends a sentence that begins with it. */
export function objections(info: string): { fatal?: string; warning?: string } {
  const version = /^redis_version:(\S+)/m.exec(info)?.[1];
  if (version && parseInt(version) < OLDEST_MAJOR_VERSION) {
    return { fatal: `is version ${version}, and the queue needs ${OLDEST_MAJOR_VERSION} or later` };
  }
  const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1] ?? "noeviction";
  if (policy === "noeviction") return {};
  return {
    warning:
      `has the eviction policy ${policy}, so when it is full it drops blocks, which are then ` +
      "computed again; set maxmemory-policy to noeviction",
  };
}
