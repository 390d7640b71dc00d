import { counted, plain, significant, withError } from "../base/format.js";
import { type Column, textTable } from "../report/text/table.js";
import type { Cases } from "../studies/cheapest.js";
import { inBp, NOISE_BP } from "../studies/summary.js";
import type { SwitchingRow } from "../studies/switching.js";
import { formatTable, wrap } from "./terminal.js";

const DAILY = 252;

const inYears = (time: number): string => plain(Number(time.toFixed(2)));

function values(row: SwitchingRow): string {
  const { currency, valueStdErr, gainBpStdErr } = row;
  const timeValueBp = row.gainBp - row.intrinsicGainBp;
  const amount = (value: number, stdErr?: number | null): string =>
    withError(inBp(Math.abs(value), row) < NOISE_BP ? 0 : value, stdErr);
  return formatTable({
    title:
      `${row.scenario}: the holder's value if whoever posts collateral may switch it, from ` +
      `${counted(row.paths, "path")} of ${counted(row.stepsPerYear, "step")} a year`,
    header: ["", `value, ${currency}`, `gain over ${row.case ?? "price"}`, "bp running"],
    labels: 1,
    rows: [
      [
        "intrinsic",
        amount(row.intrinsicValue),
        amount(row.intrinsicGain),
        significant(row.intrinsicGainBp),
      ],
      ["time value", "", amount(row.timeValue, valueStdErr), withError(timeValueBp, gainBpStdErr)],
      [
        "with switching",
        amount(row.value, valueStdErr),
        amount(row.gain, valueStdErr),
        withError(row.gainBp, gainBpStdErr),
      ],
    ],
  });
}

function schedule(row: SwitchingRow): string {
  const spells = row.schedule.map(
    (spell) => `${spell.case} until ${spell.date ?? `year ${inYears(spell.until)}`}`,
  );
  return wrap(`The intrinsic value follows today's forward curves: ${spells.join(", then ")}.`);
}

function chances({ years }: SwitchingRow): string {
  type Year = (typeof years)[number];
  const columns = Object.keys(years[0]!.chances).map((name): Column<Year> => [
    name,
    (year) => `${(100 * year.chances[name]!).toFixed(1)}%`,
  ]);
  return formatTable({
    title: "The chance that each is the cheapest to deliver",
    ...textTable(
      years,
      [[years[0]!.date ? "date" : "year", ({ time, date }) => date ?? inYears(time)]],
      columns,
    ),
  });
}

export function switchingText(rows: readonly SwitchingRow[], points: readonly Cases[]): string[] {
  const leavesOutCarry = points
    .flat()
    .some(
      ({ collateral }) =>
        collateral.currency === "foreign" && collateral.convention === "foreign-rate",
    );
  const notes = [
    "This is a price: a backtest still hedges under one fixed collateral.",
    "Cash flows are discounted at the highest eligible rate, which helps whoever owes them.",
    rows.some(({ stepsPerYear }) => stepsPerYear < DAILY)
      ? "The collateral changes only between steps, which are longer than a day, so the time value is understated."
      : "",
    leavesOutCarry
      ? "Under foreign-rate the currencies' own rates are compared, without the FX carry; for the choice that a dealer has, set collateral.convention to fx-swapped."
      : "",
  ];
  return [
    ...rows.flatMap((row) => [values(row), schedule(row), chances(row)]),
    wrap(notes.join(" ").trim()),
  ];
}
