import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** `npm test` runs a sample of each, and `npm run test:slow` all of it. */
const SAMPLED = ["test/**/*properties.test.ts", "test/e2e/{crash,large-branches}.test.ts"];

const project = (name, settings) => ({
  test: {
    name,
    // These only end a hang. Speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 900_000,
    ...settings,
  },
});

const quick = [
  project("unit", { include: ["test/**/*.test.ts"], exclude: ["test/{e2e,slow}/**", "**/node_modules/**"] }),
  // The code under test runs in a process of its own, so files can share a worker and the histories that it has built.
  project("e2e", { include: ["test/e2e/**/*.test.ts"], isolate: false }),
];
const slow = [project("slow", { include: ["test/slow/**/*.test.ts", ...SAMPLED], env: { EXHAUSTIVE: "1" } })];

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: ["test/support/build.ts", "test/support/sandboxes.ts"],
    // Tests also wait, for a terminal or a signal, and the extra worker fills those gaps.
    maxWorkers: availableParallelism() + 1,
    projects: mode === "slow" ? slow : quick,
  },
}));
