// Jujutsu and GitButler can commit a conflict without markers: they keep its sides in folders, and note it in the commit.
import { isMerge } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import { readObjects } from "../git/objects.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { commandLine, shortId } from "../runtime/words.ts";
import type { Problem } from "./contract.ts";

const TOOLS = [
  {
    name: "Jujutsu",
    header: /^jj:trees \S+ \S/m,
    side: /^\.jjconflict-(base|side)-\d+\//,
    cure: ["jj", "resolve", "-r"],
  },
  {
    name: "GitButler",
    header: /^gitbutler-conflicted [1-9]/m,
    message: /^\[conflict\] .*\nGitButler-Conflict: /s,
    side: /^\.conflict-(base|side)-\d+\//,
    cure: ["but", "resolve"],
  },
];

/** Reading headers takes a process. Only a merge, whose diff is not at hand, needs it unless `everyHeader` is set. */
export async function findConflicted(git: Git, lines: BranchHunks, everyHeader: boolean): Promise<Problem[]> {
  const ids = lines.commits.filter((commit) => everyHeader || isMerge(commit)).map(({ id }) => id);
  const objects = ids.length > 0 ? await readObjects(git, ids) : [];
  const headers = new Map(
    objects.map((object) => [object?.id, object?.content.toString("latin1").split("\n\n", 1)[0]]),
  );
  return lines.commits.flatMap((commit, position): Problem[] => {
    const tool = TOOLS.find(
      ({ header, message, side }) =>
        header.test(headers.get(commit.id) ?? "") ||
        message?.test(commit.message) ||
        lines.diffsAt(position).some(({ after, path }) => after && side.test(path)),
    );
    if (!tool) return [];
    const message = `${tool.name} recorded it as conflicted.`;
    const hint = `Resolve it with \`${commandLine(...tool.cure, shortId(commit.id))}\`.`;
    return [{ kind: "markers", commit: commit.id, message, hint }];
  });
}
