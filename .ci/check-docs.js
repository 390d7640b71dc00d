// Runs the samples of the README and docs/, then the notebook, in a folder where the package is
// installed. A `text` block right after a sample is what that sample must print, where a line "…"
// stands for any lines. An HTML comment before a block may say that it is "saved as" a file, or that it
// "needs" the checkout or the real files, in which case .ci/run has its commands. Slurm has a stand-in, and Redis is real.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join, resolve } from "node:path";
import { parse } from "yaml";
import { price } from "../dist/index.js";

const [installed, ...only] = process.argv.slice(2);
const PATH = [
  join(installed, "node_modules", ".bin"),
  resolve(".ci/stand-ins"),
  process.env.PATH,
].join(delimiter);
const starter = parse(readFileSync("scenarios/baseline.yaml", "utf8"));
const BLOCK =
  /(?:<!-- ([^\n]*) -->\n\n)?^```(sh|js|ts|python|yaml)\n(.*?)^```(?:\n\n```text\n(.*?)^```)?/gms;

/** The URL of a Redis of our own, which stops when this script does. */
async function startRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const server = spawn("redis-server", ["--port", port, "--bind", "127.0.0.1", "--save", ""], {
    stdio: "ignore",
  });
  server.unref();
  process.on("exit", () => server.kill());
  return `redis://127.0.0.1:${port}`;
}
const redis = await startRedis();

function workspace() {
  const cwd = mkdtempSync(join(installed, "page-"));
  cpSync("scenarios", join(cwd, "scenarios"), { recursive: true });
  const env = { ...process.env, PATH, NO_COLOR: "1" };
  const options = { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  return { cwd, execute: (program, ...args) => execFileSync(program, args, options) };
}

/** Each run of shown lines must be among the printed ones, whole and in order. */
function checkPrinted(page, shown, printed) {
  const lines = (text) => `\n${text.replace(/ +$/gm, "").replace(/^\n+|\n+$/g, "")}\n`;
  let from = 0;
  for (const run of shown.split(/^…\n/m).filter((part) => part.trim())) {
    from = lines(printed).indexOf(lines(run), from);
    if (from < 0) throw new Error(`${page} shows\n${run}\nbut the sample prints\n${printed}`);
  }
}

const NOTEBOOK = "docs/results.ipynb";
const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].filter(
  (page) => only.length === 0 || only.includes(page),
);
for (const page of pages.filter((name) => name.endsWith(".md"))) {
  const { cwd, execute } = workspace();
  const runners = {
    sh: (code) =>
      execute("bash", "-euc", `exec 2>&1\n${code.replace("redis://localhost:6379", redis)}`),
    python: (code) => execute("python", "-c", code),
    js(code) {
      writeFileSync(join(cwd, "sample.js"), code);
      return execute("node", "sample.js");
    },
    // A piece of source is type-checked beside the allocations' types.
    ts(code) {
      const types = resolve("dist/hedging/allocation.js");
      const header = `import { type Allocation, sensitivity, type Setting } from "${types}";\n`;
      writeFileSync(join(cwd, "sample.ts"), header + code);
      execute("tsc", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "sample.ts");
    },
    // A fragment is tried as overrides of the starter scenario.
    yaml: (code) => void price(starter, { set: parse(code, { merge: true }) }),
  };
  const blocks = [...readFileSync(page, "utf8").matchAll(BLOCK)];
  for (const [, remark = "", language, code, shown] of blocks) {
    if (remark.startsWith("saved as ")) writeFileSync(join(cwd, remark.split(" ").at(-1)), code);
    if (remark.startsWith("saved as ") || remark.startsWith("needs ")) continue;
    const printed = runners[language](code);
    if (shown && printed !== undefined) checkPrinted(page, shown, printed);
  }
  console.log(`${page}: ${blocks.length} samples`);
}

if (pages.includes(NOTEBOOK)) {
  const { cwd, execute } = workspace();
  cpSync(resolve(NOTEBOOK), join(cwd, "results.ipynb"));
  execute("hedgelab", "run", "scenarios/baseline.yaml");
  execute("jupyter", "execute", "results.ipynb");
  console.log(`${NOTEBOOK} ran`);
}
