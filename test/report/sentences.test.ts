import { describe, expect, it } from "vitest";
import { formatResults } from "../../src/cli/print-results.js";
import { run } from "../../src/index.js";
import { readStudy } from "../../src/scenario/study.js";
import { analyse } from "../../src/studies/results.js";
import { BASELINE, DESK } from "../support/scenarios.js";

const LEVEL = { meanReversion: 0.05, volatility: 0.01 };
const CASES = {
  baseline: {},
  holder: { "hedge.aim": "offset" },
  domestic: { "collateral.currency": "domestic" },
  nearlyDomestic: { "collateral.beta": 1e-4 },
  blocked: { ...DESK, "hedge.band": 1e7 },
  foreignBlocked: { ...DESK, "hedge.band": 200 },
  tooSmall: { ...DESK, "swap.notional": 1000, "hedge.wholeContracts": true },
  riskless: {
    ...DESK,
    "model.domestic.volatility": 1e-14,
    "model.foreign.volatility": 0,
  },
  onePath: { ...DESK, "simulation.paths": 1 },
  usdCurve: { ...DESK, "model.factors.level": { moves: "domestic", ...LEVEL } },
  bothCurves: {
    ...DESK,
    "model.factors": { usd: { moves: "domestic", ...LEVEL }, eur: { moves: "foreign", ...LEVEL } },
  },
};
const SMALL = { ...BASELINE, swap: { maturity: 1 }, simulation: { paths: 200 } };
const { summary } = await run({ ...SMALL, cases: CASES }, { workers: 1 });

/** What a study of just these cases prints, on one line. */
function printed(...names) {
  const study = readStudy({
    ...SMALL,
    cases: Object.fromEntries(names.map((name) => [name, CASES[name]])),
  });
  const rows = names.flatMap((name) => summary.filter((row) => row.case === name));
  return formatResults(study, analyse(study, rows)).replace(/\s+/g, " ");
}

describe("the results say", () => {
  it("whose P&L they show", () => {
    expect(printed("baseline")).toMatch(/The seller's P&L at maturity.*whoever sold the swap/);
    expect(printed("holder")).toMatch(/The holder's P&L at maturity.*whoever holds the swap/);
    expect(printed("holder")).not.toContain("seller");
    expect(printed("baseline", "holder")).toMatch(/P&L of .* baseline seller .* holder holder/);
  });

  it("each figure of the summary that they quote", () => {
    const [H0, Hd, Hdf] = summary
      .filter((row) => row.case === "baseline" && row.rebalance === "weekly")
      .map(({ stdDevBp }) => stdDevBp.toPrecision(3));
    expect(printed("baseline")).toMatch(
      new RegExp(`from ${H0} bp to ${Hd} bp, .* cuts it to ${Hdf} bp`),
    );
  });

  it("0 for what is only rounding", () => {
    expect(printed("riskless")).toMatch(/no risk to hedge.* std dev, USD 0 0 /);
  });

  it("equal hedges once", () => {
    expect(printed("domestic")).not.toMatch(/EUR|Hdf/);
    expect(printed("nearlyDomestic")).toContain("Adding EUR futures changes next to nothing.");
  });

  it("why a hedge never traded", () => {
    expect(printed("blocked")).toContain("band of USD 10,000,000 per bp blocked every trade, so");
    expect(printed("foreignBlocked")).toMatch(
      /USD futures cut .* blocked every trade in EUR futures/,
    );
    expect(printed("blocked")).toContain("the best rule is no hedge");
    expect(printed("tooSmall")).toContain("Every position rounded to no contracts");
  });

  it("whether the best rule really beats the next", () => {
    const study = readStudy({ ...SMALL, cases: { usdCurve: CASES.usdCurve } });
    const results = analyse(
      study,
      summary.filter((row) => row.case === "usdCurve"),
    );
    const verdict = (beaten) => {
      const frontier = results.frontier.map((rule) => ({
        ...rule,
        marginBp: 0.062,
        marginBpStdErr: 0.004,
        beaten,
      }));
      return formatResults(study, { ...results, frontier }).replace(/\s+/g, " ");
    };
    expect(verdict(true)).toContain("worse by 0.062 ± 0.004 bp, which is more than noise");
    expect(verdict(false)).toContain("which may be noise");
  });

  it("nothing of a best rule after one path", () => {
    expect(printed("onePath")).toContain("no rule can be recommended");
    expect(printed("onePath")).not.toContain("best rule");
  });

  it("which currencies lack curve risk", () => {
    expect(printed("baseline")).toContain("one factor per currency, which leaves out curve risk");
    expect(printed("usdCurve")).toContain("one factor for EUR rates, which leaves out curve risk");
    expect(printed("baseline", "bothCurves")).toContain(
      "In some scenarios the model has one factor per currency",
    );
    expect(printed("bothCurves")).not.toContain("curve risk");
  });
});
