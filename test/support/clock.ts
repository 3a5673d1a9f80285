import { join } from "node:path";
import { PROJECT } from "./repo.ts";

/** Gives the tool a clock on which pauses take no time, and a time limit passes only when the test says so. */
export function useClock(repo) {
  repo.write({ "../waits": "" });
  Object.assign(repo.env, {
    NODE_OPTIONS: `--require ${JSON.stringify(join(PROJECT, "test/support/clock-preload.cjs"))}`,
    CLOCK_WAITS: repo.path("../waits"),
    CLOCK_EXPIRED: repo.path("../expired"),
  });
  return {
    secondsWaited: () => (repo.read("../waits").match(/.+/g) ?? []).map((milliseconds) => milliseconds / 1000),
    /** Ends the time limits of just that length. */
    expire: (seconds) => repo.write({ [`../expired-${seconds * 1000}`]: "" }),
  };
}
