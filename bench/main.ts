// `npm run bench` runs every part; `npm run bench -- peers jobs` runs those two.
import { rmSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { againstPeers } from "./against-peers.js";
import { books } from "./books.js";
import { builds } from "./builds.js";
import { factors, harderJobs } from "./kernel.js";
import { SCRATCH, seconds } from "./measure.js";
import { precision, switchingValue } from "./precision.js";
import { memory, startUp, threads } from "./runs.js";
import { checkpoints, queue } from "./scaling.js";

const PARTS = {
  peers: againstPeers,
  builds,
  jobs: harderJobs,
  factors,
  books,
  precision,
  switching: switchingValue,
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
  console.log(`  (${Math.round(await seconds(part))} s)`);
}
