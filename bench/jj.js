// Jujutsu is a peer in both the benchmarks and the accuracy scorer.
import { join } from "node:path";

/** Keeps the caller's own configuration out, and jj's files for the repository inside `folder`. */
export function jjEnvironment(folder) {
  return {
    JJ_CONFIG: "/dev/null",
    JJ_USER: "Bench",
    JJ_EMAIL: "bench@example.com",
    XDG_CONFIG_HOME: join(folder, ".git/jj-config"),
  };
}
