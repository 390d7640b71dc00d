// Runs the samples of the README and docs/, then the notebook, in a folder where the package is
// installed. A block after an HTML comment that begins "needs" is left out.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { parse } from "yaml";
import { price } from "../dist/index.js";

const [installed] = process.argv.slice(2);
const PATH = [join(installed, "node_modules", ".bin"), process.env.PATH].join(delimiter);
const starter = parse(readFileSync("scenarios/baseline.yaml", "utf8"));
const BLOCK = /(<!-- needs[^\n]*\n\n)?^```(sh|js|python|yaml)\n(.*?)^```/gms;

function workspace() {
  const cwd = mkdtempSync(join(installed, "page-"));
  cpSync("scenarios", join(cwd, "scenarios"), { recursive: true });
  const options = { cwd, env: { ...process.env, PATH }, stdio: ["ignore", "ignore", "inherit"] };
  return { cwd, execute: (program, ...args) => execFileSync(program, args, options) };
}

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
for (const page of pages) {
  const { cwd, execute } = workspace();
  const runners = {
    sh: (code) => execute("bash", "-euc", code),
    python: (code) => execute("python", "-c", code),
    js(code) {
      writeFileSync(join(cwd, "sample.js"), code);
      execute("node", "sample.js");
    },
    // A fragment is tried as overrides of the starter scenario.
    yaml: (code) => price(starter, { set: parse(code, { merge: true }) }),
  };
  const blocks = [...readFileSync(page, "utf8").matchAll(BLOCK)].filter(([, needs]) => !needs);
  for (const [, , language, code] of blocks) runners[language](code);
  console.log(`${page}: ${blocks.length} samples ran`);
}

const { cwd, execute } = workspace();
cpSync(resolve("docs/results.ipynb"), join(cwd, "results.ipynb"));
execute("hedgelab", "run", "scenarios/baseline.yaml");
execute("jupyter", "execute", "results.ipynb");
console.log("docs/results.ipynb ran");
