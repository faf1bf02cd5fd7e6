import { defineConfig } from "vitest/config";
import { testsOnEachDatabase } from "./e2e/support/find-tests.js";

/** These need a server, a browser or the registry, start many processes, or take the whole tutorial through the page's code. */
const LONG = [
  "e2e/{cli,package}/*.test.ts",
  "e2e/docs/command.test.ts",
  "e2e/translate/code.test.ts",
  "e2e/servers/{bundling,crash,on-disk,pooling,settings}.test.ts",
  "src/playground/worker/tutorial/workspace.test.ts",
  "src/playground/features/tutorial/examples/earlier-names.test.ts",
];

// Generous, because PGlite takes seconds to start and no test measures time.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

// A test that runs on each database takes sql.js in the quick project, and the others in the long one.
export default defineConfig({
  test: {
    // A file whose tests are all for servers has none in the quick project.
    passWithNoTests: true,
    // By default one core is left idle, which on a small machine is half of it.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...timeouts,
          name: "quick",
          include: ["src/**/*.test.{ts,tsx}", "e2e/**/*.test.ts"],
          exclude: LONG,
          env: { ALUDEL_SUITE: "quick" },
          // Loading the library again for each file would take a third of the time. So a test leaves no global changed.
          isolate: false,
          restoreMocks: true,
          unstubEnvs: true,
          unstubGlobals: true,
          // Transforming the library takes longer than most test files do. The cache breaks a global set-up.
          experimental: { fsModuleCache: true },
        },
      },
      {
        test: {
          ...timeouts,
          name: "long",
          include: [...LONG, ...testsOnEachDatabase(import.meta.dirname)],
          env: { ALUDEL_SUITE: "long" },
          globalSetup: "e2e/servers/start-once.ts",
        },
      },
    ],
  },
});
