import { MISSING, plain, significant, withError } from "../base/format.js";
import { BASIS_POINT } from "../compiler/backtest.js";
import type { CheapestRow } from "../studies/cheapest.js";
import { collateralLabel, groupBy, type ScenarioLabels, type Terms } from "../studies/labels.js";
import type { CurveRow } from "../studies/par-curves.js";
import type { PriceRow } from "../studies/prices.js";
import type { SensitivityRow } from "../studies/sensitivity.js";
import { inBp } from "../studies/summary.js";
import { type Column, textTable } from "../report/text/summary-table.js";
import type { ValidationRow } from "../studies/validation.js";
import { formatTable, wrap } from "./terminal.js";

/** Amounts below this share of the notional are the rounding of doubles. */
const NOISE = 1e-13;

const rate = (value: number | null): string =>
  value === null ? MISSING : `${(100 * value).toFixed(6)}%`;
const clean = (value: number, { notional }: Terms): number =>
  Math.abs(value) < NOISE * notional ? 0 : value;
const amount = (value: number, row: Terms): string => significant(clean(value, row), 6);

const LABELS: Column<ScenarioLabels & Terms>[] = [
  ["scenario", (row) => row.scenario],
  ["collateral", collateralLabel],
];

function byScenario<Row extends ScenarioLabels>(
  rows: readonly Row[],
  format: (rows: [Row, ...Row[]]) => string,
): string {
  return groupBy(rows, (row) => row.scenario)
    .map((group) => format(group as [Row]))
    .join("\n\n");
}

function periodTable(row: PriceRow): string {
  const table = textTable(
    row.periods,
    [
      [
        row.scenario,
        ({ swap, start, end }) =>
          `${row.fixedRate === null ? `swap ${swap}, ` : ""}${plain(start)}–${plain(end)}`,
      ],
    ],
    [
      ["value", (period) => amount(period.value, row)],
      ...(["I1", "I2", "I3"] as const).map((leg): Column<PriceRow["periods"][number]> => [
        leg,
        (period) => period[leg].toFixed(6),
      ]),
      ["domestic futures", (period) => rate(period.domesticFuturesRate)],
      ["foreign futures", (period) => rate(period.foreignFuturesRate)],
      ["φd", (period) => significant(period.phiD, 4)],
      ["φf", (period) => significant(period.phiF, 4)],
    ],
  );
  return formatTable(table);
}

export function prices(rows: readonly PriceRow[], withPeriods = false): string {
  const table = textTable<PriceRow>(rows, LABELS, [
    ["notional", (row) => `${row.currency} ${plain(row.notional)}`],
    ["fixed rate", (row) => rate(row.fixedRate)],
    ["par rate", (row) => rate(row.parRate)],
    ["value", (row) => amount(row.value, row)],
    ["value, bp", (row) => significant(inBp(clean(row.value, row), row), 4)],
  ]);
  return [formatTable(table), ...(withPeriods ? rows.map(periodTable) : [])].join("\n\n");
}

export function curves(rows: readonly CurveRow[]): string {
  return byScenario(rows, (points) => {
    const maturities = groupBy(points, (point) => point.maturity);
    const table = (title: string, cell: (point: CurveRow) => string): string =>
      formatTable(
        textTable(
          maturities,
          [[title, ([point]) => `${plain(point!.maturity)}Y`]],
          maturities[0]!.map(({ beta }, index) => [`β = ${beta}`, (line) => cell(line[index]!)]),
        ),
      );
    return [
      `${points[0].scenario}: collateral in ${collateralLabel(points[0])}`,
      table("par rate", (point) => rate(point.parRate)),
      table("shift, bp", (point) => point.shiftBp.toFixed(4)),
    ].join("\n\n");
  });
}

export function sensitivities(rows: readonly SensitivityRow[]): string {
  return byScenario(rows, (bars) => {
    const { scenario, measure, versus, shift, base, currency } = bars[0];
    const unit = measure === "value" ? currency : "bp";
    const show = (value: number | null): string => {
      if (value === null) return "impossible";
      return measure === "value"
        ? significant(clean(value, bars[0]), 4)
        : significant(clean(value, { ...bars[0], notional: 1 }) / BASIS_POINT, 4);
    };
    const table = textTable(
      bars,
      [["input", (bar) => bar.key]],
      [
        [`−${plain(100 * shift)}%, ${unit}`, (bar) => show(bar.down)],
        [`+${plain(100 * shift)}%, ${unit}`, (bar) => show(bar.up)],
      ],
    );
    const subject = `${scenario} (${collateralLabel(bars[0])})${versus === null ? "" : ` less ${versus}`}`;
    return `${subject}: the ${measure === "value" ? "value" : "par rate"} is ${show(base)} ${unit}, and changes by\n\n${formatTable(table)}`;
  });
}

function describeChoice(cases: readonly CheapestRow[]): string {
  const [first] = cases as [CheapestRow];
  const choice = (who: string, row: CheapestRow, worth: number): string =>
    `${who} ${row === first ? `keeps ${row.case}` : `chooses ${row.case}, worth ${row.currency} ${amount(worth, row)}`}`;
  const [payer, receiver, holder] = (
    ["payerChoice", "receiverChoice", "holderChoice"] as const
  ).map((key) => cases.find((row) => row[key])!) as [CheapestRow, CheapestRow, CheapestRow];
  return wrap(
    `Against ${first.scenario}: for a new swap at par, ${choice("the payer", payer, payer.payerWorth)}, and ` +
      `${choice("the receiver", receiver, -receiver.payerWorth)}. ` +
      `${choice("The holder of the swap as written", holder, holder.switchValue)}.`,
  );
}

export function choices(rows: readonly CheapestRow[]): string {
  const table = textTable<CheapestRow>(rows, LABELS, [
    ["par rate", (row) => rate(row.parRate)],
    ["shift, bp", (row) => row.shiftBp.toFixed(4)],
    ["fixed rate", (row) => rate(row.fixedRate)],
    ["value", (row) => amount(row.value, row)],
    ["switch value", (row) => amount(row.switchValue, row)],
  ]);
  const points = groupBy(rows, (row) => row.scenario.slice(row.case!.length));
  return [formatTable(table), ...points.map(describeChoice)].join("\n\n");
}

export function validations(rows: readonly ValidationRow[]): string {
  return formatTable(
    textTable<ValidationRow>(rows, LABELS, [
      ["paths", (row) => plain(row.paths)],
      ["closed form", (row) => amount(row.value, row)],
      ["simulated", (row) => withError(row.simulatedValue, row.simulatedValueStdErr)],
      ["z-score", (row) => row.zScore?.toFixed(2) ?? MISSING],
    ]),
  );
}
