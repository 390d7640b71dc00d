// The bundles of the build. Each carries the licences of the packages inside it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";

const COMMON = { bundle: true, metafile: true, legalComments: "none", logLevel: "warning" };

function licences({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /^(licen[cs]e|notice)/i.test(name))
        .map(
          (name) =>
            `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(join(folder, name))}`,
        ),
    )
    .join("\n\n");
}

/** The report's script, with Observable Plot inside it. */
export async function bundleReport() {
  const entryPoints = ["dist/report/browser/main.js"];
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints,
    minify: true,
    write: false,
  });
  writeFileSync("dist/report/page.js", `${outputFiles[0].text}/*\n${licences(metafile)}*/\n`);
  rmSync("dist/report/browser", { recursive: true });
}

/** The bytecode of every function, where V8 would compile each only when it is first called. */
function compileWhole(compile) {
  setFlagsFromString("--no-lazy");
  const script = compile();
  // Bytecode is accepted only under the flags that were in force when it was stored.
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** The command. Finding and compiling hundreds of modules takes Node longer than running them. */
export async function bundleCommand() {
  const { BYTECODE_FILE, COMMAND_FILE, commandScript } =
    await import("../dist/cli/command-script.js");
  const { metafile } = await build({
    ...COMMON,
    entryPoints: ["dist/cli/main.js"],
    outfile: COMMAND_FILE,
    platform: "node",
    // These load files of their own at run time, or are needed by one command only.
    external: ["piscina", "bullmq", "ioredis", "read-excel-file"],
    // A script has neither import() nor import.meta, so the launcher hands it what it needs.
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "launcherUrl" },
    banner: { js: "(function (require, launcherUrl) {" },
    footer: { js: "})" },
  });
  writeFileSync(BYTECODE_FILE, compileWhole(commandScript));
  writeFileSync("dist/bin/LICENCES.txt", licences(metafile));
  // CommonJS, which starts sooner than the loader of ES modules does.
  writeFileSync("dist/bin/package.json", '{ "type": "commonjs" }\n');
  await build({
    ...COMMON,
    entryPoints: ["dist/cli/launch.js"],
    outfile: "dist/bin/hedgelab.js",
    platform: "node",
    define: { "import.meta.url": "launcherUrl" },
    banner: { js: 'const launcherUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
}

/** CommonJS, because Node 20 crashes if a thread is stopped while piscina requires an ES module. */
export async function bundleThread() {
  await build({
    ...COMMON,
    entryPoints: ["dist/runner/thread.js"],
    outfile: "dist/bin/thread.cjs",
    format: "cjs",
    // For a browser, seedrandom does without node:crypto, which is slow to load and only makes up seeds.
    platform: "browser",
    external: ["node:*"],
  });
}
