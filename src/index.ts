// The whole public interface; docs/library.md describes it. Nothing else can be imported.

export { loadScenario } from "./store/scenario-file.js";
export type { ScenarioDocument } from "./scenario/schema.js";
export type { SweepRange } from "./scenario/ranges.js";
export type { ScenarioOptions } from "./scenario/study.js";

export { run, type RunOptions } from "./runner/run.js";
export { readResults } from "./store/read-results.js";
export { compare, type CompareOptions } from "./store/compare.js";
export type { Comparison, ComparisonRow } from "./studies/comparison.js";
export { report, type ReportOptions } from "./report/write-report.js";
export type { Progress } from "./runner/options.js";
export type { Results } from "./studies/results.js";
export type { SummaryRow } from "./studies/summary.js";
export type { ProfileRow } from "./studies/profile.js";
export type { RebalancingRow } from "./studies/rebalancing.js";
export type { FrontierRow } from "./studies/frontier.js";

export { price, type PriceOptions, type PriceRow } from "./studies/prices.js";
export { curve, type CurveOptions, type CurveRow } from "./studies/par-curves.js";
export {
  sensitivity,
  type SensitivityOptions,
  type SensitivityRow,
} from "./studies/sensitivity.js";
export { cheapest, type CheapestRow } from "./studies/cheapest.js";
export { switching, type SwitchingOptions } from "./runner/switching.js";
export type { SwitchingRow } from "./studies/switching.js";
export { hedge, type HedgeOptions, type TicketRow } from "./studies/ticket.js";
export type { HeldPosition } from "./studies/held-positions.js";
export { validate, type ValidateOptions } from "./runner/validate.js";
export type { ValidationRow } from "./studies/validation.js";

export { readFixings } from "./readers/fixings/read-fixings.js";
export type { Fixings, FixingsOptions } from "./readers/fixings/fixings.js";
export { readFuturesQuotes, type FuturesQuotes } from "./readers/quotes/futures-quotes.js";
export { readQuoteHistory } from "./readers/curves/read-quote-history.js";
export type { QuoteHistory } from "./readers/curves/quote-history.js";
export { calibrate } from "./calibration/calibrate.js";
export type {
  Calibration,
  CalibrationInput,
  CurveCalibrationInput,
  CurveCalibration,
} from "./calibration/calibration.js";
export {
  replay,
  type CurveReplayOptions,
  type ReplayOptions,
  type ReplayResults,
} from "./runner/replay.js";

export { estimate, type Estimate, type EstimateOptions } from "./runner/estimate.js";
export { runShard, type ShardOptions } from "./runner/shards.js";
export { merge, type MergeOptions } from "./runner/merge.js";
export { worker } from "./runner/worker.js";
export type { QueueWorkerOptions } from "./runner/options.js";

export { HedgelabError, InputError, type Problem, RunError } from "./base/errors.js";
