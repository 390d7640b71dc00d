import { describeProblem, InputError } from "../base/errors.js";
import { totalSteps } from "../compiler/grid.js";
import { Collector } from "./collector.js";
import { movedLongRunMeans } from "./doubts.js";
import { section } from "./fields.js";
import { type Finding, findings, unknownKey } from "./findings.js";
import { isMapping, type Mapping, override, pick, valueAt } from "./keys.js";
import { LIMITS } from "./limits.js";
import { modelSchema } from "./model-schema.js";
import { normalise } from "./normalise.js";
import { applyOverrides, type Overrides } from "./overrides.js";
import type { Remarks } from "./resolve.js";
import { readScenario, type Scenario, type SweptValue, type UnnamedScenario } from "./scenario.js";
import {
  type ReportSettings,
  type ScenarioDocument,
  scenarioKeys,
  settingsSchema,
  studyKeys,
} from "./schema.js";
import { type Variant, variants } from "./variants.js";

const DEFAULT_TRACE = { paths: 3, scenarios: 10 };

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

/** Each swept key's values as the scenarios read them, in one type per key. */
function sweptValues(read: readonly [Variant, UnnamedScenario][]): Record<string, SweptValue>[] {
  const columns = read[0]![0].swept.map(({ key }, axis) => {
    const values = read.map(([{ swept }, { settings }]) => {
      const written = swept[axis]!.value;
      return isMapping(written) ? written : (valueAt(settings, key.split(".")) ?? written);
    });
    const type = typeof values[0];
    const isPlain = type !== "object" && values.every((value) => typeof value === type);
    const asText = (value: unknown): string =>
      typeof value === "string" ? value : JSON.stringify(value);
    return [key, (isPlain ? values : values.map(asText)) as SweptValue[]] as const;
  });
  return read.map((_, index) =>
    Object.fromEntries(columns.map(([key, values]) => [key, values[index]!])),
  );
}

function nameScenarios(
  read: readonly [Variant, UnnamedScenario][],
  studyName: string,
  tracedPaths: number | undefined,
  found: Finding[],
): Scenario[] {
  const names = new Set<string>();
  return sweptValues(read).map((swept, index) => {
    const [variant, scenario] = read[index]!;
    const parts = Object.entries(swept).map(([key, value]) => `${key}=${value}`);
    const name =
      [...(variant.case === null ? [] : [variant.case]), ...parts].join(", ") || studyName;
    if (names.has(name)) found.push({ key: "sweep", message: `gives the scenario ${name} twice` });
    names.add(name);

    const steps = totalSteps(scenario);
    const room = Math.floor(LIMITS.tracedRows / (steps * scenario.hedge.rebalance.length));
    const usual = index < DEFAULT_TRACE.scenarios ? Math.min(DEFAULT_TRACE.paths, room) : 0;
    const traced = Math.min(tracedPaths ?? usual, scenario.paths);
    if (traced > room) {
      const message = `must be at most ${room} on this grid (got ${tracedPaths})`;
      found.push({ key: "output.tracedPaths", message });
    }
    return { ...scenario, name, case: variant.case, swept, tracedPaths: traced };
  });
}

/** Validates a document and expands it. One InputError reports every problem in it. */
export function readStudy(document: ScenarioDocument, { set = {} }: ScenarioOptions = {}): Study {
  const plain = normalise(document);
  const written = normalise(applyOverrides(plain, set));
  const original = { model: modelSchema.safeParse(plain.model).data };
  const setKeys = Object.keys(set).filter((key) => set[key] !== undefined);
  const problems = new Collector(document, setKeys);
  const warnings = new Collector(document, setKeys);

  const header = studySchema.safeParse(pick(written, isStudyKey));
  const found = findings(header.error?.issues ?? [], written);
  // A newer version may have keys of its own, which are not mistakes.
  problems.add(found.filter(({ key }) => key === "version"));
  if (problems.problems.length > 0) throw new InputError(problems.problems);
  const allKeys = [...Object.keys(studyKeys), ...Object.keys(scenarioKeys)].slice(1);
  for (const key of Object.keys(written).filter(
    (name) => !isStudyKey(name) && !isScenarioKey(name),
  )) {
    found.push({ key, message: unknownKey(key, allKeys) });
  }

  const base = pick(written, isScenarioKey);
  const mappingAt = (key: string): Mapping => (isMapping(written[key]) ? written[key] : {});
  const read: [Variant, UnnamedScenario][] = [];
  let periods = 0;
  for (const variant of variants(mappingAt("cases"), mappingAt("sweep"), found)) {
    const changes = [...variant.overrides, ...variant.swept];
    const keys = changes.reduce<unknown>(
      (sofar, { key, value }) => override(sofar, key.split("."), value),
      base,
    );
    const remarks: Remarks = { problems: [], warnings: [] };
    const scenario = readScenario(keys, remarks);
    problems.add(remarks.problems, changes);
    warnings.add(remarks.warnings, changes);
    if (scenario) {
      read.push([variant, scenario]);
      warnings.add(movedLongRunMeans(scenario.settings, original), variant.overrides);
    }
    periods += scenario?.swaps.reduce((sum, { dates }) => sum + dates.length - 1, 0) ?? 0;
    if (periods > LIMITS.studyPeriods) {
      found.push({
        key: "sweep",
        message: `must give at most ${LIMITS.studyPeriods} periods in all`,
      });
    }
    if (problems.isFull || periods > LIMITS.studyPeriods) break;
  }

  const scenarios =
    header.data && read.length > 0
      ? nameScenarios(read, header.data.name, header.data.output.tracedPaths, found)
      : [];
  problems.add(found);
  if (!header.data || problems.problems.length > 0) throw new InputError(problems.problems);

  const { version, name, output, report, cases, sweep } = header.data;
  const filled = settingsSchema.safeParse(base).data ?? base;
  const complete = { version, name, ...filled, output, report, cases, sweep };
  return {
    name,
    scenarios,
    sweptKeys: Object.keys(scenarios[0]!.swept),
    writesErrors: output.errors,
    report,
    document: JSON.parse(JSON.stringify(complete)) as ScenarioDocument,
    warnings: warnings.problems.map(describeProblem),
  };
}
