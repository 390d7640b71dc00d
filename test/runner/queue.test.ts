import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize } from "node:v8";
import { Queue } from "bullmq";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { loadScenario, run } from "../../src/index.js";
import { kernelFingerprint } from "../../src/runner/fingerprints.js";
import { listeningKey, queueName, resultsKey } from "../../src/runner/queue/protocol.js";
import {
  expectSameResults,
  hedgelab,
  lasting,
  launch,
  pieces,
  requires,
  scenarioFile,
  scratch,
  until,
  works,
} from "../support/command.js";
import { BASELINE, scenarioOf } from "../support/scenarios.js";
import { freePort, inspect, listen, newRedis, startRedis, startWorker, urlOf } from "./redis.js";

const STUDY = await lasting(8, { ...BASELINE, swap: { maturity: 4 }, hedge: { rebalance: [21] } });
const file = scenarioFile(STUDY);

describe("without a Redis that answers", () => {
  it("a closed port and a silent server are clear errors that touch no file", async () => {
    const silent = await listen();
    const out = scratch();
    const results = await Promise.all([
      hedgelab("run", file, "--out", out, "--queue", urlOf(await freePort())),
      hedgelab("worker", "--queue", urlOf(silent.port)),
    ]);
    silent.server.close();
    for (const { code, stderr } of results) {
      expect([code, stderr]).toEqual([
        1,
        expect.stringMatching(/^error: cannot reach Redis at redis:\/\/127.0.0.1:\d+: .*\n$/),
      ]);
    }
    expect(readdirSync(out)).toEqual([]);
  });

  it.each([
    "http://127.0.0.1",
    "redis://:s3cret%ff@127.0.0.1",
    "redis://:s3cret/word@127.0.0.1",
    "redis://user:1234#s3cret@127.0.0.1",
  ])("%s is refused, and not repeated", async (queue) => {
    await expect(run(STUDY, { queue })).rejects.toThrow(/^queue: must be redis:(?!.*s3cret)/);
  });
});

