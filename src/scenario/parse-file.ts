import stripJsonComments from "strip-json-comments";
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type YAMLError } from "yaml";
import { InputError, type Problem } from "../base/errors.js";
import { decodeStrictly, utf16Encoding } from "../base/unicode.js";
import { isMapping, type Mapping } from "./keys.js";
import { LIMITS } from "./limits.js";
import { rememberOrigins } from "./origins.js";
import type { ScenarioDocument } from "./schema.js";

const MAX_SYNTAX_PROBLEMS = 5;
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

function explain({ code, message }: YAMLError): string {
  if (code === "MULTIPLE_DOCS")
    return "starts a second document; use `cases` for several scenarios";
  if (code === "RESOURCE_EXHAUSTION") return `is nested more than ${LIMITS.nesting} levels deep`;
  return `is not valid YAML or JSON: ${message}`;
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
  const isJson = LOOKS_LIKE_JSON.test(clean);
  const text = isJson ? stripJsonComments(clean).replaceAll("\t", " ") : clean;
  const lineCounter = new LineCounter();
  const options = { lineCounter, prettyErrors: false, uniqueKeys: false, merge: true } as const;
  const document = parseDocument(text, { ...options, logLevel: "error", stringKeys: true });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const problems: Problem[] = [...document.errors, ...document.warnings]
    .slice(0, MAX_SYNTAX_PROBLEMS)
    .map((error) => ({ source, line: lineAt(error.pos[0]), message: explain(error) }));
  // One tab can surface as all sorts of errors, on other lines than its own.
  const tab = problems.length > 0 ? text.search(/^ *\t[ \t]*[^\s#]/m) : -1;
  if (tab >= 0)
    throw new InputError({
      source,
      line: lineAt(tab),
      message: "is indented with a tab; YAML needs spaces",
    });
  if (problems.length > 0) throw new InputError(problems);

  const lines = new Map<string, number>();
  const visit = (node: unknown, prefix: string, depth: number): void => {
    if (depth > LIMITS.nesting || !(isMap(node) || isSeq(node))) return;
    const entries = isMap(node)
      ? node.items.map(({ key, value }) => [isScalar(key) ? key.source : "", key, value] as const)
      : node.items.map((item, index) => [index, item, item] as const);
    for (const [name, anchor, value] of entries) {
      const key = `${prefix}${name}`;
      const line = lineAt((isNode(anchor) && anchor.range?.[0]) || 0);
      const first = lines.get(key);
      if (first === undefined) {
        lines.set(key, line);
        visit(value, `${key}.`, depth + 1);
      } else
        problems.push({ source, line, key, message: `is given twice, first on line ${first}` });
    }
  };
  visit(document.contents, "", 0);
  if (problems.length > 0) throw new InputError(problems);
  try {
    return { value: document.toJS({ maxAliasCount: LIMITS.aliases }), lines };
  } catch (error) {
    const { message } = error as Error;
    const excessive = `has aliases that expand more than ${LIMITS.aliases} times`;
    throw new InputError({ source, message: /excessive/i.test(message) ? excessive : message });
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
