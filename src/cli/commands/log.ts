import { Refs } from "../../git/refs.ts";
import type { Repository } from "../../git/repository.ts";
import { describeMovedBackups } from "../../publish/backups.ts";
import { Journal } from "../../publish/journal.ts";
import { stateFile } from "../../workflows/sync/state.ts";
import { readLog } from "../../workflows/undo/log.ts";
import { EXIT, type ExitCode } from "../context.ts";
import type { Terminal } from "../terminal.ts";
import { logView } from "../views/log.ts";

export async function logCommand(repo: Repository, terminal: Terminal): Promise<ExitCode> {
  const runs = readLog(repo, stateFile(repo).read()?.id);
  for (const warning of describeMovedBackups(await Refs.read(repo.git), new Journal(repo).runs)) terminal.warn(warning);
  if (!terminal.json) terminal.show(logView(runs));
  terminal.emit({ runs: runs.map((run) => ({ ...run, time: run.time?.toISOString().replace(".000", "") ?? null })) });
  return EXIT.done;
}
