// `npm run bench` runs every part; `npm run bench -- peers jobs` runs those two.
import { rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { againstPeers, harderJobs } from "./kernel.js";
import { SCRATCH } from "./measure.js";
import { memory, startUp, threads } from "./runs.js";
import { checkpoints, queue } from "./scaling.js";

const PARTS = {
  peers: againstPeers,
  jobs: harderJobs,
  threads,
  start: startUp,
  checkpoints,
  queue,
  memory,
};

process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !Object.hasOwn(PARTS, name));
if (unknown.length > 0) {
  console.error(
    `There is no part ${unknown.join(", ")}; the parts are ${Object.keys(PARTS).join(", ")}.`,
  );
  process.exit(2);
}

console.log(
  `${cpus()[0]?.model}, ${availableParallelism()} logical cores, Node ${process.versions.node}`,
);
for (const [name, part] of Object.entries(PARTS)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  console.log(`\n${name}`);
  await part();
}
