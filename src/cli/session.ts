// Runs a command that can rewrite: under the repository's lock, or, if it only previews, beside whoever holds that.

import type { Repository } from "../git/repository.ts";
import { hasUnfinishedRun } from "../publish/unfinished.ts";
import { refusal } from "../runtime/failure.ts";
import { runAlongside, runExclusively } from "../store/exclusive.ts";
import { isLocked } from "../store/lock.ts";
import { storeDir } from "../store/stored-file.ts";
import { type Invocation, isPreview } from "./arguments.ts";
import { Context, EXIT, type ExitCode } from "./context.ts";
import type { Flags } from "./flags.ts";
import { mentionPiledBackups } from "./piled-backups.ts";
import type { Terminal } from "./terminal.ts";

/** How a preview has to go while another run holds the lock. */
function besideAnotherRun(repo: Repository, { command, flags }: Invocation, terminal: Terminal): Flags {
  // Its records would otherwise read as those of a run that died.
  if (hasUnfinishedRun(repo))
    throw refusal(
      "Another ai-rebase is moving branches in this repository right now.",
      "Run this again when it has finished.",
    );
  if (command !== "sync" || flags["no-fetch"]) return flags;
  // Of two fetches at once, one fails on the other's locks.
  terminal.note("Another ai-rebase is running here, so this does not fetch.");
  return { ...flags, "no-fetch": true };
}

export function runInSession(
  repo: Repository,
  terminal: Terminal,
  invocation: Invocation,
  runCommand: (context: Context) => Promise<ExitCode>,
): Promise<ExitCode> {
  // A sync records --parent even in a preview.
  const isReader = isPreview(invocation.flags) && invocation.flags.parent === undefined;
  const flags = isReader && isLocked(storeDir(repo)) ? besideAnotherRun(repo, invocation, terminal) : invocation.flags;
  return (isReader ? runAlongside : runExclusively)(repo, async (tempDir) => {
    const context = new Context({ ...invocation, flags }, terminal, { repo, reporter: terminal, tempDir });
    const started = new Date();
    const code = await runCommand(context).finally(() => context.reportUsage());
    if (code === EXIT.done && !isPreview(flags)) {
      await mentionPiledBackups(context, started);
      context.tips.save();
    }
    return code;
  });
}
