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
}

export interface Peer {
  name: "NumPy" | "Numba" | "plain C++" | "vectorised C++";
  run(paths: number, seed: number): Promise<PeerRun>;
}

type Command = [program: string, ...args: string[]];

interface Recipe {
  name: Peer["name"];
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

async function execute([program, ...args]: Command): Promise<string> {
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
  };
  return (await promisify(execFile)(program, args, { env })).stdout;
}

function pythonRecipe(name: Peer["name"], module: string): Recipe {
  const python = process.env.PYTHON ?? "python3";
  return {
    name,
    probe: [python, "-c", `import ${module}`],
    missing: `${python} cannot import ${module}: install bench/peers/requirements.txt, or set PYTHON`,
    start: [python, source(`${module}_peer.py`)],
  };
}

function cppRecipe(name: Peer["name"], stem: string, flags: string[], folder: string): Recipe {
  const compiler = process.env.CXX ?? "c++";
  const program = join(folder, stem);
  return {
    name,
    probe: [compiler, "--version"],
    missing: `${compiler} does not run: install a C++ compiler, or set CXX`,
    build: [compiler, "-std=c++17", ...flags, source(`${stem}.cpp`), "-o", program],
    start: [program],
  };
}

/** Writes the job's tables to `scratchDir` and builds there every peer that this machine can run. */
export async function preparePeers(
  job: PeerJob,
  scratchDir: string,
): Promise<{ peers: Peer[]; skipped: { name: string; reason: string }[] }> {
  const folder = resolve(scratchDir);
  const tables = { ...coefficientTables(job), ziggurat: zigguratEdges() };
  await mkdir(folder, { recursive: true });
  for (const [name, values] of Object.entries(tables)) {
    await writeFile(join(folder, `${name}.f64`), Float64Array.from(values));
  }

  const peers: Peer[] = [];
  const skipped = [];
  for (const { name, probe, missing, build, start } of [
    pythonRecipe("NumPy", "numpy"),
    pythonRecipe("Numba", "numba"),
    cppRecipe("plain C++", "plain", PLAIN_FLAGS, folder),
    cppRecipe("vectorised C++", "vectorised", VECTORISED_FLAGS, folder),
  ]) {
    try {
      await execute(probe);
    } catch {
      skipped.push({ name, reason: missing });
      continue;
    }
    if (build) await execute(build);
    peers.push({
      name,
      run: async (paths, seed) =>
        JSON.parse(await execute([...start, folder, String(paths), String(seed)])) as PeerRun,
    });
  }
  return { peers, skipped };
}