describe("on a real Redis", () => {
  beforeEach((context) => requires(context, works("redis-server", "--version"), "redis-server"));

  it("a study survives the death of a worker, of its coordinator and of Redis, and leaves nothing", async () => {
    const [port, out, whole] = [await freePort(), scratch(), scratch()];
    const url = urlOf(port);
    const redis = await startRedis("--port", port);
    const client = inspect(port);
    const coordinate = () => launch(["run", file, "--out", out, "--resume", "--queue", url]);
    const progress = async () => {
      const before = pieces(out).length;
      await until(() => pieces(out).length > before);
    };

    const first = coordinate();
    await until(() => first.output.stderr.includes("no workers are connected"));
    // Only a window of the blocks is ever in Redis.
    const waiting = () => client.llen(`bull:${queueName(kernelFingerprint())}:wait`);
    await until(async () => (await waiting()) >= 16);
    await sleep(300);
    expect(await waiting()).toBe(16);
    const doomed = await startWorker(url);
    await progress();
    doomed.child.kill("SIGKILL");
    first.child.kill("SIGKILL");

    const survivor = await startWorker(url);
    const second = coordinate();
    await progress();
    await progress();
    redis.child.kill("SIGKILL");
    await until(() => second.output.stderr.includes("lost Redis"));
    await startRedis("--port", port);
    const latecomer = await startWorker(url);

    const finished = await second.done;
    expect(finished.code, finished.stderr).toBe(0);
    // Long enough for idle workers to check for stalled jobs, which writes keys.
    await sleep(2000);
    for (const { child } of [survivor, latecomer]) child.kill("SIGTERM");
    const workers = await Promise.all([survivor.done, latecomer.done]);
    expect(workers.map(({ code }) => code)).toEqual([0, 0]);
    expect(await client.keys("*")).toEqual([]);

    await run(STUDY, { out: whole });
    expectSameResults(out, whole);
    const written = readdirSync(out).map((name) => readFileSync(join(out, name), "latin1"));
    const said = [first.output, doomed.output, finished, ...workers].flatMap(
      ({ stdout, stderr }) => [stdout, stderr],
    );
    expect([...written, ...said].filter((text) => text.includes("s3cret"))).toEqual([]);
  });

  it("a dead worker's blocks go to another, and a block delivered twice counts once", async () => {
    const port = await freePort();
    await startRedis("--port", port);
    const set = { "simulation.paths": 40_000 };
    const frozen = await startWorker(urlOf(port));
    let thawed;
    const onProgress = () => {
      if (thawed) return;
      // Its locks lapse while it is stopped. When it wakes it delivers those blocks all the same.
      frozen.child.kill("SIGSTOP");
      thawed = startWorker(urlOf(port));
    };
    const queued = await run(STUDY, { set, queue: urlOf(port), onProgress });
    frozen.child.kill("SIGCONT");
    expect(queued).toEqual(await run(STUDY, { set }));

    const client = inspect(port);
    const monitor = await client.monitor();
    onTestFinished(() => monitor.disconnect());
    let repeats = 0;
    monitor.on("monitor", async (_, [command, key], source) => {
      if (
        command !== "RPUSH" ||
        source !== "lua" ||
        !key.startsWith("hedgelab:results") ||
        repeats++ > 2
      )
        return;
      // Has every job that is still known computed a second time.
      const queue = new Queue(queueName(kernelFingerprint()), { connection: client });
      for (const job of await queue.getJobs(["waiting", "active"]))
        if (job) await queue.add("again", job.data, { lifo: true, removeOnComplete: true });
    });
    expect(await run(STUDY, { set, queue: urlOf(port) })).toEqual(queued);
    expect(repeats).toBeGreaterThan(10);
  });

  it("a dated book with factors and a profile needs no file on a worker, and gives the local bits", async () => {
    const [folder, local, queued] = [scratch(), scratch(), scratch()];
    const days = ["01", "02", "06", "07", "08"];
    const files = {
      "ois.csv": "tenor,rate\n3M,3.6%\n1Y,3.5%\n2Y,3.4%\n",
      "sofr.csv": `date,SOFR\n${days.map((day) => `2026-04-${day},3.6${day}\n`).join("")}`,
      "book.csv":
        "id,start,maturity,fixedRate,notional,side\n" +
        "A,2026-04-01,2027-04-01,3.5%,100m,payer\nB,2026-06-01,2027-12-01,3.3%,40m,receiver\n",
      "dated.json": JSON.stringify({
        asOf: "2026-04-09",
        model: {
          ...BASELINE.model,
          domestic: { meanReversion: 1, volatility: 0.01, curve: "ois.csv", fixings: "sofr.csv" },
          factors: { level: { moves: "domestic", meanReversion: 0.05, volatility: 0.01 } },
        },
        swaps: "book.csv",
        simulation: { paths: 300, controlVariates: true },
        output: { profile: "quarterly" },
      }),
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const document = await loadScenario(join(folder, "dated.json"));
    rmSync(folder, { recursive: true });

    const { url } = await newRedis();
    await startWorker(url);
    await run(document, { out: queued, queue: url });
    await run(document, { out: local });
    expectSameResults(queued, local);
    expect(readdirSync(queued)).toContain("profile.arrow");
  });

  it("a worker refuses jobs that are malformed, oversized or for another kernel", async () => {
    const port = await freePort();
    await startRedis("--port", port);
    await startWorker(urlOf(port));
    const client = inspect(port);
    const queue = new Queue(queueName(kernelFingerprint()), { connection: client });
    const job = {
      run: "0".repeat(16),
      id: "0-0",
      kernel: kernelFingerprint(),
      scenario: scenarioOf().settings,
      firstPath: 0,
      paths: 1,
      keepsErrors: false,
      tracedPaths: 0,
    };
    await client.set(listeningKey(job.run), 1);
    const replyTo = async (change) => {
      await queue.add("block", { ...job, ...change });
      return deserialize((await client.blpopBuffer(resultsKey(job.run), 0))[1]);
    };
    await queue.add("block", "nonsense");
    expect((await replyTo({ kernel: "other" })).refusal).toMatch(/is for kernel other/);
    expect((await replyTo({ paths: 1e9 })).refusal).toMatch(/not a valid job/);
    expect((await replyTo({ tracedPaths: 1e6 })).refusal).toMatch(/traces more than/);
    expect(
      (await replyTo({ scenario: { ...job.scenario, collateral: { beta: 7 } } })).refusal,
    ).toMatch(/beta: must be between/);
    const swaps = Array(1001).fill({ maturity: 100, paymentsPerYear: 50 });
    expect((await replyTo({ scenario: { swaps } })).refusal).toMatch(/more than 5000000 periods/);
    expect((await replyTo({})).result.tallies).toHaveLength(3);
  });

  it("a wrong password is a clear error that does not repeat it", async () => {
    const port = await freePort();
    await startRedis("--port", port);
    const { code, stderr } = await hedgelab(
      "run",
      file,
      "--queue",
      `redis://:hunter2@127.0.0.1:${port}`,
    );
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: cannot reach Redis(?!.*hunter2).*WRONGPASS.*\n$/),
    ]);
  });

  it("rediss:// works, and checks the certificate", async (context) => {
    requires(context, works("openssl", "version"), "openssl");
    const [port, folder] = [await freePort(), scratch()];
    const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(folder, name));
    const request =
      "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], {
      stdio: "ignore",
    });
    await startRedis(
      "--port",
      0,
      "--tls-port",
      port,
      "--tls-cert-file",
      certificate,
      "--tls-key-file",
      key,
      "--tls-auth-clients",
      "no",
    );
    const env = { NODE_EXTRA_CA_CERTS: certificate, HEDGELAB_QUEUE: urlOf(port, "rediss") };
    await startWorker(env.HEDGELAB_QUEUE, env);
    const args = ["run", file, "--paths", "100", "--out", scratch(), "--queue"];
    expect((await launch(args, { env }).done).code).toBe(0);
    const untrusted = await launch([...args, env.HEDGELAB_QUEUE]).done;
    expect(untrusted).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("self-signed certificate"),
    });
  });
});
