import type { Study } from "../scenario/study.js";
import type { Identity } from "../store/checkpoint.js";
import { FORMAT_VERSION, type Manifest, type Provenance } from "../store/manifest.js";
import { VERSION } from "../store/package.js";
import type { AllTables, ResultFiles } from "../store/result-files.js";
import type { ResultFolder } from "../store/result-folder.js";
import { analyse, type Results } from "../studies/results.js";
import { kernelFingerprint, kernelSample, studyFingerprint } from "./fingerprints.js";

/** What a run says about itself, from its start to its files. */
export class RunRecord {
  readonly identity: Identity;
  readonly #provenance: Required<Provenance>;
  readonly #started = new Date();

  constructor(
    readonly study: Study,
    private readonly extras: Pick<Manifest, "shard" | "replay"> = {},
  ) {
    const kernel = kernelFingerprint();
    const scenario = study.document;
    this.#provenance = {
      formatVersion: FORMAT_VERSION,
      hedgelabVersion: VERSION,
      kernel,
      scenario,
    };
    this.identity = {
      fingerprint: studyFingerprint(study),
      kernel,
      sample: kernelSample(),
      shard: extras.shard ?? null,
      scenario,
    };
  }

  manifest(): Manifest {
    const { scenario, ...versions } = this.#provenance;
    const seconds = (Date.now() - this.#started.getTime()) / 1000;
    return {
      ...versions,
      nodeVersion: process.versions.node,
      fingerprint: this.identity.fingerprint,
      seed: this.study.scenarios[0]!.seed,
      timing: { started: this.#started.toISOString(), seconds },
      ...this.extras,
      scenario,
    };
  }

  /** Writes the files that `produce` fills, publishes them together, and draws the report. */
  async write<T extends AllTables>(
    folder: ResultFolder,
    produce: (files: ResultFiles) => Promise<T>,
  ): Promise<T & { results: Results }> {
    // Arrow is slow to import. By now the threads are starting, and the two overlap.
    const { ResultFiles } = await import("../store/result-files.js");
    const files = new ResultFiles(folder, this.study, this.#provenance);
    try {
      const [tables, { writeReport }] = await Promise.all([
        produce(files),
        import("../report/write-report.js"),
      ]);
      const manifest = this.manifest();
      await files.finish(tables, manifest);
      const isReplay = manifest.replay !== undefined;
      const results = analyse(this.study, tables.summary, { ...tables, isReplay });
      const { batches = [] } = tables;
      await writeReport(folder.path, { manifest, study: this.study, results, batches });
      return { ...tables, results };
    } finally {
      files.discard();
    }
  }
}
