import { isAscii, isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { decodeBytes } from "../runtime/decode.ts";
import { refusal } from "../runtime/failure.ts";
import { type Authorship, type Person, parsePerson } from "./commits.ts";
import type { Git, GitResult } from "./git.ts";
import type { Repository } from "./repository.ts";
import type { Scratch } from "./scratch.ts";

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
    Buffer.from(`${raw.encoding ? `encoding ${raw.encoding}\n` : ""}${raw.extraHeaders ?? ""}\n`, "latin1"),
    raw.message,
  ]);
  return git.text(["hash-object", "-t", "commit", "-w", "--literally", "--stdin"], { input });
}

/** The author reaches git as UTF-8, so a legacy message can stay only beside an ASCII name. */
function signable(raw: Authorship): Authorship {
  const legacy = isAscii(raw.author) ? (raw.encoding ?? (isUtf8(raw.message) ? undefined : "ISO-8859-1")) : undefined;
  if (legacy) return { ...raw, encoding: legacy };
  const asUtf8 = (bytes: Buffer) => Buffer.from(decodeBytes(bytes, raw.encoding));
  return { ...raw, encoding: undefined, author: asUtf8(raw.author), message: asUtf8(raw.message) };
}

function requireSigned({ code, stderr }: GitResult): void {
  if (code === 0) return;
  throw refusal(
    "commit.gpgSign is on, but git cannot sign a commit.",
    "Make your signing key available, or pass --no-sign.",
    { output: stderr },
  );
}

/** Cannot write extra headers: see `signByAmending`. */
export async function writeSignedCommit(git: Git, { tree, parents, raw }: CommitDraft): Promise<string> {
  const { author, encoding, message } = signable(raw);
  const { name, email, date } = parsePerson(author.toString());
  const signed = await git.attempt(["commit-tree", "-S", ...parents.flatMap((parent) => ["-p", parent]), tree], {
    input: message,
    config: [`i18n.commitEncoding=${encoding ?? "UTF-8"}`],
    env: { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_AUTHOR_DATE: `@${date}` },
  });
  requireSigned(signed);
  return signed.stdout.toString().trim();
}

/** The user's settings for signing, with paths that mean the same outside their work tree. */
function signingSettings({ config, workTree }: Repository): string[] {
  const usesSsh = config.entries.findLast(([key]) => key === "gpg.format")?.[1] === "ssh";
  return config.entries
    .filter(([key]) => key === "user.signingkey" || key.startsWith("gpg."))
    .map(([key, value]) => {
      const mayBePath = key === "user.signingkey" ? usesSsh : /(program|command)$/.test(key) && value.includes("/");
      const path = resolve(workTree, value);
      return `${key}=${mayBePath && value !== "" && existsSync(path) ? path : value}`;
    });
}

/** Only `git commit --amend` both signs and keeps extra headers. It takes over the HEAD and the files of `signing`. */
export async function signByAmending(repo: Repository, signing: Scratch, draft: CommitDraft): Promise<string> {
  const { git, committer } = signing;
  const raw = signable(draft.raw);
  await git.bytes(["reset", "--quiet", "--hard", await writeCommit(git, { ...draft, raw }, committer)]);
  const amend = ["commit", "--amend", "-S", "--quiet", "--allow-empty", "--allow-empty-message", "--file=-"];
  const config = [...signingSettings(repo), `i18n.commitEncoding=${raw.encoding ?? "UTF-8"}`];
  requireSigned(await git.attempt(amend, { input: raw.message, config }));
  return git.text(["rev-parse", "HEAD"]);
}
