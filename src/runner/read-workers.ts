import { availableParallelism } from "node:os";
import { number, section } from "../scenario/fields.js";
import { readOptions } from "../scenario/options.js";

const MOST_WORKERS = 1024;

const workersSchema = section({
  workers: number({ min: 1, max: MOST_WORKERS, whole: true }).default(availableParallelism),
});

export function readWorkers(workers: number | string | undefined): number {
  return readOptions(workersSchema, { workers }).workers;
}
