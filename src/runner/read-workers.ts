import { availableParallelism } from "node:os";
import { number, section } from "../scenario/fields.js";
import { readOptions } from "../scenario/options.js";
import { cpuQuota } from "./cpu-quota.js";

const MOST_WORKERS = 1024;

/** Node 20 counts the machine's cores, even in a container that may use only some of their time. */
function usableCores(): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota()));
}

const workersSchema = section({
  workers: number({ min: 1, max: MOST_WORKERS, whole: true }).default(usableCores),
});

export function readWorkers(workers: number | string | undefined): number {
  return readOptions(workersSchema, { workers }).workers;
}
