import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    // Most of a test's time goes to child processes, so the main process needs no core of its own.
    maxWorkers: availableParallelism(),
    // These only end a hang. Speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 900_000,
  },
});
