// Random histories in which every line is unique, so that git alone can say which commit has it.

import { chmodSync, renameSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fixup, Repo } from "../support/repo.ts";
import { propertyRuns } from "../support/thoroughness.ts";

const SETTINGS = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: propertyRuns({ sample: 4, exhaustive: 15 }),
  endOnFailure: true,
};
const SLOW = { timeout: 3_000_000 };
const KINDS = [
  "replace",
  "replace",
  "replace",
  "insert",
  "insert",
  "remove",
  "rename",
  "mode",
  "binary",
  "create",
  "delete",
  "unterminate",
];

const change = fc.record({ kind: fc.constantFrom(...KINDS), file: fc.nat(5), line: fc.nat(30) });
const histories = fc.array(fc.array(change, { minLength: 1, maxLength: 4 }), {
  minLength: 3,
  maxLength: 7,
  size: "max",
});

function build(history) {
  let serial = 0;
  const fresh = (name) => `unique line ${serial++}${name.endsWith("dos") ? "\r\n" : "\n"}`;
  const content = (name, amount) => Array.from({ length: amount }, () => fresh(name)).join("");
  const names = ["a.txt", "d/b.dos", "d/e/c.txt"];
  const repo = Repo.create(Object.fromEntries(names.map((name) => [name, content(name, 14)])));
  const apply = ({ kind, file, line }) => {
    const at = file % names.length;
    const name = names[at];
    const lines = repo.read(name).split(/(?<=\n)/);
    const splice = (removed, added) =>
      repo.write({ [name]: lines.toSpliced(line % lines.length, removed, added).join("") });
    const other = `d/n${serial++}.${name.slice(-3)}`;
    if (kind === "replace") splice(1, fresh(name));
    if (kind === "insert") splice(0, content(name, 2));
    if (kind === "remove" && lines.length > 2) splice(1, "");
    if (kind === "mode") chmodSync(repo.path(name), line % 2 ? 0o755 : 0o644);
    if (kind === "binary") repo.write({ "logo.png": `\0${serial++}` });
    if (kind === "unterminate") repo.write({ [name]: lines.slice(0, -1).join("") + fresh(name).trim() });
    if (kind === "create") repo.write({ [other]: content(other, 5) });
    if (kind === "rename") renameSync(repo.path(name), repo.path(other));
    if (kind === "delete" && names.length > 2) repo.write({ [names.splice(at, 1)[0]]: null });
    if (kind === "create" || kind === "rename") names.splice(at, Number(kind === "rename"), other);
  };
  const ids = history.map((changes, index) => {
    changes.forEach(apply);
    return repo.commit(`Step ${index}`);
  });
  return { repo, ids };
}

const linesWith = (sign, patch) =>
  [...patch.matchAll(new RegExp(`^\\${sign}(unique line \\d+)`, "gm"))].map(([, line]) => line);

/** For each line, the steps whose tree has it. */
function lifetimes(repo) {
  const found = new Map();
  for (const id of repo.git("rev-list", "--reverse", "main..").split("\n").filter(Boolean)) {
    const step = Number(repo.message(id).split(" ")[1]);
    for (const line of repo.git("grep", "-ho", "unique line [0-9]*", id).split("\n"))
      found.set(line, [...(found.get(line) ?? []), step]);
  }
  return found;
}

test("any moves keep the final tree, and each hunk lands where the plan says", SLOW, async () => {
  let moved = 0;
  await fc.assert(
    fc.asyncProperty(
      histories,
      fc.array(fc.tuple(fc.nat(99), fc.nat(99)), { minLength: 3, maxLength: 8 }),
      async (history, picks) => {
        const { repo, ids } = build(history);
        const stepOf = (id) => ids.findIndex((each) => each.startsWith(id.split(".")[0]));
        const hunks = (await repo.json("hunks", "main")).hunks.flatMap((hunk) => hunk.parts ?? hunk);
        const movable = hunks.filter(({ id }) => stepOf(id) > 0);
        fc.pre(movable.length > 0);
        const wanted = new Map(
          picks
            .map(([which, back]) => [movable[which % movable.length].id, back])
            .map(([id, back]) => [id, back % stepOf(id)]),
        );
        const isUnique = (line, sign) =>
          hunks.filter(({ patch }) => linesWith(sign, patch).includes(line)).length === 1;
        const before = lifetimes(repo);

        const result = await repo.applyPlan(
          [...wanted].map(([id, step]) => `MOVE: ${id} INTO ${ids[step]}\n`).join(""),
        );

        expect([result.code, repo.id("HEAD^{tree}")]).toEqual([0, repo.id(`${ids.at(-1)}^{tree}`)]);
        const after = lifetimes(repo);
        const dropped = result.drops.flatMap(({ commits }) => commits);
        for (const { id, patch } of hunks.filter((hunk) => !dropped.includes(ids[stepOf(hunk.id)]))) {
          const entry =
            result.moves.find((move) => move.hunks.some((name) => name === id || name === id.replace(/[a-z]+$/, ""))) ??
            result.fixups.find(({ commit }) => commit === ids[stepOf(id)]);
          const home = stepOf(entry?.into ?? id);
          // A hunk may stop short of what it needs, but never goes further than asked, nor unasked.
          if (home !== (wanted.get(id) ?? stepOf(id))) expect(home).toBeGreaterThan(wanted.get(id));
          moved += Number(home < stepOf(id));
          const [added, removed] = [linesWith("+", patch), linesWith("-", patch)];
          const isNew = (line) =>
            isUnique(line, "+") && !removed.includes(line) && before.get(line)[0] === stepOf(id) && stepOf(id) > 0;
          for (const line of added.filter((each) => isNew(each) && after.has(each)))
            expect(after.get(line)[0], `${id} ${line}`).toBe(home);
          for (const line of removed.filter(
            (each) => !hunks.some((other) => linesWith("+", other.patch).includes(each)),
          ))
            expect(Math.max(-1, ...(after.get(line) ?? [])), `${id} ${line}`).toBeLessThan(home);
        }
      },
    ),
    SETTINGS,
  );
  expect(moved).toBeGreaterThan(0);
});

