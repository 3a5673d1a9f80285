// Which commit of the base is behind a fault.
import { readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { isDefinition } from "../../../syntax/names/declaring-lines.ts";
import { briefly } from "../planning/jobs.ts";
import type { Broken } from "../state.ts";
import type { ChangedFile } from "./changed-words.ts";
import { readChangedFiles } from "./patches.ts";

type Subject = Pick<Broken, "kind" | "name" | "changer">;

function isBehind({ kind, name, changer }: Subject, file: ChangedFile): boolean {
  if (changer === "branch")
    return kind === "file"
      ? (name.match(/[\w$]+/g) ?? []).every((word) => file.imports(word))
      : kind === "call"
        ? file.calls(name)
        : file.uses(name);
  if (kind === "file") return file.status !== "modified";
  if (kind === "twice") return file.gains(name) !== undefined;
  if (kind === "unused") return file.droppedQualifiers.has(name);
  if (kind === "call") return file.reshaped.has(name);
  return file.lost.has(name);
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
  const behind = files?.filter((file) => isBehind(fault, file)) ?? [];
  const source = behind.find(({ lost }) => isDefinition(lost.get(fault.name))) ?? behind[0];
  return { by: commit && briefly(commit), source: source?.path };
}
