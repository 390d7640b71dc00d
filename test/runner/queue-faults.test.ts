import { once } from "node:events";
import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { run, worker } from "../../src/index.js";
import { kernelFingerprint } from "../../src/runner/fingerprints.js";
import { RedisAddress } from "../../src/runner/queue/address.js";
import { objections } from "../../src/runner/queue/faults.js";
import { queueName } from "../../src/runner/queue/protocol.js";
import { hedgelab, requires, scratch, until, works } from "../support/command.js";
import { BASELINE } from "../support/scenarios.js";
import { freePort, listen, newRedis, startProxy, startWorker, urlOf } from "./redis.js";

const STUDY = { ...BASELINE, swap: { maturity: 0.5 }, simulation: { paths: 64 } };
const LOCAL = await run(STUDY);
const queueKey = (name) => `bull:${queueName(kernelFingerprint())}:${name}`;

/** Starts a side, which is stopped when the test ends. `done` gives its result or its error. */
function side(task) {
  const controller = new AbortController();
  const warnings = [];
  const options = { signal: controller.signal, onWarning: (text) => warnings.push(text) };
  const done = task(options).catch((error) => error);
  const stop = () => (controller.abort(new Error("stopped")), done);
  onTestFinished(stop);
  const warns = (pattern) => until(() => warnings.some((text) => pattern.test(text)));
  return { done, stop, warnings, warns };
}
const working = (queue) => side((options) => worker({ ...options, queue, workers: 1 }));
const running = (queue, more) => side((options) => run(STUDY, { ...options, queue, ...more }));
const offered = (client, jobs = 1) =>
  until(async () => (await client.llen(queueKey("wait"))) === jobs);

async function limitedUser({ client, port }, ...rules) {
  await client.acl("SETUSER", "desk", "on", ">pw", "+@all", "-@dangerous", ...rules);
  return `redis://desk:pw@127.0.0.1:${port}`;
}

async function expectBothFail(url, message) {
  for (const { done } of [working(url), running(url)])
    expect(await done).toMatchObject({ name: "RunError", message: expect.stringMatching(message) });
}

