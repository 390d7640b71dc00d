import { listed, quoted } from "../../base/text.js";
import { contractIn, contractName, namedContract } from "../quotes/contract-names.js";
import { namesOneMonth } from "../quotes/one-month.js";
import { QUOTE_TITLES } from "../quotes/quote-titles.js";
import { readAmounts } from "../tables/amount-column.js";
import { isMissing } from "../tables/number-column.js";
import { readSheets } from "../tables/read-sheets.js";
import { Reading } from "../tables/reading.js";
import { type Cell, isSummaryRow, type Row, textAt } from "../tables/sheet.js";
import {
  cellsIn,
  findTitledTables,
  otherColumns,
  readWhere,
  soleTable,
  titled,
  type TitledTable,
  untitledTable,
  withSoundRows,
} from "../tables/titled-table.js";

export interface Position {
  /** Such as SR3M26, or Jun26 where the file names no product. It may come more than once. */
  readonly contract: string;
  /** Positive where they were bought. */
  readonly contracts: number;
  readonly line: number;
}

export interface Positions {
  readonly positions: readonly Position[];
  readonly source?: string;
  readonly warnings: readonly string[];
}

const TITLES = {
  contract: QUOTE_TITLES.contract,
  month: QUOTE_TITLES.month,
  lots: [
    titled("net( (lots|position|pos|qty|quantity))?"),
    titled("lots|contracts|position|pos|held|qty|quantity"),
  ],
  long: [titled("long( (lots|qty))?")],
  short: [titled("short( (lots|qty))?")],
  side: [titled("side|direction|b s|buy sell|l s|long short")],
};
type Table = TitledTable<keyof typeof TITLES>;

const BOUGHT = /^(b|buy|bought|l|long)$/i;
const SOLD = /^(s|sell|sold|short)$/i;

/** Reads a CSV or xlsx table of the futures held: a contract and its lots on each row. */
export async function readPositions(
  bytes: Uint8Array,
  { source }: { readonly source?: string } = {},
): Promise<Positions> {
  const reading = new Reading(source, null);
  const sheets = await readSheets(bytes, reading);
  const found = findTitledTables(
    sheets,
    TITLES,
    (has) => "contract" in has && ("lots" in has || ("long" in has && "short" in has)),
    reading,
  );
  const untitled = sheets
    .filter(({ rows: [first] }) => first!.cells.length === 2 && namedContract(first!.cells[0]!))
    .map((sheet): Table => untitledTable(sheet, { contract: 0, lots: 1 }));
  const whole = soleTable(found.length > 0 ? found : untitled, "contract and lots", reading);
  const isPosition = (row: Row): boolean =>
    !isSummaryRow(row) && row.cells.some((text) => /\d/.test(text));

  const positions = reading.gather(() => {
    const table = withSoundRows(whole, isPosition, "position", reading);
    checkNoHiddenSide(table, reading);
    const [names, lots] = [readNames(table, reading), readLots(table, reading)];
    return table.rows.map(({ line }, row) => ({
      contract: names[row]!,
      contracts: lots[row]!,
      line,
    }));
  });
  if (positions.length === 0) reading.warn("holds no positions");
  return { positions, source: reading.source, warnings: reading.warnings };
}

/** A statement may give the product and the month in two columns. */
function readNames(table: Table, reading: Reading): (string | undefined)[] {
  const { columns, rows, caption } = table;
  const months = cellsIn(table, columns.month);
  return cellsIn(table, columns.contract).map((cell, row) => {
    if (namesOneMonth(rows[row]!, caption, reading)) return undefined;
    const contract = contractIn(cell.text, months[row]!.text);
    if (contract) return contractName(contract);
    return reading.reject(
      cell,
      `${quoted(cell.text)} is not a three-month contract such as SR3M26`,
    );
  });
}

function readLots(table: Table, reading: Reading): number[] {
  const { columns, sheet } = table;
  const amounts = (cells: Cell[]): number[] => readAmounts(cells, sheet, [], reading);
  if (columns.lots === undefined) {
    const [long, short] = [columns.long, columns.short].map((column) =>
      readWhere(cellsIn(table, column), (text) => !isMissing(text), amounts),
    );
    return long!.map((lots, row) => (lots ?? 0) - Math.abs(short![row] ?? 0));
  }
  const lots = amounts(cellsIn(table, columns.lots));
  if (columns.side === undefined) return lots;
  return cellsIn(table, columns.side).map((cell, row) => {
    const held = lots[row]!;
    if (SOLD.test(cell.text)) return 0 - Math.abs(held);
    if (!BOUGHT.test(cell.text))
      reading.reject(cell, `${quoted(cell.text)} must be buy or sell, or long or short`);
    else if (held < 0) reading.reject(cell, `${quoted(cell.text)} contradicts the sign of ${held}`);
    return held;
  });
}

/** A column that says "sell" under another title would otherwise leave every position long. */
function checkNoHiddenSide(table: Table, reading: Reading): void {
  const hidden = otherColumns(table)
    .filter((column) => table.rows.some((row) => SOLD.test(textAt(row, column))))
    .map((column) => quoted(textAt(table.titles, column)));
  if (hidden.length === 0 || table.columns.side !== undefined) return;
  reading.reject(table.titles, `${listed(hidden)} seems to say what is sold; title it "side"`);
}
