import { parseEvents, YAMLException } from "js-yaml";
import stripJsonComments from "strip-json-comments";
import { InputError, type Problem } from "../base/errors.js";
import { decodeStrictly, utf16Encoding } from "../base/unicode.js";
import { isMapping, type Mapping } from "./keys.js";
import { LIMITS, TOO_DEEP } from "./limits.js";
import { rememberOrigins } from "./origins.js";
import type { ScenarioDocument } from "./schema.js";
import { YamlValue } from "./yaml-value.js";

const MARKDOWN_FENCE = /^```\w* *$/gm;
const LOOKS_LIKE_JSON = /^\s*(\{|\/\/|\/\*)/;

function decode(bytes: Uint8Array, source: string): string {
  const text = decodeStrictly(bytes, utf16Encoding(bytes) ?? "utf-8");
  if (text !== undefined && !text.includes("\0")) return text;
  // A legacy code page is harmless where it touches only comments.
  const lines = new TextDecoder().decode(bytes).split("\n");
  const garbled = lines.findIndex((line) =>
    /[\0\ufffd]/.test(line.replace(/(^|\s)(#|\/\/)[^\0]*/, "")),
  );
  if (garbled < 0) return lines.join("\n");
  throw new InputError({
    source,
    line: garbled + 1,
    message: "is not UTF-8 text; save it as UTF-8",
  });
}

/** People close a bracket under its key and align values with tabs, and the parser takes neither. */
function asStrictYaml(text: string): string {
  const indented = text.replace(/\n *(?=[\]}])/g, "$& ");
  return text.includes("\t")
    ? indented.replace(/\S.*/g, (rest) => rest.replaceAll("\t", " "))
    : indented;
}

function syntaxProblem({ reason, mark }: YAMLException, text: string): Problem {
  const line = (mark?.line ?? 0) + 1;
  if (reason.includes("maxDepth")) return { line, message: TOO_DEEP };
  // One tab can surface as all sorts of errors, on other lines than its own.
  const tab = text.split("\n").findIndex((each) => /^ *\t[ \t]*[^\s#]/.test(each));
  if (tab >= 0) return { line: tab + 1, message: "is indented with a tab; YAML needs spaces" };
  return { line, message: `is not valid YAML or JSON: ${reason}` };
}

/** The value of some YAML or JSON text, and the line of each dotted key. */
export function parseText(
  raw: string,
  source: string,
): { value: unknown; lines: Map<string, number> } {
  const clean = raw
    .replaceAll("\ufeff", "")
    .replace(/\r\n?/g, "\n")
    .replaceAll("\u00a0", " ")
    .replace(MARKDOWN_FENCE, "");
  const text = LOOKS_LIKE_JSON.test(clean)
    ? stripJsonComments(clean).replaceAll("\t", " ")
    : asStrictYaml(clean);
  try {
    const events = parseEvents(text, { maxDepth: LIMITS.nesting + 1 });
    if (events.length === 0) return { value: null, lines: new Map() };
    const reader = new YamlValue(text, events, source);
    return { value: reader.read(), lines: reader.lines };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    throw new InputError({ source, ...syntaxProblem(error, text) });
  }
}

/**
 * The document in a scenario file, or in a run's run.json. It is not validated yet, but problems
 * found in it later name this file and their line.
 */
export function parseScenarioFile(
  bytes: Uint8Array,
  source: string,
  defaultName: string,
): ScenarioDocument {
  if (bytes.length > LIMITS.fileBytes) {
    throw new InputError({ source, message: `is over the limit of ${LIMITS.fileBytes} bytes` });
  }
  const { value, lines } = parseText(decode(bytes, source), source);
  if (!isMapping(value)) {
    const message = "holds no scenario; `hedgelab init` writes one to start from";
    throw new InputError({ source, line: 1, message });
  }
  let document: Mapping = value;
  if ("formatVersion" in value && isMapping(value.scenario)) {
    document = value.scenario;
    for (const [key, line] of [...lines]) lines.set(key.replace(/^scenario\./, ""), line);
  }
  const named = { name: defaultName, ...document } as ScenarioDocument;
  return rememberOrigins(named, { source, lines });
}
