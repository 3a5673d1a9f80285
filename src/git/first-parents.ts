import type { Git } from "./git.ts";

export interface FirstParentLink {
  id: string;
  /** Its first parent; "" for a root. */
  parent: string;
  author: { name: string; email: string };
}

/** The commits along the first parents of `tips` that `excluded` lacks, newest first. */
export async function readFirstParents(
  git: Git,
  tips: readonly string[],
  excluded: string,
): Promise<FirstParentLink[]> {
  const args = ["log", "--first-parent", "--topo-order", "-z", "--no-notes", "--format=%H%n%P%n%an%n%ae"];
  const records = await git.fields([...args, "--ignore-missing", "--stdin", "--"], {
    input: [...tips, `^${excluded}`, ""].join("\n"),
  });
  return records.map((record) => {
    const [id = "", parents = "", name = "", email = ""] = record.split("\n");
    return { id, parent: parents.split(" ")[0] ?? "", author: { name, email } };
  });
}

/** The commits of `range` whose message speaks of a revert, oldest first. */
export function listReverts(git: Git, range: string): Promise<string[]> {
  return git.lines(["rev-list", "--reverse", "--topo-order", "--regexp-ignore-case", "--grep=revert", range, "--"]);
}
