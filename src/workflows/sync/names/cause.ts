// Which commit of the base is behind a fault.
import { readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { briefly } from "../planning/jobs.ts";
import type { Broken } from "../state.ts";
import { type ChangedFile, readChangedFiles } from "./changed-words.ts";

type Subject = Pick<Broken, "kind" | "name" | "changer">;

function isBehind({ kind, name, changer }: Subject, { words, status }: ChangedFile): boolean {
  if (changer === "branch")
    return kind === "file"
      ? (name.match(/[\w$]+/g) ?? []).every((word) => words.imported.has(word))
      : (kind === "call" ? words.called : words.used).has(name);
  if (kind === "file") return status !== "modified";
  if (kind === "twice") return words.gained.has(name);
  if (kind === "unused") return words.droppedQualifiers.has(name);
  if (kind === "call") return words.reshaped.has(name);
  return words.lost.has(name);
}

/** The last commit whose words show it, or else the last that changed these files. */
export async function findCause(
  git: Git,
  { ancestor, onto }: { ancestor: string; onto: string },
  fault: Subject,
  paths: readonly string[],
): Promise<Pick<Broken, "by" | "source">> {
  const log = ["--literal-pathspecs", "log", "--format=%H", "--topo-order", `${ancestor}..${onto}`];
  const commits = [...(await readChangedFiles(git, log, paths.slice(0, 50)))];
  // Whoever started to use a name is behind the fault, not whoever last touched that line.
  if (fault.changer === "branch") commits.reverse();
  const [id, files] = commits.find(([, changed]) => changed.some((file) => isBehind(fault, file))) ?? commits[0] ?? [];
  const [commit] = await readCommits(git, id ? [id] : []);
  return { by: commit && briefly(commit), source: files?.find((file) => isBehind(fault, file))?.path };
}
