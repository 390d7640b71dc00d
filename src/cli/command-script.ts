import { readFileSync } from "node:fs";
import { Script } from "node:vm";
import { packageFile } from "../store/package.js";

export const COMMAND_FILE = packageFile("dist/bin/command.js");
export const BYTECODE_FILE = packageFile("dist/bin/command.bytecode");

/** V8 ignores bytecode from another version of itself, and compiles the source as usual. */
export function commandScript(bytecode?: Buffer): Script {
  return new Script(readFileSync(COMMAND_FILE, "utf8"), {
    // Not the full path, which would travel inside the bytecode.
    filename: "hedgelab/dist/bin/command.js",
    cachedData: bytecode,
  });
}