describe("a Redis that cannot hold a queue is refused by both sides on connecting", () => {
  beforeEach((context) => requires(context, works("redis-server", "--version"), "redis-server"));

  it("a cluster, whether or not INFO would tell", async () => {
    const redis = await newRedis("--cluster-enabled", "yes", "--cluster-port", await freePort());
    await expectBothFail(redis.url, /is a Redis Cluster.*CLUSTERDOWN/);
    await redis.client.cluster("ADDSLOTSRANGE", 0, 16383);
    await expectBothFail(await limitedUser(redis, "~*"), /is a Redis Cluster.*CROSSSLOT/);
    await expectBothFail(`${redis.url}/1`, /is a Redis Cluster/);
  });

  it("a replica", async () => {
    const primary = await newRedis();
    const { url } = await newRedis("--replicaof", "127.0.0.1", primary.port);
    await expectBothFail(url, /is a read-only replica; give its primary's address/);
  });

  it("a user without the keys or without scripts, and a database that is not there", async () => {
    const redis = await newRedis();
    await expectBothFail(await limitedUser(redis, "~bull:*"), /denies this user.*NOPERM/);
    await expectBothFail(await limitedUser(redis, "~*", "-eval"), /denies this user.*'eval'/);
    await expectBothFail(`${redis.url}/99`, /DB index is out of range/);
    expect(await redis.client.keys("*")).toEqual([]);
  });
});

describe("on a real Redis", () => {
  beforeEach((context) => requires(context, works("redis-server", "--version"), "redis-server"));

  it("a user without INFO or CLIENT LIST runs a study, and SIGTERM stops its worker", async () => {
    const redis = await newRedis();
    const url = await limitedUser(redis, "~bull:*", "~hedgelab:*");
    const study = running(url);
    await study.warns(/^no workers are connected/);
    const { child, done } = await startWorker(url);
    expect(await study.done).toEqual(LOCAL);
    child.kill("SIGTERM");
    expect(await done).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Waiting.*\n$/) });
    expect(await redis.client.keys("*")).toEqual([]);
  });

  it("a command that only one side needs fails that side, by name", async () => {
    const url = await limitedUser(await newRedis(), "~*", "-bzpopmin", "-blpop");
    expect((await working(url).done).message).toMatch(/denies this user.*'bzpopmin'/);
    expect((await running(url).done).message).toMatch(/denies this user.*'blpop'/);
  });

  it("a worker on another database is no worker", async () => {
    const { url } = await newRedis();
    working(`${url}/2`);
    const [lonely, served] = [running(`${url}/1`), running(`${url}/2`)];
    await lonely.warns(/^no workers are connected to redis:.*\/1; .*database number/);
    expect([await served.done, served.warnings]).toEqual([LOCAL, []]);
  });

  it("a connection cut while a run clears up, or a pause left behind, stops no later run", async () => {
    const { port, url, client } = await newRedis();
    working(url);
    const warnings = [];
    for (const writesLetThrough of [0, 1, 2]) {
      let writesLeft = Infinity;
      const proxy = await startProxy(port, (cut) => writesLeft-- > 0 || void cut());
      const study = running(proxy, { onProgress: () => (writesLeft = writesLetThrough) });
      expect(await study.done).toEqual(LOCAL);
      expect(await client.hexists(queueKey("meta"), "paused")).toBe(0);
      warnings.push(...study.warnings);
    }
    expect(warnings).toContainEqual(expect.stringMatching(/^a few keys may stay behind: lost/));

    await client.hset(queueKey("meta"), "paused", 1);
    expect(await running(url).done).toEqual(LOCAL);
  });

  it("both sides say that Redis is lost or silent, and a signal still stops them", async () => {
    const { port, client } = await newRedis();
    let fault = "none";
    const silent = await startProxy(port, () => fault === "none");
    const cutOff = await startProxy(port, (cut) => fault === "none" || void cut());
    const workers = await Promise.all([silent, cutOff].map((url) => startWorker(`${url}/1`)));
    const runs = [running(silent), running(cutOff)];
    await offered(client, 2);
    fault = "begun";
    for (const [index, said] of [/has not answered for 5 s/, /lost Redis.*ECONN/].entries()) {
      await runs[index].warns(said);
      await until(() => said.test(workers[index].output.stderr));
    }
    for (const { child } of workers) child.kill("SIGTERM");
    const ends = await Promise.all([
      ...runs.map(({ stop }) => stop()),
      ...workers.map((w) => w.done),
    ]);
    expect(ends.map((end) => end.message ?? end.code)).toEqual(["stopped", "stopped", 0, 0]);
  });

  it("a primary that turns replica is named by both sides, who go on when it turns back", async () => {
    const [{ url, client }, other] = [await newRedis(), await newRedis()];
    const [study, idle] = [running(url), working(`${url}/1`)];
    await offered(client);
    await client.replicaof("127.0.0.1", other.port);
    await Promise.all([study, idle].map(({ warns }) => warns(/is a read-only replica/)));
    await client.replicaof("NO", "ONE");
    working(url);
    expect(await study.done).toEqual(LOCAL);
    expect(await running(`${url}/1`).done).toEqual(LOCAL);
  });

  it("a full Redis fails the run, with the cause", async () => {
    const { url } = await newRedis("--maxmemory", 1);
    expect((await running(url).done).message).toMatch(/is out of memory; raise its maxmemory/);
  });

  it("an eviction policy is a warning of ours, and an evicted job is offered again", async () => {
    const console = vi.spyOn(globalThis.console, "warn");
    onTestFinished(() => console.mockRestore());
    const { url, client } = await newRedis("--maxmemory-policy", "allkeys-lru");
    const study = running(url);
    await offered(client);
    await client.del(queueKey("wait"));
    // A new connection makes every block overdue, which spares this test the wait.
    await client.client("KILL", "TYPE", "normal");
    const helper = working(url);
    expect(await study.done).toEqual(LOCAL);
    for (const { warnings } of [study, helper]) expect(warnings[0]).toMatch(/policy allkeys-lru/);
    expect(console).not.toHaveBeenCalled();
  });

  it("runs into two folders of one path keep apart, and a resumed run finds its own", async () => {
    const { url, client } = await newRedis();
    const out = join(scratch(), "results");
    const listeners = () => client.keys("hedgelab:listening:*");
    const first = running(url, { out });
    await offered(client);
    const [name] = await listeners();
    await first.stop();
    running(url, { out, resume: true });
    await offered(client);
    expect(await listeners()).toEqual([name]);

    // As on another machine, the same path now leads to another folder.
    renameSync(out, `${out}-elsewhere`);
    const second = running(url, { out });
    await offered(client, 2);
    await second.stop();
    expect([await listeners(), await client.llen(queueKey("wait"))]).toEqual([[name], 1]);
  });
});

describe("without Redis", () => {
  it("a signal stops a side that is still connecting", async () => {
    const { server, port } = await listen();
    onTestFinished(() => void server.close());
    const out = scratch();
    const ends = [];
    for (const begin of [working, (url) => running(url, { out })]) {
      const { stop } = begin(urlOf(port));
      await once(server, "connection");
      ends.push((await stop())?.message);
    }
    expect([ends, readdirSync(out)]).toEqual([[undefined, "stopped"], []]);
  });

  it("the form of a URL is shown whole", async () => {
    const { code, stderr } = await hedgelab("worker", "--queue", "localhost");
    expect([code, stderr]).toEqual([2, expect.stringMatching(/redis:\/\/host.*user:password@/)]);
    expect(stderr).not.toContain("***");
  });

  it("a password is masked where it stands, and garbles nothing else", () => {
    const shown = (password, message) =>
      new RedisAddress(`redis://:${password}@127.0.0.1`).describe(new Error(message));
    expect(shown("e", "refused 'e' here")).toBe("refused '***' here");
    expect(shown("a.%2B(", "not a.+( or a.%2B( but ab+(")).toBe("not *** or *** but ab+(");
    expect(shown("long", "unknown command 'AUTH', with args beginning with: 'lo")).toBe(
      "unknown command 'AUTH'",
    );
  });

  it("a server before version 5 is refused", () => {
    expect(objections("redis_version:4.0.14\r\n").fatal).toMatch(/4.0.14.*needs 5 or later/);
    expect(objections("redis_version:10.0.0\r\nmaxmemory_policy:noeviction\r\n")).toEqual({});
  });
});
