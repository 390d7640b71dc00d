import type { QueueWorkerOptions } from "./options.js";

/** Computes blocks for any run on the queue. On `signal` it finishes those in hand, and resolves. */
export async function worker(options: QueueWorkerOptions): Promise<void> {
  // Nothing else loads BullMQ or its client.
  const { serve } = await import("./queue/worker.js");
  return serve(options);
}
