import type { WorkerOptions } from "./options.js";

export interface QueueWorkerOptions extends Omit<WorkerOptions, "onProgress"> {
  /** A redis:// or rediss:// URL. */
  readonly queue: string;
  /** Called once it is connected. `queue` is the URL without its password. */
  readonly onReady?: (status: { queue: string; workers: number; kernel: string }) => void;
}

/** Computes blocks for any run on the queue. On `signal` it finishes those in hand, and resolves. */
export async function worker(options: QueueWorkerOptions): Promise<void> {
  // Nothing else loads BullMQ or its client.
  const { serve } = await import("./queue/worker.js");
  return serve(options);
}
