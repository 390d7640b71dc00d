import { readFileSync } from "node:fs";
import { packageFile } from "../store/package.js";

let compiled: WebAssembly.Module | undefined;

/** Compiled once, and shared with every thread. */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= new WebAssembly.Module(readFileSync(packageFile("dist/kernel.wasm"))));
}
