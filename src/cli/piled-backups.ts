import { Refs } from "../git/refs.ts";
import { allBackups, wasMadeSince } from "../publish/backups.ts";
import { count } from "../runtime/words.ts";
import type { Context } from "./context.ts";

const PILE = 10;

/** Only a run that added to the pile speaks of it. */
export async function mentionPiledBackups({ flags, session, tips }: Context, started: Date): Promise<void> {
  // Each branch is a backup or may have just gained one, so with fewer branches there is no need to look again.
  const branches = Refs.lastRead(session.repo.git)?.branches.length ?? PILE;
  if (flags["delete-backups"] || branches < PILE || !tips.isDue("backups")) return;
  const backups = allBackups(await Refs.read(session.repo.git));
  if (backups.length < PILE || !backups.some((backup) => wasMadeSince(backup, started))) return;
  tips.give(
    "backups",
    `${count(backups.length, "backup")} have piled up. To clear them: ai-rebase --delete-backups --all`,
  );
}
