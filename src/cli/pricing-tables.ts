import { MISSING, plain, significant, withError } from "../base/format.js";
import { BASIS_POINT } from "../hedging/rules.js";
import { LEGS } from "../pricing/swap.js";
import type { CheapestRow } from "../studies/cheapest.js";
import { collateralLabel, groupBy, type ScenarioLabels, type Terms } from "../studies/labels.js";
import type { CurveRow } from "../studies/par-curves.js";
import type { PricedPeriod, PriceRow } from "../studies/prices.js";
import type { SensitivityRow } from "../studies/sensitivity.js";
import { inBp } from "../studies/summary.js";
import { type Column, textTable, when } from "../report/text/table.js";
import type { ValidationRow } from "../studies/validation.js";
import { formatTable, wrap } from "./terminal.js";

export { ticketTables } from "./ticket-table.js";

/** Amounts below this share of the notional are the rounding of doubles. */
const NOISE = 1e-13;
/** From this notional on, amounts have no decimals. */
const TO_THE_UNIT = 1e7;
const MOST_TRADES = 50;
const HOLDERS = "Values are to the holder of the swaps, on the side that the scenario gives.";

const rate = (value: number | null): string =>
  value === null ? MISSING : `${(100 * value).toFixed(6)}%`;
const clean = (value: number, { notional }: Terms): number =>
  Math.abs(value) < NOISE * notional ? 0 : value;
const amount = (value: number, row: Terms): string =>
  row.notional >= TO_THE_UNIT ? plain(Math.round(value)) : significant(clean(value, row), 6);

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

const tradeName = ({ id, swap }: Pick<PricedPeriod, "id" | "swap">): string => id ?? `swap ${swap}`;

function periodTable(row: PriceRow): string {
  const span = ({ start, end, startDate, endDate }: PricedPeriod): string =>
    startDate ? `${startDate} to ${endDate}` : `${plain(start)}–${plain(end)}`;
  const isDated = row.periods[0]?.startDate !== undefined;
  const table = textTable<PricedPeriod>(
    row.periods,
    [...when<Column<PricedPeriod>>(row.fixedRate === null, ["trade", tradeName]), ["period", span]],
    [
      ...when<Column<PricedPeriod>>(isDated, ["paid", (period) => period.paymentDate!]),
      ["value", (period) => amount(period.value, row)],
      ...LEGS.map((leg): Column<PricedPeriod> => [leg, (period) => period[leg].toFixed(6)]),
      // A dated book trades listed contracts, which the ticket gives.
      ...when<Column<PricedPeriod>>(
        !isDated,
        ["Fd", (period) => rate(period.domesticFuturesRate)],
        ["Ff", (period) => rate(period.foreignFuturesRate)],
        ["φd", (period) => significant(period.phiD, 4)],
        ["φf", (period) => significant(period.phiF, 4)],
      ),
    ],
  );
  const note =
    "I1, I2 and I3 are the values of 1 compounded at the domestic rate, at the foreign rate, and not at all." +
    (isDated
      ? ""
      : " Fd and Ff are the period's futures rates, and φd and φf the positions in them.");
  return formatTable({ ...table, title: `${row.scenario}: the holder's unpaid periods`, note });
}

function tradeTable(row: PriceRow): string[] {
  const { scenario, currency, trades = [] } = row;
  if (trades.length < 2 && trades[0]?.id === undefined) return [];
  const table = textTable(
    trades.slice(0, MOST_TRADES),
    [
      ["trade", tradeName],
      ["side", (trade) => trade.side],
    ],
    [
      ["notional", (trade) => plain(trade.notional)],
      ["fixed rate", (trade) => rate(trade.fixedRate)],
      ["par rate", (trade) => rate(trade.parRate)],
      ["value", (trade) => amount(trade.value, row)],
    ],
  );
  const title = `${scenario}: each trade's value to its holder, in ${currency}`;
  const rest = trades.length - MOST_TRADES;
  const note = rest > 0 ? `--json and --out also give the other ${plain(rest)}.` : undefined;
  return [formatTable({ ...table, title, note })];
}

export function prices(rows: readonly PriceRow[], withPeriods = false): string {
  const table = textTable<PriceRow>(rows, LABELS, [
    ["notional", (row) => `${row.currency} ${plain(row.notional)}`],
    ...when<Column<PriceRow>>(
      rows.some((row) => row.fixedRate !== null),
      ["fixed rate", (row) => rate(row.fixedRate)],
      ["par rate", (row) => rate(row.parRate)],
    ),
    ["value", (row) => amount(row.value, row)],
    ["value, bp", (row) => significant(inBp(clean(row.value, row), row), 4)],
  ]);
  return [
    formatTable({ ...table, note: HOLDERS }),
    ...rows.flatMap(tradeTable),
    ...(withPeriods ? rows.map(periodTable) : []),
  ].join("\n\n");
}

export function curves(rows: readonly CurveRow[]): string {
  return byScenario(rows, (points) => {
    const maturities = groupBy(points, (point) => point.maturity);
    const table = (title: string, cell: (point: CurveRow) => string): string =>
      formatTable(
        textTable(
          maturities,
          [
            [title, ([point]) => `${plain(point!.maturity)}Y`],
            ...when<Column<CurveRow[]>>(points[0].maturityDate, [
              "to",
              ([point]) => point!.maturityDate!,
            ]),
          ],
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
    return `${subject}: the ${measure === "value" ? "holder's value" : "par rate"} is ${show(base)} ${unit}, and changes by\n\n${formatTable(table)}`;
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
  return [formatTable({ ...table, note: HOLDERS }), ...points.map(describeChoice)].join("\n\n");
}

export function validations(rows: readonly ValidationRow[]): string {
  const table = textTable<ValidationRow>(rows, LABELS, [
    ["paths", (row) => plain(row.paths)],
    ["closed form", (row) => amount(row.value, row)],
    ["simulated", (row) => withError(row.simulatedValue, row.simulatedValueStdErr)],
    ["z-score", (row) => row.zScore?.toFixed(2) ?? MISSING],
  ]);
  return formatTable({ ...table, note: HOLDERS });
}
