import type { Repository } from "../git/repository.ts";
import type { Reporter } from "../runtime/reporter.ts";

/** What every workflow is handed. Unless it only previews, it holds the repository's lock. */
export interface Session {
  repo: Repository;
  reporter: Reporter;
  /** Private to this run, and removed when it ends. */
  tempDir: string;
}
