import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BIN, start } from "../support/command.js";

const SCRIPT = new URL("../../dist/cli/command-script.js", import.meta.url);
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

/** Whether a fresh Node with these flags takes the build's bytecode. */
async function acceptsBytecode(...flags) {
  const program = `
    import { readFileSync } from "node:fs";
    import { BYTECODE_FILE, commandScript } from "${SCRIPT}";
    console.log(!commandScript(readFileSync(BYTECODE_FILE)).cachedDataRejected);`;
  const { stdout } = await start(process.execPath, [...flags, "--input-type=module", "-e", program])
    .done;
  return JSON.parse(stdout);
}

describe("the command's stored bytecode", () => {
  it("suits the Node that built it", async () => {
    expect(await acceptsBytecode()).toBe(true);
  });

  it("is done without, silently, by an engine that it does not suit", async () => {
    expect(await acceptsBytecode("--no-opt")).toBe(false);
    expect(await start(process.execPath, ["--no-opt", BIN, "--version"]).done).toEqual({
      code: 0,
      stdout: `${version}\n`,
      stderr: "",
    });
  });
});
