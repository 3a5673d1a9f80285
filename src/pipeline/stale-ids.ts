import type { History } from "../branches/history.ts";
import type { Note } from "../plan/plan.ts";
import { describeMentions, findMentions } from "../rewrite/mentions.ts";
import { diffsAlreadyRead } from "../rewrite/workspace.ts";
import type { Prepared } from "./prepare.ts";

/** Warns about the files that name a commit which `after` no longer has. Adds to `notes`, and repeats none of them. */
export async function warnAboutStaleIds(
  { session, scratch, branch }: Prepared,
  after: History,
  notes: Note[],
): Promise<void> {
  const tip = after.at(-1)?.commit.id ?? branch.base;
  if (!tip) return;
  const staying = new Set(after.map(({ commit }) => commit.id));
  const olds = branch.commits.map(({ id }) => id);
  const diffs = diffsAlreadyRead(scratch);
  const mentions = await findMentions(session.repo, scratch.git, {
    ids: olds.filter((id) => !staying.has(id)),
    base: branch.base,
    tip,
    diffs: olds.every((id) => diffs?.has(id)) ? diffs : undefined,
  });
  const fresh = mentions
    .map((mention) => ({ ...mention, text: `${mention.file} names this commit by its old id` }))
    .filter(({ commit, text }) => !notes.some((note) => note.commit === commit && note.text === text));
  notes.push(...fresh.map(({ commit, text }) => ({ commit, text })));
  for (const warning of describeMentions(fresh)) session.reporter.warn(warning);
}
