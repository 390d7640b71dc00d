// Installs the dependencies if they are missing, then builds dist/ if a source has changed.
// Plain JavaScript on Node's own modules, because it runs before anything is installed.
import { execSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

process.chdir(join(import.meta.dirname, ".."));
// Standard output belongs to the command that follows the build.
const stdio = ["ignore", process.stderr, process.stderr];
const RECIPES = [
  "asconfig.json",
  "tsconfig.json",
  "package.json",
  "scripts/build.js",
  "scripts/bundle.js",
  "scripts/unroll.js",
];
const STAMP = "dist/.sources";

async function node(...args) {
  const [code] = await once(spawn(process.execPath, args, { stdio }), "close");
  if (code !== 0) throw new Error(`node ${args.join(" ")} failed`);
}

function hashOfSources() {
  const sources = ["src", "assembly"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => file.endsWith(".ts"));
  const hash = createHash("sha256");
  for (const file of [...sources.sort(), ...RECIPES]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

if (!existsSync("node_modules/assemblyscript")) {
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio });
}

const sources = hashOfSources();
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== sources) {
  rmSync("dist", { recursive: true, force: true });
  const kernel = node(
    "node_modules/assemblyscript/bin/asc.js",
    "assembly/index.ts",
    "--target",
    "release",
    "--transform",
    "./scripts/unroll.js",
  );
  await Promise.all([kernel, node("node_modules/typescript/bin/tsc", "-p", "tsconfig.json")]);
  const { bundleCommand, bundleReport, bundleThread } = await import("./bundle.js");
  await Promise.all([bundleCommand(), bundleReport(), bundleThread()]);
  const { scenarioJsonSchema } = await import("../dist/scenario/json-schema.js");
  writeFileSync("dist/scenario.schema.json", JSON.stringify(scenarioJsonSchema(), null, 2));
  chmodSync("dist/bin/hedgelab.js", 0o755);
  writeFileSync(STAMP, sources);
}
