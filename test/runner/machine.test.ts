// What a run meets on real machines: quotas, full or read-only disks, and reserved names.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { cpuQuota } from "../../src/runner/cpu-quota.js";
import { defaultFolder } from "../../src/store/result-folder.js";
import { BIN, requires, scenarioFile, scratch, start, works } from "../support/command.js";
import { BASELINE } from "../support/scenarios.js";

describe("a container's CPU quota", () => {
  const v1 = (quota) => ({
    "cpu/cpu.cfs_quota_us": `${quota}\n`,
    "cpu/cpu.cfs_period_us": "100000\n",
  });

  it.each([
    ["version 2", "0::/", { "cpu.max": "150000 100000\n" }, 1.5],
    ["version 2 without a limit", "0::/", { "cpu.max": "max 100000\n" }, Infinity],
    [
      "a tighter group above",
      "0::/pod/job",
      { "pod/cpu.max": "100000 50000\n", "pod/job/cpu.max": "800000 100000\n" },
      2,
    ],
    ["version 1, mounted at its own group", "4:cpu,cpuacct:/docker/ab12", v1(300000), 3],
    ["version 1 without a limit", "1:cpu:/", v1(-1), Infinity],
    ["other controllers", "3:cpuset:/\n2:cpuacct:/", v1(100000), Infinity],
  ])("is read for %s", (_, groups, files, cores) => {
    const root = scratch();
    const write = (path, text) => {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    };
    write("proc/self/cgroup", `${groups}\n`);
    for (const [path, text] of Object.entries(files)) write(`sys/fs/cgroup/${path}`, text);
    expect(cpuQuota(root)).toBe(cores);
  });

  it("is absent on other systems", () => {
    expect(cpuQuota(scratch())).toBe(Infinity);
  });
});

describe("a disk that takes nothing", () => {
  /** Runs a shell script in which $0 is a disk with these mount options, and "$@" is hedgelab. */
  async function onDisk(context, options, script) {
    const disk = scratch();
    const mount = `mount -t tmpfs -o ${options} tmpfs "$0"`;
    requires(context, works("unshare", "-rm", "sh", "-c", mount, disk), "unshare, to mount a disk");
    const args = ["-rm", "sh", "-c", `${mount} && ${script}`, disk, process.execPath, BIN];
    return start("unshare", args, { env: { FILE: scenarioFile(BASELINE) } }).done;
  }

  it("is called full when --json is sent to it", async (context) => {
    const script = 'head -c 4096 /dev/zero >"$0/filler" && "$@" price "$FILE" --json >"$0/out"';
    expect(await onDisk(context, "size=4k", script)).toMatchObject({
      code: 1,
      stderr: "error: standard output: the disk is full (ENOSPC)\n",
    });
  });

  it.for(["run", "price"])("is called read-only by %s", async (command, context) => {
    expect(await onDisk(context, "ro", `"$@" ${command} "$FILE" --out "$0/a/b/c"`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("a/b/c: the file system is read-only"),
    });
  });
});

it.each([
  ["CON", "_CON"],
  ["nul.2026", "_nul.2026"],
  ["Com1", "_Com1"],
  ["convexity", "convexity"],
  [`${"a".repeat(59)}. and more`, `${"a".repeat(59)}_`],
])("a study named %s gets a folder that Windows allows", (name, folder) => {
  expect(defaultFolder(name)).toBe(join("results", folder));
});
