import type { Data } from "apache-arrow";
import type { Errors } from "../compiler/outcomes.js";
import { type Trace, TRACE_COLUMNS } from "../compiler/trace.js";
import { HEDGES } from "../hedging/rules.js";
import type { Study } from "../scenario/study.js";
import type { BatchRow } from "../studies/batches.js";
import type { HistogramRow } from "../studies/histograms.js";
import type { ProfileRow } from "../studies/profile.js";
import type { SummaryRow } from "../studies/summary.js";
import { ArrowWriter, scenarioColumn, writeRows } from "./arrow-writer.js";
import { type Columns, counts, dates, reals } from "./columns.js";
import { csvChunks } from "./csv.js";
import { writePartial } from "./files.js";
import { formatManifest, type Manifest, type Provenance } from "./manifest.js";
import type { ResultFolder } from "./result-folder.js";
import { withScenarioIndex } from "./scenario-index.js";
import { dateOf, isDated } from "./time-dates.js";

/** The tables that are written once, at the end. */
export interface Tables {
  readonly summary: readonly SummaryRow[];
  readonly histograms: readonly HistogramRow[];
  /** For a replay: the summary of the model's own paths. */
  readonly simulated?: readonly SummaryRow[];
}

/** With the tables that only some studies have. */
export interface AllTables extends Tables {
  readonly profile?: readonly ProfileRow[];
  readonly batches?: readonly BatchRow[];
}

/** Writes a run's files as their rows arrive. Nothing has its real name until `finish`. */
export class ResultFiles {
  readonly #errors: ArrowWriter;
  readonly #paths: ArrowWriter;
  readonly #scenarioColumn: ReturnType<typeof scenarioColumn>;
  readonly #names: readonly string[];
  /** The further factors of any traced scenario. Every batch of a file has the same columns. */
  readonly #factors: readonly string[];
  readonly #isDated: boolean;
  readonly #mostPaths: number;

  constructor(
    private readonly folder: ResultFolder,
    private readonly study: Study,
    private readonly provenance: Provenance,
  ) {
    this.#errors = new ArrowWriter(folder.file("errors"), provenance);
    this.#paths = new ArrowWriter(folder.file("paths"), provenance);
    this.#names = study.scenarios.map(({ name }) => name);
    this.#scenarioColumn = scenarioColumn(this.#names);
    const traced = study.scenarios.filter(({ tracedPaths }) => tracedPaths > 0);
    this.#factors = [
      ...new Set(traced.flatMap(({ model }) => model.factors.map(({ name }) => name))),
    ];
    this.#isDated = isDated(study);
    this.#mostPaths = study.scenarios.reduce((most, { maxPaths }) => Math.max(most, maxPaths), 0);
  }

  /** A replay's paths are windows of history, each with the date on which it `starts`. */
  addErrors(scenario: number, firstPath: number, errors: Errors, starts?: readonly string[]): void {
    const { length } = errors[0]!.H0;
    const path = counts(length, (row) => firstPath + row, this.#mostPaths);
    errors.forEach((hedges, schedule) => {
      this.#errors.write({
        ...this.#labels(scenario, schedule, length),
        path,
        ...(starts && { start: dates(starts) }),
        ...Object.fromEntries(HEDGES.map((hedge) => [hedge, reals(hedges[hedge])])),
        scenarioIndex: counts(length, () => scenario),
      });
    });
  }

  addTraces(scenario: number, traces: readonly Trace[]): void {
    const traced = this.study.scenarios[scenario]!;
    const { time } = traces[0]!;
    const { length } = time;
    const steps = length / traced.tracedPaths;
    const days = Array.from(time.subarray(0, steps), (each) => dateOf(traced, each));
    const date = this.#isDated && dates(Array.from(time, (_, row) => days[row % steps]!));
    traces.forEach((trace, schedule) => {
      const factors = new Map(Object.entries(trace.factors ?? {}));
      const factor = (name: string): Data =>
        reals(factors.get(name) ?? new Float64Array(length).fill(NaN));
      this.#paths.write({
        ...this.#labels(scenario, schedule, length),
        path: counts(length, (row) => Math.floor(row / steps)),
        step: counts(length, (row) => row % steps),
        ...Object.fromEntries(TRACE_COLUMNS.map((name) => [name, reals(trace[name])])),
        ...Object.fromEntries(this.#factors.map((name) => [`x_${name}`, factor(name)])),
        ...(date && { date }),
        scenarioIndex: counts(length, () => scenario),
      });
    });
  }

  async finish(tables: AllTables, manifest: Manifest): Promise<void> {
    const { folder, provenance } = this;
    this.#errors.finish();
    this.#paths.finish();
    for (const role of ["histograms", "profile", "batches", "simulated", "summary"] as const) {
      const rows = withScenarioIndex<{ scenario: string }>(tables[role] ?? [], this.#names);
      writeRows(folder.file(role), provenance, rows);
      if (role === "summary") await writePartial(folder.file("csv"), csvChunks(rows));
    }
    await writePartial(folder.file("manifest"), formatManifest(manifest));
    await folder.publish();
  }

  discard(): void {
    this.#errors.discard();
    this.#paths.discard();
  }

  #labels(scenario: number, schedule: number, length: number): Columns {
    const { rebalanceSteps } = this.study.scenarios[scenario]!.hedge.rebalance[schedule]!;
    return {
      scenario: this.#scenarioColumn(scenario, length),
      rebalanceSteps: counts(length, () => rebalanceSteps),
    };
  }
}
