import type { History } from "../../branches/history.ts";
import { isMerge } from "../../git/commits.ts";
import type { FileDiff } from "../../git/diff-parser.ts";
import type { Diffs } from "../../git/diffs.ts";
import type { Git } from "../../git/git.ts";
import { isLfsPointer } from "../../git/objects.ts";
import type { Repository } from "../../git/repository.ts";
import { readAttributes } from "../../git/staging.ts";
import { type CleanText, linesOf, ownWords, prefixed } from "../../model/clean-text.ts";
import type { Redactor } from "../../model/redactor.ts";
import { abbreviatorFor } from "../../plan/format.ts";
import { escapeLine } from "../../runtime/escape.ts";
import { GENERATED_ATTRIBUTE, isLockFile, isMarkedGenerated, looksGenerated } from "../../runtime/generated.ts";
import { listOf } from "../../runtime/words.ts";
import { cleanDiffs } from "./clean-diffs.ts";

const MOST_UNSEEN_HUNKS = 10;

export interface FileExcerpt {
  path: string;
  /** Its name and statistics. */
  heading: CleanText;
  /** Empty if the content is withheld. */
  lines: readonly CleanText[];
  linesNotKept: number;
  /** Why the content is withheld, such as "private". */
  withheld: string | undefined;
}

/** All that a model may be told about one commit, before any trimming. */
export interface CommitSummary {
  id: string;
  /** The original id, shortened. It does not depend on a rehearsal, so a prompt is the same from run to run. */
  label: string;
  /** Our own words about it, which are not repository text. */
  remarks: string[];
  /** Who wrote it, its message, and those of the commits folded into it. */
  description: CleanText[];
  /** One line, for when it is only a possible target. */
  summary: CleanText;
  files: FileExcerpt[];
  /** Earlier commits that it is tied to. */
  related: string[];
}

function reasonToWithhold(diff: FileDiff, isPrivate: boolean, attributes?: Record<string, string>): string | undefined {
  if (isPrivate) return "private";
  if (diff.kind !== "text") return diff.kind;
  if (diff.lines.slice(0, 3).some(isLfsPointer)) return "LFS pointer";
  if (isLockFile(diff.path)) return "lock file";
  if (diff.minified) return "minified";
  const opening = diff.edits[0] && diff.edits[0].newStart < 5 ? diff.lines.slice(0, 6).join("\n") : "";
  const marked = isMarkedGenerated(attributes) || attributes?.diff === "unset";
  return marked || looksGenerated(diff.path, opening) ? "generated" : undefined;
}

/** The message is cleaned before it is indented, which would hide the shape of a secret. */
async function quote(redactor: Redactor, title: string, message: string): Promise<CleanText[]> {
  const lines = linesOf(await redactor.clean(`${title}\n${message.trim()}`));
  return lines.map((line, index) => (index > 0 && line ? prefixed("    ", line) : line));
}

/** Puts each note before its run of changed lines. */
export function withHunkNotes(
  file: FileExcerpt,
  { whole, changes }: { whole: string[]; changes: string[] },
): FileExcerpt {
  const notes = changes.values();
  const isChange = (line = "") => /^[-+\\]/.test(line);
  const lines = file.lines.flatMap((line, index) =>
    isChange(line) && !isChange(file.lines[index - 1]) ? [ownWords(notes.next().value ?? ""), line] : line,
  );
  // The hunks that are not shown are still named, so that they can be moved.
  const unseen = [...whole, ...(lines.length === 0 ? changes.slice(0, MOST_UNSEEN_HUNKS) : [])];
  return { ...file, lines: [...unseen.map(ownWords), ...lines] };
}

export async function compileSummaries(
  repo: Repository,
  git: Git,
  redactor: Redactor,
  history: History,
  diffs: Diffs,
): Promise<CommitSummary[]> {
  const paths = [...new Set([...diffs.values()].flat().map((diff) => diff.path))];
  redactor.files.learnFrom(diffs);
  const [privatePaths, attributes] = await Promise.all([
    redactor.files.privateAmong(git, paths),
    readAttributes(repo.git, [GENERATED_ATTRIBUTE, "diff"], paths),
  ]);
  const reasonFor = (diff: FileDiff) => reasonToWithhold(diff, privatePaths.has(diff.path), attributes.get(diff.path));
  const shown = await cleanDiffs(
    git,
    redactor,
    [...diffs.values()].flat().filter((diff) => !reasonFor(diff)),
  );
  const excerpt = async (diff: FileDiff): Promise<FileExcerpt> => {
    const lines = shown.get(diff);
    const withheld = lines ? undefined : (reasonFor(diff) ?? "too large to scan for secrets");
    const change = diff.status === "renamed" ? `renamed from ${diff.oldPath}` : diff.status;
    const note = withheld ? `; content not shown: ${withheld}` : "";
    const heading = await redactor.clean(
      escapeLine(`File ${diff.path} (${change}, +${diff.added} -${diff.removed}${note})`),
    );
    const content = lines ? { lines, linesNotKept: diff.linesNotKept } : { lines: [], linesNotKept: 0 };
    return { path: diff.path, heading, withheld, ...content };
  };
  const abbreviate = abbreviatorFor(history.map((entry) => entry.original.id));
  // Authors are numbered: that two commits differ in author matters, and who they are does not.
  const authors = [...new Set(history.map(({ commit }) => commit.author.email))];
  const summaries: CommitSummary[] = [];
  for (const { commit, original, folded } of history) {
    const files: FileExcerpt[] = [];
    for (const diff of diffs.get(commit.id) ?? []) files.push(await excerpt(diff));
    const description = await quote(redactor, "Message:", commit.message);
    for (const { message } of folded)
      description.push(...(await quote(redactor, "Message of a commit folded into it:", message)));
    const label = abbreviate(original.id);
    const author = authors.length > 1 ? [`By author ${authors.indexOf(commit.author.email) + 1}.`] : [];
    const names = await redactor.opening(listOf(files.map((file) => file.path)), 160);
    const subject = await redactor.opening(commit.subject, 100);
    summaries.push({
      id: original.id,
      label,
      remarks: [...(isMerge(commit) ? ["This is a merge."] : []), ...author],
      description,
      summary: await redactor.clean(escapeLine(`${label} ${subject} (${names})`)),
      files,
      related: [],
    });
  }
  return summaries;
}
