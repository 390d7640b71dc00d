import {
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { merge, run, runShard } from "../../src/index.js";
import { CheckpointWriter, SavedBlocks } from "../../src/store/checkpoint.js";
import {
  BIN,
  expectSameResults,
  hedgelab,
  lasting,
  launch,
  pieces,
  requires,
  scenarioFile,
  scratch,
  start,
  succeed,
  until,
  works,
} from "../support/command.js";
import { BASELINE } from "../support/scenarios.js";

// Long enough to be caught in the act.
const STUDY = await lasting(3.5, {
  ...BASELINE,
  hedge: { rebalance: [21] },
  sweep: { "swap.maturity": [3, 4] },
});
const file = scenarioFile(STUDY);
const whole = scratch();
beforeAll(() => run(STUDY, { out: whole }));

const begin = (out, ...more) => launch(["run", file, "--out", out, "--workers", "1", ...more]);

describe("an interrupted run", () => {
  let afterKill;

  it("survives SIGINT, SIGTERM and SIGKILL at varied moments, and never looks complete", async () => {
    const out = scratch();
    for (const [signal, newPieces, delay] of [
      ["SIGKILL", 1, 0],
      ["SIGINT", 1, 500],
      ["SIGTERM", 1, 30],
      ["SIGKILL", 2, 150],
    ]) {
      const before = pieces(out).length;
      const { child, done } = begin(out, "--resume");
      await until(() => pieces(out).length >= before + newPieces);
      await sleep(delay);
      child.kill(signal);
      const { code, stderr } = await done;
      if (signal !== "SIGKILL")
        expect([code, stderr]).toEqual([
          1,
          expect.stringMatching(`stopped by ${signal}.*--resume`),
        ]);
      expect(readdirSync(out).filter((name) => /\.(arrow|json|csv|html)$/.test(name))).toEqual([]);
    }
    cpSync(out, (afterKill = scratch()), { recursive: true });
    expect(await hedgelab("run", file, "--out", out)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/unfinished run; pass --resume/),
    });

    let restored = 0;
    await run(STUDY, {
      out,
      resume: true,
      onProgress: (progress) => (restored = progress.restored),
    });
    expect(restored).toBeGreaterThan(0);
    expectSameResults(out, whole);
    expect(readdirSync(out)).toEqual(readdirSync(whole));
    expect((await succeed("run", file, "--out", out, "--resume")).stdout).toContain("4Y");
  });

  it("refuses another scenario's checkpoint and keeps it", async () => {
    const before = pieces(afterKill);
    const result = await hedgelab("run", file, "--out", afterKill, "--resume", "--seed", "2");
    expect(result).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("another scenario (simulation.seed is 1 there and 2 here)"),
    });
    expect(pieces(afterKill)).toEqual(before);
  });

  it("takes the checkpoint of a kernel with other last bits, but not with other paths", async () => {
    const resumeFrom = async (change) => {
      const out = scratch();
      const set = { "simulation.paths": 2 };
      await runShard(STUDY, { set, out, shard: "1/1" });
      const [identity] = (await new SavedBlocks().add(out)).identities;
      await CheckpointWriter.start(out, {
        ...identity,
        kernel: "0123",
        sample: change(identity.sample),
      });
      return runShard(STUDY, { set, out, shard: "1/1", resume: true });
    };
    await resumeFrom((sample) => [...sample.map((value) => value + 1e-13), 0.5]);
    const refusal = /kernel that draws different numbers \(0123/;
    await expect(resumeFrom((sample) => sample.with(-1, sample.at(-1) + 1e-11))).rejects.toThrow(
      refusal,
    );
    await expect(resumeFrom((sample) => sample.with(0, 1024))).rejects.toThrow(refusal);
    await expect(resumeFrom(() => undefined)).rejects.toThrow(refusal);
  });

  it("computes truncated and corrupted pieces again", async () => {
    const [first, ...rest] = pieces(afterKill);
    const largest = rest.sort((a, b) => statSync(b).size - statSync(a).size)[0];
    truncateSync(first, 10);
    const bytes = readFileSync(largest);
    bytes[bytes.length - 100] ^= 1;
    writeFileSync(largest, bytes);
    const { stderr } = await succeed("run", file, "--out", afterKill, "--resume");
    expect(stderr.match(/is damaged/g)).toHaveLength(2);
    expectSameResults(afterKill, whole);
  });

  it("keeps its work when the disk fills, and goes on once there is room", async (context) => {
    const [disk, kept] = [scratch(), scratch()];
    const mount = 'mount -t tmpfs -o size=2m tmpfs "$0"';
    requires(
      context,
      works("unshare", "-rm", "sh", "-c", mount, disk),
      "unshare, to mount a small disk",
    );
    const script = `${mount} && "$1" "$2" run "$3" --out "$0/out"; code=$?; cp -r "$0/out/." "$4"; exit $code`;
    const { code, stderr } = await start("unshare", [
      "-rm",
      "sh",
      "-c",
      script,
      disk,
      process.execPath,
      BIN,
      file,
      kept,
    ]).done;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/the disk is full.*--resume/)]);
    expect(readdirSync(kept)).toEqual(["checkpoint"]);
    const saved = await new SavedBlocks().add(kept);
    // Two threads finish the first two blocks in either order.
    expect(saved.has("0-0") || saved.has("0-1")).toBe(true);
    await run(STUDY, { out: kept, resume: true });
    expectSameResults(kept, whole);
  });
});

