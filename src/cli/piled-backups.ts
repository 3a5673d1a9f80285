import { Refs } from "../git/refs.ts";
import { allBackups, wasMadeSince } from "../publish/backups.ts";
import { count } from "../runtime/words.ts";
import type { Context } from "./context.ts";

const PILE = 10;

/** Only a run that added to the pile speaks of it. */
export async function mentionPiledBackups({ flags, session, terminal }: Context, started: Date): Promise<void> {
  if (flags.instruct || flags.check || flags["dry-run"] || flags["delete-backups"]) return;
  const backups = allBackups(await Refs.read(session.repo.git));
  if (backups.length < PILE || !backups.some((backup) => wasMadeSince(backup, started))) return;
  terminal.note(`${count(backups.length, "backup")} have piled up. To clear them: ai-rebase --delete-backups --all`);
}
