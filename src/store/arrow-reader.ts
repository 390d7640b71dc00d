import { open } from "node:fs/promises";
import { DataType, type RecordBatch, RecordBatchReader } from "apache-arrow";
import { HedgelabError, InputError } from "../base/errors.js";
import { explainFileError } from "./files.js";
import { checkFormatVersion } from "./manifest.js";

const MAGIC = "ARROW1";

/** The batches of one of hedgelab's Arrow files, read one at a time. */
export async function* readBatches(path: string): AsyncGenerator<RecordBatch> {
  const file = await open(path).catch((error: unknown) => {
    throw explainFileError(error, path);
  });
  try {
    const { size } = await file.stat();
    const { buffer } = await file.read(
      Buffer.alloc(MAGIC.length),
      0,
      MAGIC.length,
      size - MAGIC.length,
    );
    if (buffer.toString() !== MAGIC) throw new Error("its end is missing");
    const reader = await (await RecordBatchReader.from(file)).open({ autoDestroy: false });
    checkFormatVersion(reader.schema.metadata.get("formatVersion"), path);
    yield* reader;
  } catch (error) {
    if (error instanceof HedgelabError) throw error;
    throw new InputError({ source: path, message: `is damaged: ${(error as Error).message}` });
  } finally {
    await file.close();
  }
}

/** Plain objects, with numbers for 64-bit integers, arrays for lists and YYYY-MM-DD for dates. */
function rowsOf<Row>(batch: RecordBatch): Row[] {
  const columns = batch.schema.fields.map(({ name, type }, index) => {
    const plain = (value: unknown): unknown => {
      if (value === null) return null;
      if (DataType.isList(type)) return Array.from(value as Iterable<unknown>);
      if (DataType.isDate(type)) return new Date(value as number).toISOString().slice(0, 10);
      return typeof value === "bigint" ? Number(value) : value;
    };
    return [name, Array.from(batch.getChildAt(index)!, plain)] as const;
  });
  return Array.from(
    { length: batch.numRows },
    (_, row) => Object.fromEntries(columns.map(([name, values]) => [name, values[row]])) as Row,
  );
}

export async function readRows<Row>(path: string): Promise<Row[]> {
  const batches: Row[][] = [];
  for await (const batch of readBatches(path)) batches.push(rowsOf(batch));
  return batches.flat();
}
