// Servers that a test starts on loopback ports of its own, and that end with it.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { launch, scratch, start, until } from "../support/command.js";

const PASSWORD = "s3cret/word";

export async function listen() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  return { server, port: server.address().port };
}

export async function freePort() {
  const { server, port } = await listen();
  await once(server.close(), "close");
  return port;
}

export const urlOf = (port, scheme = "redis") =>
  `${scheme}://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;

export async function startRedis(...args) {
  const redis = start("redis-server", [
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--requirepass",
    PASSWORD,
    "--dir",
    scratch(),
    ...args.map(String),
  ]);
  await until(() => redis.output.stdout.includes("Ready to accept"));
  return redis;
}

export function inspect(port) {
  const client = new Redis(urlOf(port), { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  return client;
}

export async function startWorker(url, env) {
  const worker = launch(["worker", "--workers", "1"], { env: { HEDGELAB_QUEUE: url, ...env } });
  await until(() => worker.output.stderr.includes("Waiting for blocks"));
  return worker;
}

/** A new Redis, and a client of it that may do anything. */
export async function newRedis(...args) {
  const port = await freePort();
  await startRedis("--port", port, ...args);
  return { port, url: urlOf(port), client: inspect(port) };
}

/** Stands before a Redis. `passes` is asked at each write of a client, and may `cut` them all off. */
export async function startProxy(target, passes) {
  const { server, port } = await listen();
  const sockets = [];
  const cut = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  server.on("connection", (near) => {
    const far = connect(target, "127.0.0.1");
    sockets.push(near.on("error", cut), far.on("error", cut));
    near.on("data", (bytes) => passes(cut) && far.write(bytes));
    near.on("end", () => far.end());
    far.pipe(near);
  });
  onTestFinished(cut);
  return urlOf(port);
}
