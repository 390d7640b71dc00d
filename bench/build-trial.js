// Times one build's kernel when it starts, and whenever its parent asks. Any Node can run this file.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { dist, kernel: kernelFile, outcomes, document, paths } = JSON.parse(process.argv[2]);
const load = (file) => import(pathToFileURL(join(dist, file)));
const [{ Kernel }, { compile, simulate }, { kernelModule }, { readStudy }] = await Promise.all(
  [kernelFile, outcomes, "runner/kernel-module.js", "scenario/study.js"].map(load),
);

const [scenario] = readStudy(document).scenarios;
const steps = scenario.swaps[0].dates.at(-1) * scenario.stepsPerYear;
const kernel = new Kernel(kernelModule());
const program = compile(scenario);

/** In processor time, since a few percent would be lost in any wait for a core. */
function time() {
  const start = process.cpuUsage();
  simulate(kernel, program, 0, paths);
  const { user, system } = process.cpuUsage(start);
  process.send((1e3 * (user + system)) / (paths * steps));
}
process.on("message", time);
time();
