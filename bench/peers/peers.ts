import { execFile } from "node:child_process";
import { mkdir, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { coefficientTables, type PeerJob } from "./coefficients.js";
import { zigguratEdges } from "./ziggurat.js";

export interface PeerRun {
  /** The simulation alone: no start-up, reading of tables, compilation or statistics. */
  seconds: number;
  /** The paths asked for, rounded up to a whole number of the peer's vectors or blocks. */
  paths: number;
  variance: { H0: number; Hd: number; Hdf: number };
  varianceStdErr: { H0: number; Hd: number; Hdf: number };
  /** Of both currencies on a mean path, from a peer that counts contracts. */
  turnover?: number;
  trades?: number;
}

export interface Peer {
  name: "NumPy" | "Numba" | "plain C++" | "vectorised C++" | "Numba, factor job";
  run(paths: number, seed: number): Promise<PeerRun>;
}

type Command = [program: string, ...args: string[]];

interface Recipe {
  /** The peer is skipped, for the reason `missing`, if this command fails. */
  probe: Command;
  missing: string;
  build?: Command;
  /** Takes the tables' folder, the paths and the seed, and prints a `PeerRun` as JSON. */
  start: Command;
}

const PLAIN_FLAGS = ["-O3", "-march=native"];
const VECTORISED_FLAGS = [
  ...["-Ofast", "-march=native", "-fopenmp-simd"],
  ...(process.arch === "x64" ? ["-mprefer-vector-width=512"] : []),
];

const source = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

async function execute([program, ...args]: Command, folder: string): Promise<string> {
  const env = {
    ...process.env,
    // BLAS picks its own kernels for this processor, and keeps to one thread.
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    OPENBLAS_NUM_THREADS: "1",
    MKL_NUM_THREADS: "1",
    VECLIB_MAXIMUM_THREADS: "1",
    OMP_NUM_THREADS: "1",
    NUMBA_NUM_THREADS: "1",
    NUMBA_CACHE_DIR: folder,
  };
  return (await promisify(execFile)(program, args, { env })).stdout;
}

function pythonRecipe(module: string, stem = module): Recipe {
  const python = process.env.PYTHON ?? "python3";
  return {
    probe: [python, "-c", `import ${module}`],
    missing: `${python} cannot import ${module}: install bench/peers/requirements.txt, or set PYTHON`,
    start: [python, source(`${stem}_peer.py`)],
  };
}

function cppRecipe(stem: string, flags: string[], folder: string): Recipe {
  const compiler = process.env.CXX ?? "c++";
  const program = join(folder, stem);
  return {
    probe: [compiler, "--version"],
    missing: `${compiler} does not run: install a C++ compiler, or set CXX`,
    build: [compiler, "-std=c++17", ...flags, source(`${stem}.cpp`), "-o", program],
    start: [program],
  };
}

const RECIPES: Record<Peer["name"], (folder: string) => Recipe> = {
  NumPy: () => pythonRecipe("numpy"),
  Numba: () => pythonRecipe("numba"),
  "plain C++": (folder) => cppRecipe("plain", PLAIN_FLAGS, folder),
  "vectorised C++": (folder) => cppRecipe("vectorised", VECTORISED_FLAGS, folder),
  "Numba, factor job": () => pythonRecipe("numba", "numba_factors"),
};

/**
 * Writes the jobs to `scratchDir` and builds the peer there, or says what this machine lacks.
 * The headline job goes as tables. The factor job goes as its scenario, from which its peer makes them.
 */
export async function preparePeer(
  name: Peer["name"],
  jobs: { headline: PeerJob; factors: object },
  scratchDir: string,
): Promise<Peer | { missing: string }> {
  const folder = resolve(scratchDir);
  const { probe, missing, build, start } = RECIPES[name](folder);
  try {
    await execute(probe, folder);
  } catch {
    return { missing };
  }
  const tables = { ...coefficientTables(jobs.headline), ziggurat: zigguratEdges() };
  await mkdir(folder, { recursive: true });
  for (const [table, values] of Object.entries(tables)) {
    await writeFile(join(folder, `${table}.f64`), Float64Array.from(values));
  }
  await writeFile(join(folder, "factors.json"), JSON.stringify(jobs.factors));
  if (build) await execute(build, folder);
  return {
    name,
    run: async (paths, seed) =>
      JSON.parse(await execute([...start, folder, String(paths), String(seed)], folder)) as PeerRun,
  };
}
