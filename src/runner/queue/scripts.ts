// What the queue does in Redis beside BullMQ. Each is one script, so that a connection which is
// cut leaves it done or not done, and never half done.
import { serialize } from "node:v8";
import type { Redis } from "ioredis";
import { kernelFingerprint } from "../fingerprints.js";
import {
  EXPIRY_SECONDS,
  listeningKey,
  queueName,
  type QueueReply,
  resultsKey,
  workersKey,
} from "./protocol.js";

/** A worker that has not signed the roll for this long is taken for gone. */
const ABSENT_AFTER_SECONDS = 5;

const BULLMQ_KEYS = [
  "wait",
  "active",
  "meta",
  "events",
  "id",
  "marker",
  "stalled",
  "stalled-check",
];

/** The keys of the two sides lie in different slots, so a cluster refuses every script at once. */
function evaluate(
  redis: Redis,
  body: string,
  args: readonly string[],
  ownKeys: readonly string[] = [],
): Promise<unknown> {
  const prefix = `bull:${queueName(kernelFingerprint())}:`;
  const keys = [workersKey(kernelFingerprint()), ...BULLMQ_KEYS.map((key) => prefix + key)];
  const script = `
    local workers, wait, active, meta = unpack(KEYS)
    local function queued()
      local ids = {}
      for _, list in ipairs({ wait, active }) do
        for _, id in ipairs(redis.call("LRANGE", list, 0, -1)) do ids[id] = true end
      end
      return ids
    end
    local function remove(id)
      redis.call("LREM", wait, 0, id)
      redis.call("LREM", active, 0, id)
      redis.call("DEL", "${prefix}" .. id, "${prefix}" .. id .. ":lock")
    end
    local function hasData(id) return redis.call("EXISTS", "${prefix}" .. id) == 1 end
    local function removeQueueIfIdle()
      if redis.call("EXISTS", wait, active) == 0 then redis.call("DEL", unpack(KEYS, 2)) end
    end
    ${body}`;
  return redis.eval(script, keys.length + ownKeys.length, [...keys, ...ownKeys, ...args]);
}

/**
 * The names of the workers on this database, after `worker` has signed. It lifts any pause too,
 * such as a BullMQ tool leaves when it is cut off, under which every run would wait in silence.
 */
export function callRoll(redis: Redis, worker?: string): Promise<string[]> {
  const body = `
    local now = redis.call("TIME")[1]
    redis.call("ZREMRANGEBYSCORE", workers, 0, now - ${ABSENT_AFTER_SECONDS})
    redis.call("HDEL", meta, "paused")
    if ARGV[1] then
      redis.call("ZADD", workers, now, ARGV[1])
      redis.call("EXPIRE", workers, ${ABSENT_AFTER_SECONDS})
    end
    return redis.call("ZRANGE", workers, 0, -1)`;
  return evaluate(redis, body, worker ? [worker] : []) as Promise<string[]>;
}

/** Which of these jobs are gone, wholly or in part. What is left of them is removed. */
export function lostJobs(redis: Redis, ids: readonly string[]): Promise<string[]> {
  const body = `
    local isQueued, lost = queued(), {}
    for _, id in ipairs(ARGV) do
      if not (isQueued[id] and hasData(id)) then
        remove(id)
        table.insert(lost, id)
      end
    end
    return lost`;
  return evaluate(redis, body, ids) as Promise<string[]>;
}

/** Removes a run's keys and jobs, and the queue itself unless another run is using it. */
export function clearRun(redis: Redis, run: string): Promise<unknown> {
  const body = `
    redis.call("DEL", KEYS[#KEYS - 1], KEYS[#KEYS])
    for id in pairs(queued()) do
      if id:sub(1, #ARGV[1]) == ARGV[1] then remove(id) end
    end
    removeQueueIfIdle()`;
  return evaluate(redis, body, [run], [listeningKey(run), resultsKey(run)]);
}

/** An idle worker brings back some of the queue's keys, so they go again when it leaves. */
export function signOff(redis: Redis, worker: string): Promise<unknown> {
  return evaluate(redis, `redis.call("ZREM", workers, ARGV[1]) removeQueueIfIdle()`, [worker]);
}

/** Pushes a reply only while its run is listening, so that a late one leaves nothing behind. */
export function deliver(redis: Redis, run: string, reply: QueueReply): Promise<unknown> {
  const script = `
    if redis.call("EXISTS", KEYS[1]) == 0 then return end
    redis.call("RPUSH", KEYS[2], ARGV[1])
    redis.call("EXPIRE", KEYS[2], ${EXPIRY_SECONDS})`;
  return redis.eval(script, 2, listeningKey(run), resultsKey(run), serialize(reply));
}
