import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { beforeEach, expect, test } from "vitest";
import { overnightRate } from "../../src/history/overnight-rate.js";
import { PUBLISHED, readFile, refusal, skipWithoutPublishedFiles } from "../history/support.js";

beforeEach((context) => skipWithoutPublishedFiles(context));

const cache = new Map();
function published(file) {
  if (!cache.has(file)) cache.set(file, readFile(PUBLISHED, file, { currencies: ["USD", "EUR"] }));
  return cache.get(file);
}

test.each([
  ["nyfed_sofr.csv", "2018-04-02", "2026-04-09", 2003],
  ["nyfed_sofr.xlsx", "2019-01-02", "2026-02-23", 1783],
  ["fred_sofr_old_header.csv", "2019-08-29", "2024-08-29", 1250],
  ["fred_sofr_new_header.csv", "2021-06-23", "2026-06-23", 1247],
  ["fred_estr.csv", "2019-10-01", "2025-09-16", 1528],
  ["fred_dexuseu_new_header.csv", "2021-05-17", "2026-05-15", 1251],
  ["ecb_portal_estr.csv", "2019-10-01", "2026-04-23", 1680],
  ["ecb_eurofxref-hist.csv", "1999-01-04", "2026-04-13", 6983],
  ["boe_sonia.csv", "1997-01-02", "2025-05-12", 7164],
  ["estr_resaved_dayfirst.csv", "2019-10-01", "2025-10-13", 1547],
])("%s runs from %s to %s with %i values", async (file, first, last, count) => {
  const { observations, warnings } = await published(file);
  expect([observations[0].date, observations.at(-1).date]).toEqual([first, last]);
  expect(observations).toHaveLength(count);
  expect(warnings).toEqual([]);
});

test("the ECB, FRED and a spreadsheet agree on every €STR fixing", async () => {
  const ecb = (await published("ecb_portal_estr.csv")).observations;
  expect((await published("fred_estr.csv")).observations).toEqual(ecb.slice(0, 1528));
  expect((await published("estr_resaved_dayfirst.csv")).observations).toEqual(ecb.slice(0, 1547));
});

test.each(["nyfed_sofr_averages_index.csv", "ecb_portal_estr_compounded_index.csv"])(
  "%s is refused as a rate",
  async (file) => {
    expect(await refusal(() => published(file))).toMatch(/no overnight rate.*a compounded index/);
  },
);

function officialIndex(file, column) {
  const text = readFileSync(join(PUBLISHED, file));
  const rows = parse(text, { from_line: 2, relax_column_count: true });
  const iso = (date) => date.replace(/(\d\d)\/(\d\d)\/(\d{4})/, "$3-$1-$2");
  return new Map(rows.map((row) => [iso(row[0]), Number(row[column])]));
}

test.each([
  ["nyfed_sofr.csv", "nyfed_sofr_averages_index.csv", 16, "2018-04-02", 1],
  ["ecb_portal_estr.csv", "ecb_portal_estr_compounded_index.csv", 2, "2019-10-01", 100],
])(
  "%s compounds to the official index on every date",
  async (file, indexFile, column, start, base) => {
    const rate = overnightRate(await published(file));
    const index = officialIndex(indexFile, column);
    expect(index.size).toBeGreaterThan(1500);
    for (const [date, official] of index) {
      expect(Math.abs(base * Math.exp(rate.logGrowth(start, date)) - official)).toBeLessThan(1e-8);
    }
    expect(index.has("2023-04-07")).toBe(false);
    const overEaster = index.get("2023-04-11") / index.get("2023-04-06");
    expect(
      Math.abs(Math.exp(rate.logGrowth("2023-04-06", "2023-04-11")) - overEaster),
    ).toBeLessThan(1e-8);
  },
);

test("19 June 2024 accrues the SOFR of the day before", async () => {
  const rate = overnightRate(await published("nyfed_sofr.csv"));
  const growth = (from, to) => Math.exp(rate.logGrowth(`2024-06-${from}`, `2024-06-${to}`));
  const [monday, tuesday, thursday] = [0.0533, 0.0533, 0.0532].map((fixing) => 1 + fixing / 360);
  expect(growth(17, 19)).toBeCloseTo(monday * tuesday, 14);
  expect(growth(19, 21)).toBeCloseTo(tuesday * thursday, 14);
});
