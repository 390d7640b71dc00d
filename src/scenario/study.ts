import type * as z from "zod";
import { describeProblem, InputError } from "../base/errors.js";
import { totalSteps } from "../compiler/grid.js";
import { Collector } from "./collector.js";
import { movedLongRunMeans } from "./doubts.js";
import { section } from "./fields.js";
import { type Finding, findings, unknownKey } from "./findings.js";
import { isMapping, type Mapping, pick, valueAt } from "./keys.js";
import { LIMITS } from "./limits.js";
import { modelSchema } from "./model-schema.js";
import { checkFiles } from "./named-files.js";
import { nameScenarios, type Reading } from "./names.js";
import { normalise } from "./normalise.js";
import { applyOverrides, type Overrides } from "./overrides.js";
import { countPeriods } from "./periods.js";
import { profileMarks } from "./profile.js";
import type { Remarks } from "./resolve.js";
import { readScenario, type Scenario, type UnnamedScenario } from "./scenario.js";
import {
  type ReportSettings,
  type ScenarioDocument,
  scenarioKeys,
  settingsSchema,
  studyKeys,
} from "./schema.js";
import { type Grid, likeliestFaultsFirst, readGrid, variantAt, withChanges } from "./variants.js";

const DEFAULT_TRACE = { paths: 3, scenarios: 10 };
/** After a first problem, more are looked for until about a second's periods have been read. */
const SEARCHED_PERIODS = 100_000;
/** Validating a scenario takes as long as pricing this many periods. */
const PERIODS_PER_SCENARIO = 30;

/** Every scenario of a document. */
export interface Study {
  readonly name: string;
  readonly scenarios: readonly Scenario[];
  readonly sweptKeys: readonly string[];
  readonly writesErrors: boolean;
  readonly report: ReportSettings;
  /** With overrides applied and defaults filled in: it gives this same study again. */
  readonly document: ScenarioDocument;
  readonly warnings: readonly string[];
}

export interface ScenarioOptions {
  readonly set?: Overrides;
}

const studySchema = section(studyKeys);
const isScenarioKey = (key: string): boolean => Object.hasOwn(scenarioKeys, key);
const isStudyKey = (key: string): boolean => Object.hasOwn(studyKeys, key);

type Output = z.output<typeof studySchema>["output"];

/** A scenario with what the study's `output` asks of it. */
function withOutput(
  scenario: UnnamedScenario,
  index: number,
  output: Output | undefined,
  found: Finding[],
): Reading["scenario"] {
  const rows = totalSteps(scenario) * scenario.hedge.rebalance.length;
  const room = Math.floor(LIMITS.tracedRows / rows);
  const usual = index < DEFAULT_TRACE.scenarios ? Math.min(DEFAULT_TRACE.paths, room) : 0;
  const tracedPaths = Math.min(output?.tracedPaths ?? usual, scenario.paths);
  if (tracedPaths > room) {
    const message = `must be at most ${room} on this grid (got ${output?.tracedPaths})`;
    found.push({ key: "output.tracedPaths", message });
  }
  const profile =
    output?.profile === undefined ? undefined : profileMarks(output.profile, scenario, found);
  return { tracedPaths, ...scenario, profile };
}

function tooManyPeriods({ axes, size }: Grid): Finding {
  const key = axes.length > 0 ? "sweep" : size > 1 ? "cases" : "swaps";
  return { key, message: `must give at most ${LIMITS.studyPeriods} periods in all` };
}

