import { quoted } from "../../base/text.js";
import { isMissing, readNumbers } from "../tables/number-column.js";
import { readRateColumn, SWAP_RATE_SIZES, unitInTitle } from "../tables/rate-column.js";
import type { Reading } from "../tables/reading.js";
import type { Cell } from "../tables/sheet.js";
import { cellsIn, readWhere, type TitledTable } from "../tables/titled-table.js";
import type { QuoteField } from "./quote-titles.js";

type Table = TitledTable<QuoteField>;
type Values = (number | undefined)[];

/** Wider than this, in decimals, a bid and an ask are not one market. */
const WIDEST_MARKET = 0.005;

/** Futures prices, with none where a row has none. Exchanges write 0 for a contract that has not traded. */
export function readPrices(table: Table, reading: Reading): Values {
  const read = (cells: Cell[]): Values =>
    readNumbers(cells, reading).map((price) => (price === 0 ? undefined : price));
  // A list of par rates may hold its futures' prices in the same column.
  const sharesColumn = cellsIn(table, table.columns.rate).every(
    ({ text }) => parseFloat(text) > 50,
  );
  return readValues(
    table,
    sharesColumn ? ["price", "mid", "rate"] : ["price", "mid"],
    read,
    100,
    reading,
  );
}

/** Par rates in decimals, with none where a row has none. */
export function readParRates(table: Table, reading: Reading): Values {
  // A unit in the caption, or over the bid alone, holds for the whole table.
  const unit = [table.titles, ...table.caption]
    .flatMap(({ cells }) => cells)
    .find((text) => unitInTitle(text) && !/ch(an)?g|spread/i.test(text));
  const read = (cells: Cell[]): Values =>
    readRateColumn(cells, SWAP_RATE_SIZES, reading, unitInTitle(unit ?? ""));
  return readValues(table, ["mid", "rate", "price"], read, 1, reading);
}

/** From the first of the `fields` that holds anything, or else midway between bid and ask. */
function readValues(
  table: Table,
  fields: readonly QuoteField[],
  read: (cells: Cell[]) => Values,
  scale: number,
  reading: Reading,
): Values {
  const cellsOf = (field: QuoteField): Cell[] => cellsIn(table, table.columns[field]);
  const valuesOf = (cells: Cell[]): Values => readWhere(cells, (text) => !isMissing(text), read);
  const holdsAny = (field: QuoteField): boolean =>
    cellsOf(field).some(({ text }) => !isMissing(text));
  const field = fields.find(holdsAny);
  if (field) return valuesOf(cellsOf(field));

  const [bids, asks] = [cellsOf("bid"), cellsOf("ask")];
  const values = valuesOf([...bids, ...asks]);
  return bids.map((cell, row) => {
    const [bid, ask] = [values[row], values[bids.length + row]];
    if (bid === undefined || ask === undefined) return undefined;
    if (Math.abs(ask - bid) > WIDEST_MARKET * scale) {
      reading.reject(
        cell,
        `${quoted(cell.text)} is too far from the ask, ${asks[row]!.text}; check both`,
      );
    }
    return Number(((bid + ask) / 2).toPrecision(14));
  });
}
