import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { type Authorship, type Commit, readCommits } from "../git/commits.ts";
import type { Repository } from "../git/repository.ts";
import { createScratch, type Scratch, withUserSettings } from "../git/scratch.ts";
import { type CommitDraft, signByAmending, writeCommit, writeSignedCommit } from "../git/write-commit.ts";

export type CommitWriter = (draft: CommitDraft) => Promise<string>;

export interface Sealing {
  commit: Commit;
  /** The author and message that it must have. */
  raw: Authorship;
  /** Write it again even if nothing differs, to sign it. */
  force?: boolean;
}

export function plainWriter({ git, committer }: Scratch): CommitWriter {
  return (draft) => writeCommit(git, draft, committer);
}

/** A second scratch repository that writes its objects into the first, and leaves that one's HEAD and index alone. */
function createSigningScratch(repo: Repository, { gitDir, committer }: Scratch): Scratch {
  const signing = createScratch(repo, mkdtempSync(join(gitDir, "signing-")), committer);
  return { ...signing, git: signing.git.with({ GIT_OBJECT_DIRECTORY: join(gitDir, "objects") }) };
}

/** Signs from the user's work tree, where conditional includes and relative key paths mean what they should. */
export function signingWriter(repo: Repository, scratch: Scratch): CommitWriter {
  const git = withUserSettings(repo, scratch);
  let signing: Scratch | undefined;
  return (draft) => {
    if (!draft.raw.extraHeaders) return writeSignedCommit(git, draft);
    signing ??= createSigningScratch(repo, scratch);
    return signByAmending(repo, signing, draft);
  };
}

export function wantsSignatures(repo: Repository, options: { sign: boolean }): boolean {
  return options.sign && repo.config.flag("commit.gpgSign") === true;
}

function sameAuthorship(a: Authorship, b: Authorship): boolean {
  return (
    a.encoding === b.encoding &&
    a.extraHeaders === b.extraHeaders &&
    a.author.equals(b.author) &&
    a.message.equals(b.message)
  );
}

/**
 * Finishes what `git rebase` made. Git turns legacy encodings into UTF-8, trims names and drops extra headers;
 * this puts the bytes back. It is also where commits get signed, so that a rehearsal never asks for a key.
 * Parents come before children, and the result is in the same order.
 */
export async function sealCommits(scratch: Scratch, items: readonly Sealing[], write: CommitWriter): Promise<Commit[]> {
  const replaced = new Map<string, string>();
  const current = (id: string) => replaced.get(id) ?? id;
  for (const { commit, raw, force } of items) {
    if (force || !sameAuthorship(commit.raw, raw) || commit.parents.some((parent) => replaced.has(parent))) {
      replaced.set(commit.id, await write({ tree: commit.tree, parents: commit.parents.map(current), raw }));
    }
  }
  const commits = items.map(({ commit }) => commit);
  const ids = commits.map(({ id }) => current(id));
  return replaced.size === 0 ? commits : readCommits(scratch.git, ids);
}
