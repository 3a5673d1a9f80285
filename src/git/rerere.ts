import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import type { RebaseSite } from "./rebase.ts";
import type { Repository } from "./repository.ts";

export function isRerereOn({ config, commonDir }: Repository): boolean {
  return config.flag("rerere.enabled") ?? existsSync(join(commonDir, "rr-cache"));
}

/** Applies the user's recorded resolutions to the work tree, and gives those of `paths` that they settle. */
export async function replayRecorded(repo: Repository, site: RebaseSite, paths: readonly string[]): Promise<string[]> {
  const records = join(repo.commonDir, "rr-cache");
  if (!isRerereOn(repo) || !existsSync(records)) return [];
  const config = ["rerere.enabled=true", "rerere.autoUpdate=false"];
  if (site.gitDir !== repo.gitDir) {
    // A copy, so that a rehearsal records nothing. In the user's work tree the rebase has run rerere itself.
    if (!existsSync(join(site.gitDir, "rr-cache"))) cpSync(records, join(site.gitDir, "rr-cache"), { recursive: true });
    await site.git.bytes(["rerere"], { config });
  }
  const remaining = await site.git.text(["rerere", "remaining"], { config });
  return paths.filter((path) => !`\n${remaining}\n`.includes(`\n${path}\n`));
}