test("any plan of any entries loses no line, and does as it says or changes nothing", SLOW, async () => {
  const entry = fc.tuple(
    fc.constantFrom("FIXUP", "MOVE", "MOVE", "ORDER", "SPLIT", "UNCOMMIT", "REWORD"),
    fc.nat(99),
    fc.nat(99),
  );
  let applied = 0;
  await fc.assert(
    fc.asyncProperty(
      histories,
      fc.array(fc.array(entry, { minLength: 1, maxLength: 3 }), { minLength: 4, maxLength: 4 }),
      async (history, plans) => {
        const { repo, ids } = build(history);
        const { hunks } = await repo.json("hunks", "main");
        fc.pre(hunks.length > 0);
        const before = repo.snapshot();
        const filesOnDisk = () =>
          repo
            .bytes([
              "-c",
              "alias.files=!GIT_INDEX_FILE=../index git add -A && GIT_INDEX_FILE=../index git write-tree",
              "files",
            ])
            .toString()
            .trim();
        for (const plan of plans) {
          const entries = plan.map(([verb, a, b], index) => {
            const [hunk, one, other] = [hunks[a % hunks.length].id, ids[a % ids.length], ids[b % ids.length]];
            const rest = {
              FIXUP: `${one} INTO ${other}`,
              MOVE: `${hunk} INTO ${other}`,
              ORDER: `${one} ${other}`,
              SPLIT: `${hunk} "Part ${index}"`,
              UNCOMMIT: hunk,
              REWORD: `${one} "New ${index}"`,
            };
            return `${verb}: ${rest[verb]}`;
          });
          const { code, status, text } = await repo.json("main", "--yes", ...entries.flatMap((each) => ["-e", each]));
          expect([0, 2], `${entries} ${text}`).toContain(code);
          expect(filesOnDisk()).toBe(repo.id(`${ids.at(-1)}^{tree}`));
          if (status === "applied") {
            applied++;
            expect(repo.git("diff", "--cached", "--name-only")).toBe("");
            if (!plan.some(([verb]) => verb === "UNCOMMIT")) expect(repo.git("status", "--porcelain")).toBe("");
            for (const [index, [verb, a]] of plan.entries()) {
              const own = linesWith("+", hunks[a % hunks.length].patch);
              const made = verb === "SPLIT" && repo.git("log", "--format=%H", `--grep=^Part ${index}`, "main..");
              if (made)
                expect(own).toEqual(
                  expect.arrayContaining(
                    linesWith("+", repo.git("show", "-M10", made)).filter(
                      (line) => !repo.tryGit("grep", "-qw", line, `${made}^`),
                    ),
                  ),
                );
            }
            await repo.run("undo", "--yes");
          }
          expect(repo.snapshot(), `${entries}`).toEqual(before);
        }
      },
    ),
    SETTINGS,
  );
  expect(applied).toBeGreaterThan(0);
});

test("a whole fold gives what git's autosquash gives, wherever git manages it", SLOW, async () => {
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(histories, fc.nat(99), fc.nat(99), async (history, which, back) => {
      const { repo, ids } = build(history);
      const from = 1 + (which % (ids.length - 1));
      const into = back % from;
      const twin = repo.copy();
      const todo = ids.flatMap((id, at) =>
        at === from ? [] : [`pick ${id}\n`, ...(at === into ? [`fixup ${ids[from]}\n`] : [])],
      );
      twin.write({ "../todo": todo.join("") });
      twin.config({ "sequence.editor": "cp ../todo" });
      const managed = twin.tryGit("rebase", "-i", "main") && twin.id("HEAD^{tree}") === repo.id("HEAD^{tree}");
      if (!managed) return;
      await repo.applyPlan(fixup(ids[from], ids[into]));
      expect(repo.git("log", "--format=%T %s")).toBe(twin.git("log", "--format=%T %s"));
      compared++;
    }),
    SETTINGS,
  );
  expect(compared).toBeGreaterThan(0);
});
