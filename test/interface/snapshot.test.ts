// What users' programs and notebooks depend on. A line may be added to a snapshot; none may change.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import ts from "typescript";
import { expect, it } from "vitest";
import { buildProgram } from "../../src/cli/program.js";
import { loadScenario, replay, run } from "../../src/index.js";
import { scratch } from "../support/command.js";
import { inventedHistory } from "../support/invented-history.js";
import { BASELINE } from "../support/scenarios.js";

const matches = (lines, name) =>
  expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(`snapshots/${name}.txt`);

it("exported functions and types", () => {
  const program = ts.createProgram(["dist/index.d.ts"], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const checker = program.getTypeChecker();
  const show = (type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const lines = [];
  const seen = new Set();
  const isOwn = (symbol) =>
    symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes("node_modules"));

  /** Lists an interface's properties, and then those of the interfaces that they mention. */
  const describe = (type) => {
    const parts = checker.isArrayType(type) ? checker.getTypeArguments(type) : type.types;
    for (const part of parts ?? type.aliasTypeArguments ?? []) describe(part);
    if (!type.isClassOrInterface() || !isOwn(type.symbol) || seen.has(type)) return;
    seen.add(type);
    const properties = type
      .getProperties()
      .filter((each) => !each.declarations?.length || isOwn(each));
    for (const property of properties) {
      const optional = property.flags & ts.SymbolFlags.Optional ? "?" : "";
      lines.push(
        `${type.symbol.name}.${property.name}${optional}: ${show(checker.getTypeOfSymbol(property))}`,
      );
    }
    for (const property of properties) describe(checker.getTypeOfSymbol(property));
  };

  for (const alias of checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile("dist/index.d.ts")),
  )) {
    const symbol = checker.getAliasedSymbol(alias);
    if (symbol.flags & ts.SymbolFlags.Function) {
      lines.push(
        `export function ${symbol.declarations[0]
          .getText()
          .replace(/^export declare function |\s*;$/g, "")
          .replace(/\s+/g, " ")}`,
      );
    } else {
      lines.push(`export ${symbol.flags & ts.SymbolFlags.Class ? "class" : "type"} ${alias.name}`);
      describe(checker.getDeclaredTypeOfSymbol(symbol));
    }
  }
  return matches(lines.sort(), "exports");
});

it("commands and flags, each command with an example", () => {
  const lines = buildProgram().commands.flatMap((command) => {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toContain(`Example:\n  hedgelab ${command.name()}`);
    return [command.usage(), ...command.options.map(({ flags }) => flags)].map(
      (line) => `${command.name()} ${line}`,
    );
  });
  return matches(lines, "flags");
});

it("scenario keys, as the JSON Schema offers them", () => {
  const keysOf = (schema, path) => [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => {
      const words = [inner, ...(inner.anyOf ?? [])].flatMap((each) => each.enum ?? []);
      return [`${path}${key} ${words.join("|")}`.trim(), ...keysOf(inner, `${path}${key}.`)];
    }),
    ...(schema.anyOf ?? []).flatMap((inner) => keysOf(inner, path)),
    ...(schema.additionalProperties ? keysOf(schema.additionalProperties, `${path}*.`) : []),
    ...(schema.items ? keysOf(schema.items, `${path}0.`) : []),
  ];
  return matches(keysOf(JSON.parse(readFileSync("dist/scenario.schema.json", "utf8")), ""), "keys");
});

it("files and columns", async () => {
  const study = {
    ...BASELINE,
    swap: { maturity: 0.25 },
    simulation: { paths: 5 },
    sweep: { "swap.gamma": [1] },
  };
  const folders = { run: scratch(), replay: scratch(), book: scratch() };
  await run(study, { out: folders.run });
  await replay(study, { ...inventedHistory(), out: folders.replay, to: "2024-04-05" });
  const set = { "simulation.paths": 5, "simulation.horizon": "1M" };
  await run(await loadScenario("scenarios/book.yaml"), { set, out: folders.book });
  const lines = Object.entries(folders).flatMap(([kind, folder]) =>
    readdirSync(folder).flatMap((name) => {
      const bytes = readFileSync(join(folder, name));
      if (name.endsWith(".json"))
        return Object.keys(JSON.parse(bytes)).map((key) => `${kind} ${name} ${key}`);
      if (!name.endsWith(".arrow")) return `${kind} ${name}`;
      const { fields, metadata } = tableFromIPC(bytes).schema;
      return [...fields, `metadata: ${[...metadata.keys()].join(", ")}`].map(
        (field) => `${kind} ${name} ${field}`,
      );
    }),
  );
  await matches(lines, "columns");
});
