import { followHunks } from "../../../conflicts/moved-lines.ts";
import { readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { findEntry } from "../../../git/objects.ts";
import { resolveCommit } from "../../../git/refs.ts";
import { entryAt } from "../../../runtime/files.ts";
import type { SyncState } from "../state.ts";
import { findSuccessor } from "./remember.ts";

/** The hunks that were resolved before a pause move when the user takes out the markers above them. */
export async function renumberPausedHunks(git: Git, state: SyncState): Promise<void> {
  const { commit: id, met } = state.inWorkTree ?? {};
  const partials = state.resolutions.filter(({ commit, partial }) => commit === id && partial);
  if (!id || !met || partials.length === 0) return;
  const head = await resolveCommit(git, "HEAD");
  const [commit] = await readCommits(git, [id]);
  const successor = commit && head && head !== met.head ? await findSuccessor(git, commit, met.head) : undefined;
  const blobOf = async (path: string) => {
    if (successor) return (await findEntry(git, successor.id, path))?.id;
    const isOnDisk = head === met.head && entryAt(git.folder, path)?.isFile();
    return isOnDisk ? git.text(["hash-object", "-w", "--", path]) : undefined;
  };
  for (const resolution of partials) {
    const from = resolution.linesIn ?? resolution.blobs?.at(-1);
    const to = await blobOf(resolution.path);
    if (!from || !to || from === to) continue;
    resolution.hunks = await followHunks(git, resolution.hunks ?? [], from, to);
    resolution.linesIn = to;
  }
}