/** The grid's sound scenarios, in order. A large one is left half read once it is sure to be refused. */
function readVariants(
  base: Mapping,
  grid: Grid,
  output: Output | undefined,
  problems: Collector,
): (Reading & Pick<Remarks, "warnings">)[] {
  const counted = countPeriods(base, grid);
  if (counted > LIMITS.studyPeriods) {
    problems.add([tooManyPeriods(grid)]);
    return [];
  }
  const patience = SEARCHED_PERIODS / (PERIODS_PER_SCENARIO + counted / grid.size);
  const read = new Array<(Reading & Pick<Remarks, "warnings">) | undefined>(grid.size);
  let [tried, periods] = [0, 0];
  for (const index of likeliestFaultsFirst(grid)) {
    if (problems.isFull || (++tried > patience && !problems.isEmpty)) break;
    const variant = variantAt(grid, index);
    const changes = [...variant.overrides, ...variant.swept];
    const remarks: Remarks = { problems: [], warnings: [] };
    const keys = withChanges(base, changes);
    checkFiles(keys, (key) => problems.fileAt(key, changes), remarks);
    const bare = remarks.problems.length === 0 ? readScenario(keys, remarks) : undefined;
    if (bare) {
      const scenario = withOutput(bare, index, output, remarks.problems);
      read[index] = { variant, scenario, warnings: remarks.warnings };
      periods += scenario.swaps.reduce((sum, { dates }) => sum + dates.length - 1, 0);
    }
    problems.add(remarks.problems, changes);
    if (periods > LIMITS.studyPeriods) problems.add([tooManyPeriods(grid)]);
  }
  return read.filter((reading) => reading !== undefined);
}

/** The default of `hedge.futures` depends on `asOf`, so it stays open if only some scenarios have that. */
function withDefaults(base: Mapping, scenarios: readonly Scenario[]): Mapping {
  const filled = settingsSchema.safeParse(base).data;
  if (!filled) return base;
  const isSettled =
    valueAt(base, ["hedge", "futures"]) !== undefined ||
    scenarios.every(({ settings }) => !settings.asOf === !filled.asOf);
  return isSettled ? filled : { ...filled, hedge: { ...filled.hedge, futures: undefined } };
}

/** Validates a document and expands it. One InputError reports every problem in it. */
export function readStudy(document: ScenarioDocument, { set = {} }: ScenarioOptions = {}): Study {
  const plain = normalise(document);
  const setKeys = Object.keys(set).filter((key) => set[key] !== undefined);
  const written = setKeys.length > 0 ? normalise(applyOverrides(plain, set)) : plain;
  const problems = new Collector(document, set);

  const header = studySchema.safeParse(pick(written, isStudyKey));
  const found = findings(header.error?.issues ?? [], written);
  // A newer version may have keys of its own, which are not mistakes.
  problems.add(found.filter(({ key }) => key === "version"));
  if (!problems.isEmpty) throw new InputError(problems.problems);
  const allKeys = [...Object.keys(studyKeys), ...Object.keys(scenarioKeys)].slice(1);
  for (const key of Object.keys(written)) {
    if (isStudyKey(key) || isScenarioKey(key) || problems.isFull) continue;
    problems.add([{ key, message: unknownKey(key, allKeys) }]);
  }

  const base = pick(written, isScenarioKey);
  const mappingAt = (key: string): Mapping => (isMapping(written[key]) ? written[key] : {});
  const grid = readGrid(mappingAt("cases"), mappingAt("sweep"), found);
  problems.add(found);
  const read = grid ? readVariants(base, grid, header.data?.output, problems) : [];
  const twins: Finding[] = [];
  const scenarios =
    header.data && read.length > 0 ? nameScenarios(read, header.data.name, twins) : [];
  problems.add(twins);
  if (!header.data || !problems.isEmpty) throw new InputError(problems.problems);

  const original = { model: modelSchema.safeParse(plain.model).data };
  const warnings = new Collector(document, set);
  for (const { variant, scenario, warnings: own } of read) {
    warnings.add(own, [...variant.overrides, ...variant.swept]);
    warnings.add(movedLongRunMeans(scenario.settings, original), variant.overrides);
  }

  const { version, name, output, report, cases, sweep } = header.data;
  const complete = {
    version,
    name,
    ...withDefaults(base, scenarios),
    output,
    report,
    cases,
    sweep,
  };
  return {
    name,
    scenarios,
    sweptKeys: Object.keys(scenarios[0]!.swept),
    writesErrors: output.errors,
    report,
    document: JSON.parse(JSON.stringify(complete)) as ScenarioDocument,
    warnings: [...warnings.fileWarnings, ...warnings.problems.map(describeProblem)],
  };
}
