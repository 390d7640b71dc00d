import { readBook } from "./book/read-book.js";
import { readFixingsWith } from "./fixings/read-fixings.js";
import { readCurveQuotes } from "./quotes/curve-quotes.js";
import { readHolidays } from "./read-holidays.js";
import { Reading } from "./tables/reading.js";

export type TableKey = "swaps" | "curve" | "fixings" | "holidays";

/** What the scenario says, to choose by where a file holds several days or several rates. */
export interface TableContext {
  readonly source: string;
  readonly asOf?: string;
  readonly currency?: string;
}

/** A table in the form that its key takes in a scenario, and what else the file told. */
export interface NamedTable {
  readonly value: object;
  readonly lines?: readonly number[];
  readonly currency?: string;
  readonly date?: string;
  readonly warnings: readonly string[];
}

export async function readNamedTable(
  key: TableKey,
  bytes: Uint8Array,
  { source, asOf, currency }: TableContext,
): Promise<NamedTable> {
  switch (key) {
    case "swaps": {
      const { swaps, ...rest } = await readBook(bytes, { source });
      return { value: swaps, ...rest };
    }
    case "curve": {
      const { quotes, ...rest } = await readCurveQuotes(bytes, { source, asOf });
      return { value: quotes, ...rest };
    }
    case "holidays": {
      const { dates, warnings } = await readHolidays(bytes, { source });
      return { value: dates, warnings };
    }
    case "fixings": {
      const options = { kind: "rate", currencies: currency ? [currency] : [] } as const;
      const fixings = await readFixingsWith(bytes, options, new Reading(source, null));
      const value = Object.fromEntries(
        fixings.observations.map(({ date, value }) => [date, value]),
      );
      return { value, currency: fixings.currency, warnings: fixings.warnings };
    }
  }
}
