// node bench/fit/extract-hunks.js MIRRORS. Writes the features of each labelled hunk, for fit-hunks.js.
// Earlier corrections are folded where their labels say, so that one mistake does not spoil the rows after it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { placeholderFor, readList, shuffled } from "../accuracy/corpus.js";
import { sum } from "../accuracy/measures/counting.js";
import { netLines } from "../accuracy/measures/patch.js";
import { traceable } from "../accuracy/measures/targeting.js";
import { Mirrors } from "../accuracy/mirrors.js";
import { Scratch } from "../accuracy/scratch.js";
import { stageStray } from "../accuracy/sets/strays.js";
import { writeChanges } from "./hunk-data.js";
import { importSource } from "./source.js";

const { BranchHunks, optionsIn, Git, listCommits, Placer, readCommits, sizeOf, textOf } = await importSource(
  "git/git.ts",
  "git/commits.ts",
  "hunks/branch-hunks.ts",
  "hunks/hunk.ts",
  "advice/offline/placer.ts",
  "advice/offline/hunk-features.ts",
);

/** A reformatting of a thousand hunks is one example, and a sample of it will do. */
const MOST_HUNKS = 40;

const withMessage = (commit, subject) => ({ ...commit, subject, message: `${subject}\n` });
const linesOf = (hunks) =>
  netLines(hunks.map((hunk) => ({ added: textOf(hunk, "added"), removed: textOf(hunk, "removed") })));

/**
 * `targets` maps a correction's position to its target's. `creditsOf(hunks)` gives, for each hunk, the share of a
 * labelled correction that it is for each target's position.
 */
async function describe(git, commits, targets, creditsOf) {
  const lines = await BranchHunks.read(git, commits);
  await lines.load(targets.keys());
  const placer = new Placer(lines, commits);
  const homes = new Map();
  return commits.flatMap((commit, position) => {
    const hunks = lines.hunksAt(position);
    const changes = [];
    if (targets.has(position) && hunks.length > 0) {
      const home = homes.get(targets.get(position)) ?? targets.get(position);
      const candidates = placer.rank(position, placer.weigh(position));
      const options = optionsIn(placer.situationOf(position, candidates));
      const size = sum(hunks, sizeOf);
      const credits =
        creditsOf?.(hunks) ?? hunks.map((hunk) => (home === undefined ? [] : [[home, sizeOf(hunk) / size]]));
      const rows = hunks.map((hunk, index) => ({
        label: hunk.label,
        file: lines.diffsAt(position).indexOf(hunk.diff),
        size: sizeOf(hunk),
        credits: credits[index].map(([target, share]) => [target, Number(share.toPrecision(3))]),
        options: options[index],
      }));
      const isSampled = !creditsOf && home !== undefined;
      changes.push({
        commit: commit.id,
        hunks: isSampled ? shuffled(rows, ({ label }) => label).slice(0, MOST_HUNKS) : rows,
      });
      const target = placer.targets.find((each) => each.position === home);
      if (target) {
        placer.settle(hunks, home);
        homes.set(position, home);
      }
    }
    placer.record(position, { isJunk: false });
    return changes;
  });
}

const branchOf = async (git, { base, head }) => readCommits(git, await listCommits(git, [`${base}..${head}`]));

const SOURCES = {
  async fixups(git, row) {
    const commits = await branchOf(git, row);
    const at = (id) => commits.findIndex((commit) => commit.id === id);
    const hidden = commits.map((each) => (each.id in row.fixups ? withMessage(each, placeholderFor(each.id)) : each));
    return describe(git, hidden, new Map(Object.entries(row.fixups).map((ids) => ids.map(at))));
  },

  async everyday(git, row) {
    const targets = row.labels
      .split(" ")
      .flatMap((label, at) => (/^go[1-9]/.test(label) ? [[at, Number.parseInt(label.slice(2), 10) - 1]] : []));
    return row.merges > 0 || targets.length === 0 ? [] : describe(git, await branchOf(git, row), new Map(targets));
  },

  async mixed(git, row) {
    const commits = await branchOf(git, row);
    const kept = commits.filter(({ id }) => !(id in row.fixups));
    const all = await BranchHunks.read(git, commits);
    await all.load(commits.keys(), { all: true });
    const fixups = commits.flatMap(({ id }, position) => {
      const target = kept.findIndex((commit) => commit.id === row.fixups[id]);
      return id in row.fixups ? { id, target, lines: linesOf(all.hunksAt(position)) } : [];
    });
    const creditsOf = (hunks) => {
      const traced = traceable(fixups, linesOf(hunks));
      const own = hunks.map((hunk) => linesOf([hunk]));
      const shareOf = (line) => 1 / own.filter((lines) => lines.has(line)).length;
      return own.map((lines) =>
        traced
          .map((fixup) => [
            fixup.target,
            sum(
              [...lines.keys()].filter((line) => fixup.lines.has(line)),
              shareOf,
            ) / fixup.lines.size,
          ])
          .filter(([, share]) => share > 0),
      );
    };
    const combined = { ...withMessage(commits.at(-1), placeholderFor(row.head)), parents: [kept.at(-1).id] };
    combined.author = { ...combined.author, date: `${2 ** 32} +0000` };
    return describe(git, [...kept, combined], new Map([[kept.length, undefined]]), creditsOf);
  },

  async strays(mirror, row) {
    const folder = mkdtempSync(join(tmpdir(), "ai-rebase-fit-"));
    try {
      const scratch = await Scratch.create(join(folder, "repo"), mirror.folder);
      await scratch.git("read-tree", row.head);
      await stageStray(scratch, row);
      const head = await scratch.git("commit-tree", "-p", row.head, "-m", "staged", await scratch.git("write-tree"));
      const git = new Git(scratch.folder);
      const commits = await branchOf(git, { ...row, head });
      const [change] = await describe(git, commits, new Map([[commits.length - 1, undefined]]));
      return [{ ...change, commit: row.stray }];
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  },
};

const mirrors = new Mirrors(process.argv[2] ?? "");
const changes = [];
for (const [set, changesIn] of Object.entries(SOURCES)) {
  const rows = readList(set);
  await mirrors.provide(
    rows.map(({ repo, head }) => ({ repo, commit: head })),
    { fetch: false },
  );
  const found = [];
  const queue = rows.entries();
  const worker = async () => {
    for (const [index, row] of queue) {
      const own = await changesIn(new Git(mirrors.pathOf(row.repo)), row);
      found[index] = own.map((change) => ({ set, repo: row.repo, ...change }));
    }
  };
  await Promise.all(Array.from({ length: 4 }, worker));
  changes.push(...found.flat());
  console.error(`${set}: ${found.flat().length} changes`);
}
writeChanges(changes);
