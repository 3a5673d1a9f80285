// Reads the diffs whose words are searched.
import type { Git } from "../../../git/git.ts";
import { LIMITS } from "../../../runtime/limits.ts";
import { isTestData } from "../../../syntax/names/source-files.ts";
import { LARGEST_PARSED } from "../../../syntax/parsers.ts";
import { ChangedFile } from "./changed-words.ts";

/** Enough to see the start of most lists of parameters or arguments. */
const CONTEXT = 8;

function splitBefore(text: string, mark: string): string[] {
  const starts = [0];
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) starts.push(at);
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

/** Reads the patches of `git log` or `git diff-tree`, by commit. What lies beyond the limit on diffs is left out. */
export async function readChangedFiles(git: Git, command: readonly string[], paths: readonly string[], input = "") {
  const options = ["-p", `-U${CONTEXT}`, "--no-renames", "--no-ext-diff", "--no-textconv", "--no-prefix", "--no-color"];
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of git.stream([...command, ...options, "--", ...paths], {
    input,
    config: ["core.quotePath=false"],
  })) {
    pieces.push(piece);
    size += piece.length;
    if (size > LIMITS.diffBytes) break;
  }
  const commits = new Map<string, ChangedFile[]>();
  let files: ChangedFile[] = [];
  const text = Buffer.concat(pieces).toString().replaceAll("\r\n", "\n");
  for (const part of text.split(/\n(?=diff --git |[0-9a-f]{40,}\n)/)) {
    const [line = ""] = part.split("\n", 1);
    if (!line.startsWith("diff ")) {
      files = [];
      commits.set(line, files);
      continue;
    }
    // Both names are the same, so each is half of the rest. One that git has to quote is passed over.
    const path = line.slice(11, 11 + (line.length - 12) / 2);
    if (path.startsWith('"') || isTestData(path)) continue;
    const [header = "", ...hunks] = splitBefore(part, "\n@@ ");
    const status = header.includes("\nnew file") ? "added" : header.includes("\ndeleted file") ? "deleted" : "modified";
    // Such a file will not be parsed, so its words would be read for nothing.
    files.push(new ChangedFile(path, status, part.length > 2 * LARGEST_PARSED ? [] : hunks));
  }
  return commits;
}
