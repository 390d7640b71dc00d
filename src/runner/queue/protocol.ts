// What passes between coordinator and workers. Jobs go through BullMQ. Results come back through
// a list of the study's own, as bytes, because BullMQ would keep JSON copies in its event stream.
import * as z from "zod";
import { FREQUENCY_WORDS } from "../../scenario/frequencies.js";
import { LIMITS } from "../../scenario/limits.js";
import { type BlockResult, MOST_BLOCK_PATHS } from "../blocks.js";

/** Each kernel has its own queue, so that a worker of another release cannot take its jobs. */
export function queueName(kernel: string): string {
  return `hedgelab-${kernel}`;
}

export function resultsKey(run: string): string {
  return `hedgelab:results:${run}`;
}

/** There while a coordinator is listening, or was a moment ago. Without it, results are dropped. */
export function listeningKey(run: string): string {
  return `hedgelab:listening:${run}`;
}

/** The roll that workers sign. Redis's own list of clients spans databases, and may be denied. */
export function workersKey(kernel: string): string {
  return `hedgelab:workers:${kernel}`;
}

/** What a dead coordinator leaves behind is gone after this long. */
export const EXPIRY_SECONDS = 600;

/** Where a job's reply goes. */
export const addressSchema = z.object({
  run: z.string().regex(/^[\da-f]{16}$/),
  id: z.string().regex(/^\d+-\d+$/),
});

export const jobSchema = z.strictObject({
  ...addressSchema.shape,
  kernel: z.string().max(64),
  /** One scenario's keys, which the worker validates like a scenario file. */
  scenario: z.record(z.string(), z.unknown()),
  /** The study's `output.profile`, the one key outside a scenario that its blocks depend on. */
  profile: z.union([z.enum(FREQUENCY_WORDS), z.int().min(1)]).optional(),
  firstPath: z.int().min(0).max(LIMITS.paths),
  paths: z.int().min(1).max(MOST_BLOCK_PATHS),
  keepsErrors: z.boolean(),
  tracedPaths: z.int().min(0).max(LIMITS.tracedRows),
});
export type JobData = z.output<typeof jobSchema>;

export type QueueReply = { readonly id: string } & (
  { readonly result: BlockResult } | { readonly refusal: string } | { readonly failure: string }
);

/** A worker's name tells the coordinator how many threads it has. */
export const workerName = (threads: number): string => `threads-${threads}-${crypto.randomUUID()}`;
export const threadsOf = (name: string): number => Number(/threads-(\d+)/.exec(name)?.[1] ?? 1);
