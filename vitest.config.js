import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // Tests name the source and run what was built from it, as Node loads it for users.
  resolve: { alias: [{ find: /^(\.\.\/)+src\//, replacement: `${resolve("dist")}/` }] },
  test: {
    include: ["test/**/*.test.ts"],
    server: { deps: { external: [/\/dist\//] } },
    // Files share their worker's modules, which would take a second to load for each.
    isolate: false,
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // One more than CI has cores, since tests of the queue and of crashes mostly wait.
    maxWorkers: 3,
  },
});
