// Reads the branches of the accuracy sets as tidy would see them, with a label for each commit.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterthoughtsOf, placeholderFor, readList } from "../accuracy/corpus.js";
import { Scratch } from "../accuracy/scratch.js";
import { importSource } from "./source.js";

const { BranchHunks, createScratch, flatten, isMerge, listCommits, openRepository, readCommits } = await importSource(
  "hunks/branch-hunks.ts",
  "flatten/flatten.ts",
  "git/commits.ts",
  "git/repository.ts",
  "git/scratch.ts",
);

const COMMITTER = { name: "Test", email: "test@example.com", date: "1800000000 +0000" };

/** Each gives `go`, `keep`, `either` or `unknown` for a commit's id. */
const LABELLERS = {
  async everyday(row, git) {
    const ids = await git.lines(["rev-list", "--reverse", "--no-merges", `${row.base}..${row.head}`]);
    const labels = row.labels.match(/[a-z]+/g);
    return (id) => labels[ids.indexOf(id)] ?? "unknown";
  },
  clean: () => () => "keep",
  // An author who aims a fixup at a commit means that commit to stay.
  fixups: (row) => (id) => (id in row.fixups ? "go" : Object.values(row.fixups).includes(id) ? "keep" : "unknown"),
  messy(_row, _git, commits) {
    const afterthoughts = afterthoughtsOf(commits);
    return (id) => (afterthoughts.includes(commits.find((commit) => commit.id === id).subject) ? "go" : "unknown");
  },
};

function withHiddenTarget(commit, row) {
  if (!row.fixups?.[commit.id]) return commit;
  const subject = placeholderFor(commit.id);
  return { ...commit, subject, message: `${subject}\n` };
}

async function readBranch(set, row, scratch) {
  const written = await readCommits(scratch.git, await listCommits(scratch.git, [`${row.base}..${row.head}`]));
  const labelOf = await LABELLERS[set](row, scratch.git, written);
  const { history } = written.some(isMerge)
    ? await flatten(scratch, written, (person) => person)
    : { history: written.map((commit) => ({ commit, original: commit })) };
  const commits = history.map(({ commit, original }) =>
    withHiddenTarget({ ...commit, committedAt: original.committedAt }, row),
  );
  const originals = history.map(({ original }) => original);
  const lines = await BranchHunks.read(scratch.git, commits);
  return { set, repo: row.repo, head: row.head, lines, originals, labels: originals.map(({ id }) => labelOf(id)) };
}

export async function* labelledBranches(mirrors, sets = Object.keys(LABELLERS)) {
  for (const set of sets) {
    const rows = readList(set);
    await mirrors.provide(
      rows.map(({ repo, head }) => ({ repo, commit: head })),
      { fetch: false },
    );
    for (const name of new Set(rows.map(({ repo }) => repo))) {
      const folder = mkdtempSync(join(tmpdir(), "ai-rebase-fit-"));
      try {
        const scratch = createScratch(await openMirror(mirrors.pathOf(name), folder), folder, COMMITTER);
        for (const row of rows.filter(({ repo }) => repo === name)) yield await readBranch(set, row, scratch);
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    }
  }
}

/** The product opens no bare repository, so it is given an empty one that borrows the mirror's objects. */
async function openMirror(mirror, folder) {
  return openRepository((await Scratch.create(join(folder, "repo"), mirror)).folder);
}
