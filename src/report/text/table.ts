/** A header and its rows, as text. The first `labels` columns name the row; the rest are figures. */
export interface TextTable {
  /** Says what the figures are, and whose. */
  readonly title?: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly labels: number;
  /** Stands below the rows: what a column means, or where the other rows are. */
  readonly note?: string;
}

export type Column<Row> = readonly [title: string, cell: (row: Row) => string];

export function textTable<Row>(
  rows: readonly Row[],
  labels: readonly Column<Row>[],
  figures: readonly Column<Row>[],
): TextTable {
  const columns = [...labels, ...figures];
  return {
    header: columns.map(([title]) => title),
    rows: rows.map((row) => columns.map(([, cell]) => cell(row))),
    labels: labels.length,
  };
}

/** For spreading into a list of columns, or of anything else that is not always there. */
export function when<Item>(condition: unknown, ...items: Item[]): Item[] {
  return condition ? items : [];
}
