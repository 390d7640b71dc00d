// The bundles of the build. Each carries the licences of the packages inside it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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

/**
 * The command. Finding and compiling hundreds of modules takes Node longer than running them, so
 * they are joined into a few chunks, which a command loads as it needs them.
 */
export async function bundleCommand() {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: { hedgelab: "dist/cli/main.js" },
    outdir: "dist/bin",
    platform: "node",
    format: "esm",
    splitting: true,
    // These load files of their own at run time, or are needed by one command only.
    external: ["piscina", "bullmq", "ioredis", "read-excel-file"],
    // The CommonJS packages among them require Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
  writeFileSync("dist/bin/LICENCES.txt", licences(metafile));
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
