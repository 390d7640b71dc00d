// Puts the tables that a scenario names by file into its document, so that nothing later opens one.
import { isAbsolute, join } from "node:path";
import { describeProblem, InputError, type Problem } from "../base/errors.js";
import type { Economy } from "../model/model.js";
import type { TableContext, TableKey } from "../readers/named-table.js";
import type { Mapping } from "../scenario/keys.js";
import { DEFAULT_CURRENCY } from "../scenario/model-schema.js";
import { rememberFile } from "../scenario/named-files.js";
import { placeOf } from "../scenario/origins.js";
import type { Overrides } from "../scenario/overrides.js";
import { readBytes } from "./files.js";

const FILE_KEY =
  /^(?:swaps|(?:hedge\.)?model\.(?<economy>domestic|foreign)\.(?<table>curve|fixings|holidays))$/;
const A_DATE = /^\d{4}-\d\d-\d\d$/;
const LARGEST_TABLE = 256 * 2 ** 20;

/** Some text in a document, and the object that holds it. */
interface Slot {
  readonly text: string;
  readonly holder: Mapping;
  readonly name: string;
  /** Dotted, as written. */
  readonly writtenAt: string;
  /** Dotted, as it applies to a scenario: without its case, or its place in a sweep. */
  readonly key: string;
  /** What all keys of its case start with; empty outside `cases`. */
  readonly scope: string;
  readonly isOverride: boolean;
}

/**
 * Replaces, in place, each file name in a document and its overrides by what the file holds. The
 * document's files lie relative to `folder`, and those of the overrides to the current folder.
 */
export async function inlineFiles(document: object, folder: string, set: Overrides): Promise<void> {
  const slots = [...slotsIn(set, true), ...slotsIn(document, false)];
  const overridden = new Set(Object.keys(set));
  /** The text at a key for the scenarios of a slot: from an override, its case, or the document. */
  const textAt = (key: string, { scope }: Slot): string | undefined => {
    const all = slots.filter((slot) => slot.key === key && !slot.writtenAt.startsWith("sweep."));
    const tests = [
      (slot: Slot) => slot.isOverride && slot.scope === "",
      (slot: Slot) => slot.scope === scope,
      (slot: Slot) => slot.scope === "",
    ];
    return tests.map((test) => all.find(test)).find(Boolean)?.text;
  };

  const problems = new Map<string, Problem>();
  const tables = new Map<string, Promise<object>>();
  for (const slot of slots) {
    const match = FILE_KEY.exec(slot.key);
    const isReplaced = !slot.isOverride && overridden.has(slot.key);
    if (!match || isReplaced || A_DATE.test(slot.text)) continue;
    const { table = "swaps", economy = "domestic" } = match.groups!;
    const context = {
      source: slot.isOverride || isAbsolute(slot.text) ? slot.text : join(folder, slot.text),
      asOf: textAt("asOf", slot),
      currency:
        textAt(`model.${economy}.currency`, slot)?.toUpperCase() ??
        DEFAULT_CURRENCY[economy as Economy],
    };
    const place = slot.isOverride ? { source: "override" } : placeOf(document, slot.writtenAt);
    const id = JSON.stringify([table, context]);
    if (!tables.has(id))
      tables.set(id, readTable(table as TableKey, context, { ...place, key: slot.key }));
    try {
      slot.holder[slot.name] = await tables.get(id);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) problems.set(describeProblem(problem), problem);
    }
  }
  if (problems.size > 0) throw new InputError([...problems.values()]);
}

async function readTable(
  table: TableKey,
  context: TableContext,
  namedAt: Omit<Problem, "message">,
): Promise<object> {
  const { source } = context;
  const bytes = await readBytes(source, LARGEST_TABLE).catch((error: unknown) => {
    throw error instanceof InputError
      ? new InputError({ ...namedAt, message: error.message })
      : error;
  });
  if (bytes.length > LARGEST_TABLE) {
    throw new InputError({ source, message: `is over the limit of ${LARGEST_TABLE} bytes` });
  }
  const { readNamedTable } = await import("../readers/named-table.js");
  return rememberFile({ ...(await readNamedTable(table, bytes, context)), source });
}

/** The texts that may name a file, a currency or the date. Only a sweep has them inside lists. */
function slotsIn(root: object, isOverride: boolean): Slot[] {
  const slots: Slot[] = [];
  const visit = (holder: object, prefix: string, scope: string): void => {
    for (const [name, value] of Object.entries(holder)) {
      const writtenAt = prefix + name;
      const own =
        prefix === "cases."
          ? `${writtenAt}.`
          : scope || (/^cases\.[^.]+\./.exec(writtenAt)?.[0] ?? "");
      const isSwept = writtenAt.startsWith("sweep.");
      if (typeof value === "string") {
        const key = isSwept
          ? writtenAt.replace(/^sweep\.|\.\d+/g, "")
          : writtenAt.slice(own.length);
        slots.push({
          text: value,
          holder: holder as Mapping,
          name,
          writtenAt,
          key,
          scope: own,
          isOverride,
        });
      } else if (typeof value === "object" && value !== null) {
        const isAxis = isSwept && !/\.\d+(\.|$)/.test(writtenAt);
        if (!Array.isArray(value) || isAxis) visit(value, `${writtenAt}.`, own);
      }
    }
  };
  visit(root, "", "");
  return slots;
}
