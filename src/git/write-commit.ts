import { isAscii, isUtf8 } from "node:buffer";
import { decodeBytes } from "../base/decode.ts";
import { refusal } from "../base/failure.ts";
import { type Authorship, type Person, parsePerson } from "./commits.ts";
import type { Git } from "./git.ts";

export interface CommitDraft {
  tree: string;
  parents: readonly string[];
  raw: Authorship;
}

/** Writes exactly these bytes, which no porcelain command can: they all normalise names and encodings. */
export function writeCommit(git: Git, { tree, parents, raw }: CommitDraft, committer: Person): Promise<string> {
  const input = Buffer.concat([
    Buffer.from(`tree ${tree}\n${parents.map((parent) => `parent ${parent}\n`).join("")}author `),
    raw.author,
    Buffer.from(`\ncommitter ${committer.name} <${committer.email}> ${committer.date}\n`),
    Buffer.from(raw.encoding ? `encoding ${raw.encoding}\n\n` : "\n"),
    raw.message,
  ]);
  return git.text(["hash-object", "-t", "commit", "-w", "--literally", "--stdin"], { input });
}

export async function writeSignedCommit(git: Git, { tree, parents, raw }: CommitDraft): Promise<string> {
  const author = parsePerson(decodeBytes(raw.author, raw.encoding));
  // The author travels in the environment as UTF-8, so a legacy message can stay only beside an ASCII name.
  const legacy = isAscii(raw.author) ? (raw.encoding ?? (isUtf8(raw.message) ? undefined : "ISO-8859-1")) : undefined;
  const signed = await git.attempt(["commit-tree", "-S", ...parents.flatMap((parent) => ["-p", parent]), tree], {
    input: legacy ? raw.message : decodeBytes(raw.message, raw.encoding),
    config: [`i18n.commitEncoding=${legacy ?? "UTF-8"}`],
    env: { GIT_AUTHOR_NAME: author.name, GIT_AUTHOR_EMAIL: author.email, GIT_AUTHOR_DATE: `@${author.date}` },
  });
  if (signed.code === 0) return signed.stdout.toString().trim();
  throw refusal(
    "commit.gpgSign is on, but git cannot sign a commit.",
    "Make your signing key available, or pass --no-sign.",
    { output: signed.stderr },
  );
}
