import type { Quantity } from "../scenario/fields.js";

/** In path-steps. Under a target error, `total` is an estimate that moves. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  /** The part of `done` that was read from a checkpoint, which says nothing about speed. */
  readonly restored: number;
  /** While the next block waits for a tape that is slow to write: the share of it that is written. */
  readonly preparing?: number;
}

/** What every long task takes. */
export interface TaskOptions {
  /** Stops the task, which then rejects with the signal's reason. Finished work is kept. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** For what happens along the way, such as a damaged checkpoint or a queue without workers. */
  readonly onWarning?: (message: string) => void;
}

export interface WorkerOptions extends TaskOptions {
  /** Threads on this machine. Default: one per core. */
  readonly workers?: Quantity;
}

/** Where results go. */
export interface OutputOptions {
  /** A folder for the Arrow files and the report. Without it, nothing is written. */
  readonly out?: string;
  /** Replaces an earlier run's files in that folder. */
  readonly force?: boolean;
}

export const TASK_OPTIONS = ["signal", "onProgress", "onWarning"] as const;
export const OUTPUT_OPTIONS = ["out", "force"] as const;

export interface QueueWorkerOptions extends Omit<WorkerOptions, "onProgress"> {
  /** A redis:// or rediss:// URL. */
  readonly queue: string;
  /** Called once it is connected. `queue` is the URL without its password. */
  readonly onReady?: (status: { queue: string; workers: number; kernel: string }) => void;
}
