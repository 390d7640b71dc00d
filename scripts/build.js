// Installs the dependencies if they are missing, then builds dist/ if a source has changed.
// Plain JavaScript on Node's own modules, because it runs before anything is installed.
import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

process.chdir(join(import.meta.dirname, ".."));
// Standard output belongs to the command that follows the build.
const stdio = ["ignore", process.stderr, process.stderr];
const node = (...args) => execFileSync(process.execPath, args, { stdio });
const STAMP = "dist/.sources";

function hashOfSources() {
  const sources = ["src", "assembly"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => file.endsWith(".ts"));
  const hash = createHash("sha256");
  for (const file of [...sources.sort(), "asconfig.json", "tsconfig.json", "package.json"]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

/** The report's script, with Observable Plot inside it and the licences of all that it holds. */
async function bundleReportScript() {
  const { build } = await import("esbuild");
  const entryPoints = ["dist/report/browser/main.js"];
  const options = {
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    legalComments: "none",
  };
  const { outputFiles, metafile } = await build({ entryPoints, ...options });
  const packages = Object.keys(metafile.inputs).flatMap(
    (file) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  const licences = [...new Set(packages)].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.replace("node_modules/", "")}\n${readFileSync(join(folder, name))}`),
  );
  writeFileSync("dist/report/page.js", `${outputFiles[0].text}/*\n${licences.join("\n")}*/\n`);
  rmSync("dist/report/browser", { recursive: true });
}

if (!existsSync("node_modules/assemblyscript")) {
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio });
}

const sources = hashOfSources();
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== sources) {
  rmSync("dist", { recursive: true, force: true });
  node("node_modules/assemblyscript/bin/asc.js", "assembly/index.ts", "--target", "release");
  node("node_modules/typescript/bin/tsc", "-p", "tsconfig.json");
  await bundleReportScript();
  const { scenarioJsonSchema } = await import("../dist/scenario/json-schema.js");
  writeFileSync("dist/scenario.schema.json", JSON.stringify(scenarioJsonSchema(), null, 2));
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync(STAMP, sources);
}
