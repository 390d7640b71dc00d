/**
 * Gives each row its scenario's place in the study. The `scenario` column is text in short tables
 * and a dictionary in long ones, so this is the column on which files join.
 */
export function withScenarioIndex<Row extends { readonly scenario: string }>(
  rows: readonly Row[],
  names: Iterable<string>,
): (Row & { scenarioIndex: number })[] {
  const places = new Map(Array.from(names, (name, index) => [name, index]));
  // A copy of every row would double the memory of a large sweep.
  return rows.map((row) =>
    "scenarioIndex" in row
      ? (row as Row & { scenarioIndex: number })
      : Object.assign({}, row, { scenarioIndex: places.get(row.scenario)! }),
  );
}
