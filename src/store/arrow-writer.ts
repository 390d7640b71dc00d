import { closeSync, fsyncSync, openSync, rmSync, writeFileSync } from "node:fs";
import {
  AsyncByteQueue,
  type Data,
  Dictionary,
  Field,
  Int32,
  makeData,
  Message,
  RecordBatch,
  RecordBatchFileWriter,
  Schema,
  Struct,
  Utf8,
  vectorFromArray,
} from "apache-arrow";
import { batchesOf, type Columns } from "./columns.js";
import { PARTIAL } from "./files.js";
import type { Provenance } from "./manifest.js";

/** Arrow's own stream helpers keep the whole file in memory; this hands each chunk straight on. */
class FileSink extends AsyncByteQueue {
  constructor(private readonly descriptor: number) {
    super();
  }

  override write(chunk: Uint8Array): void {
    writeFileSync(this.descriptor, chunk);
  }
}

/** A file must hold a whole stream after its magic bytes, and Arrow's writer leaves out the schema. */
class FileWriter extends RecordBatchFileWriter {
  protected override _writeSchema(schema: Schema): this {
    return super._writeSchema(schema)._writeMessage(Message.from(schema));
  }
}

/** Writes an uncompressed Arrow IPC file batch by batch, under its partial name. */
export class ArrowWriter {
  readonly #writer = new FileWriter();
  #descriptor: number | undefined;
  #schema: Schema | undefined;

  constructor(
    private readonly path: string,
    private readonly provenance: Provenance,
  ) {}

  /** Every batch must have the first one's columns. They all get its schema, or Arrow would drop them. */
  write(columns: Columns): void {
    const children = Object.values(columns);
    this.#schema ??= this.#start(columns);
    const type = new Struct(this.#schema.fields);
    const data = makeData({ type, length: children[0]!.length, nullCount: 0, children });
    this.#writer.write(new RecordBatch(this.#schema, data));
  }

  /** Completes the file. Without a batch there is none. */
  finish(): void {
    if (this.#descriptor === undefined) return;
    this.#writer.finish();
    fsyncSync(this.#descriptor);
    closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  /** Gives up an unfinished file, and frees its space. */
  discard(): void {
    if (this.#descriptor === undefined) return;
    closeSync(this.#descriptor);
    this.#descriptor = undefined;
    rmSync(this.path + PARTIAL, { force: true });
  }

  #start(columns: Columns): Schema {
    const fields = Object.entries(columns).map(([name, { type }]) => new Field(name, type, true));
    const metadata = Object.entries(this.provenance).map(
      ([key, value]) => [key, typeof value === "string" ? value : JSON.stringify(value)] as const,
    );
    const schema = new Schema(fields, new Map(metadata));
    this.#descriptor = openSync(this.path + PARTIAL, "w");
    this.#writer.reset(new FileSink(this.#descriptor), schema);
    return schema;
  }
}

export function writeRows(path: string, provenance: Provenance, rows: readonly object[]): void {
  const writer = new ArrowWriter(path, provenance);
  try {
    for (const batch of batchesOf(rows)) writer.write(batch);
    writer.finish();
  } finally {
    writer.discard();
  }
}

/** Makes the `scenario` column of a long table: the names once, and an index in each row. */
export function scenarioColumn(names: readonly string[]): (index: number, length: number) => Data {
  const type = new Dictionary(new Utf8(), new Int32(), 0);
  const dictionary = vectorFromArray(names, new Utf8());
  return (index, length) =>
    makeData({ type, dictionary, data: new Int32Array(length).fill(index) });
}
