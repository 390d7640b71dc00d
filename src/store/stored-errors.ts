// errors.arrow, a batch at a time, so that a file larger than memory can be read.
import { open } from "node:fs/promises";
import { type AsyncRecordBatchFileReader, type RecordBatch, RecordBatchReader } from "apache-arrow";
import { InputError } from "../base/errors.js";
import { type Hedge, HEDGES } from "../hedging/rules.js";
import { readBatches } from "./arrow-reader.js";

/** Consecutive paths of one scenario at one frequency. */
export interface ErrorBatch {
  readonly scenario: string;
  readonly rebalanceSteps: number;
  readonly firstPath: number;
  readonly paths: number;
  readonly errors: Readonly<Record<Hedge, Float64Array>>;
}

function errorBatch(batch: RecordBatch, source: string): ErrorBatch {
  const paths = batch.numRows;
  const labelsAt = (row: number): unknown[] =>
    ["scenario", "rebalanceSteps", "path"].map((name) => batch.getChild(name)?.get(row));
  const [[scenario, steps, first], last] = [labelsAt(0), labelsAt(paths - 1)];
  const [H0, Hd, Hdf] = HEDGES.map((hedge) => batch.getChild(hedge)?.toArray() as Float64Array);
  const isRun =
    last[0] === scenario && last[1] === steps && Number(last[2]) === Number(first) + paths - 1;
  if (!isRun || !H0 || !Hd || !Hdf)
    throw new InputError({ source, message: "is not laid out as hedgelab wrote it" });
  return {
    scenario: String(scenario),
    rebalanceSteps: Number(steps),
    firstPath: Number(first),
    paths,
    errors: { H0, Hd, Hdf },
  };
}

export async function* errorBatches(path: string): AsyncGenerator<ErrorBatch> {
  for await (const batch of readBatches(path)) yield errorBatch(batch, path);
}

interface Place extends Pick<ErrorBatch, "rebalanceSteps" | "firstPath" | "paths"> {
  readonly index: number;
}

/** One scenario's errors, fetched by path. Only where they lie is held in memory. */
export class ScenarioErrors {
  private constructor(
    private readonly path: string,
    private readonly reader: AsyncRecordBatchFileReader,
    private readonly places: readonly Place[],
  ) {}

  static async use<T>(
    path: string,
    scenario: string,
    work: (errors: ScenarioErrors) => Promise<T>,
  ): Promise<T> {
    const places: Place[] = [];
    let index = 0;
    for await (const { scenario: name, rebalanceSteps, firstPath, paths } of errorBatches(path)) {
      if (name === scenario) places.push({ index, rebalanceSteps, firstPath, paths });
      else if (places.length > 0) break;
      index++;
    }
    const file = await open(path);
    try {
      const reader = await (await RecordBatchReader.from(file)).open({ autoDestroy: false });
      return await work(new ScenarioErrors(path, reader as AsyncRecordBatchFileReader, places));
    } finally {
      await file.close();
    }
  }

  /** The batches at this frequency that hold any of the paths of `wanted`. */
  async *overlapping(wanted: ErrorBatch, steps: number): AsyncGenerator<ErrorBatch> {
    for (const { index, rebalanceSteps, firstPath, paths } of this.places) {
      if (rebalanceSteps !== steps || firstPath + paths <= wanted.firstPath) continue;
      if (firstPath >= wanted.firstPath + wanted.paths) return;
      yield errorBatch((await this.reader.readRecordBatch(index))!, this.path);
    }
  }
}