describe("one folder", () => {
  it("takes one run at a time, even with --force", async () => {
    const out = scratch();
    const first = begin(out, "--paths", "1e7");
    await until(() => pieces(out).length > 0);
    for (const flag of ["--force", "--resume"]) {
      expect(await hedgelab("run", file, "--out", out, flag)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(`in use by another run (process ${first.child.pid}`),
      });
    }
  });

  it("is left alone by a run that has lost it", async () => {
    const out = scratch();
    const frozen = begin(out);
    await until(() => readdirSync(out).some((name) => name.startsWith("errors.arrow")));
    frozen.child.kill("SIGSTOP");
    // What a run on another machine does after a long silence.
    rmSync(
      join(
        out,
        readdirSync(out).find((name) => name.includes("lock")),
      ),
    );
    const wake = () => ["SIGINT", "SIGCONT"].forEach((signal) => frozen.child.kill(signal));
    let woken;
    await run(STUDY, { out, resume: true, onProgress: () => (woken ??= [wake()]) });
    expect((await frozen.done).code).toBe(1);
    expectSameResults(out, whole);
  });

  it("is respected while a run on another machine keeps its lock alive", async () => {
    const out = scratch();
    const lock = join(out, ".hedgelab-lock-remote");
    writeFileSync(lock, JSON.stringify({ machine: "node17", pid: 1 }));
    const heartbeat = setInterval(() => utimesSync(lock, new Date(), new Date()), 100);
    await expect(run(STUDY, { out }).finally(() => clearInterval(heartbeat))).rejects.toThrow(
      /process 1 on node17/,
    );
  });
});

describe("shards", () => {
  const folders = [scratch(), scratch(), scratch()];
  beforeAll(async () => {
    await Promise.all(
      folders.map((out, index) =>
        succeed("run", file, "--shard", `${index + 1}/3`, "--out", out, "--workers", "1"),
      ),
    );
  });

  it("merge, in any order, to the bits of one run", async () => {
    const out = scratch();
    await succeed("merge", ...folders.toReversed(), "--out", out);
    expectSameResults(out, whole);
  });

  it("are named when missing, duplicate, foreign or not shards at all", async () => {
    const [twin, foreign, empty] = [scratch(), scratch(), scratch()];
    cpSync(folders[0], twin, { recursive: true });
    await runShard(STUDY, { shard: "2/3", out: foreign, set: { "simulation.paths": 10 } });
    const { problems } = await merge([folders[0], twin, foreign, empty, folders[2]]).catch(
      (error) => error,
    );
    expect(problems).toEqual([
      { source: empty, message: expect.stringContaining("is not a shard") },
      { source: twin, message: expect.stringContaining("is a duplicate: shard 1/3") },
      {
        source: foreign,
        message: expect.stringMatching(/foreign shard.*simulation.paths is 10 there/),
      },
      { message: "missing shards: 2/3" },
    ]);
    cpSync(pieces(foreign).at(-1), join(twin, "checkpoint", "00000099.piece"));
    await expect(merge([twin, folders[1], folders[2]])).rejects.toThrow(
      /holds a piece that is from another scenario/,
    );
    await expect(merge(folders, { out: folders[0], force: true })).rejects.toThrow(
      /cannot be --out/,
    );
  });

  it("are mended by --resume after damage, and only as the same shard", async () => {
    rmSync(pieces(folders[1]).at(-1));
    await expect(merge(folders)).rejects.toThrow(/lost some blocks/);
    await expect(runShard(STUDY, { shard: "1/3", out: folders[1], resume: true })).rejects.toThrow(
      /is for shard 2\/3/,
    );
    // What a scheduler asks for when only the failed jobs of an array are submitted again.
    const recounted = runShard(STUDY, { shard: "2/2", out: folders[1], resume: true });
    await expect(recounted).rejects.toThrow("To go on with that work, pass --shard 2/3");
    await expect(recounted).rejects.not.toThrow("--force");
    await runShard(STUDY, { shard: "2/3", out: folders[1], resume: true });
    const out = scratch();
    await merge(folders, { out });
    expectSameResults(out, whole);
  });
});
