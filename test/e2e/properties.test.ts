import fc from "fast-check";
import { expect, test } from "vitest";
import { fixup, lines, Repo, reword } from "../support/repo.ts";
import { propertyRuns } from "../support/thoroughness.ts";

const SETTINGS = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: propertyRuns({ sample: 4, exhaustive: 15 }),
  endOnFailure: true,
};
const SLOW = { timeout: 3_000_000 };
const FILES = ["a.txt", "d/b.txt", "d/e/c.txt"];

const edit = fc.record({
  file: fc.constantFrom(...FILES),
  line: fc.integer({ min: 1, max: 8 }),
  value: fc.constantFrom("x", "y", undefined),
  remove: fc.nat(14).map((n) => n === 7),
});
const step = fc.record({
  edits: fc.array(edit, { maxLength: 2 }),
  author: fc.constantFrom("Ann", "Bo"),
  signed: fc.boolean(),
});
const steps = (minLength, maxLength) => fc.array(step, { minLength, maxLength, size: "max" });

const startRepo = () => Repo.create(Object.fromEntries(FILES.map((file) => [file, lines(8, {}, file)])));

function commitAll(repo, list, label) {
  return list.map(({ edits, author, signed }, index) => {
    for (const { file, line, value, remove } of edits) {
      const content = (repo.has(file) ? repo.read(file) : lines(8, {}, file)).split("\n");
      content[line - 1] = value ?? `${file} ${line}`;
      repo.write({ [file]: remove && repo.has(file) ? null : content.join("\n") });
    }
    const trailer = signed ? `\n\nSigned-off-by: ${label}${index} <s@example.com>` : "";
    return repo.commit(`${label} ${index}${trailer}`, {}, { args: [`--author=${author} <${author}@example.com>`] });
  });
}

test(
  "any plan keeps the tree, the authors and the trailers, loses no commit unplanned, and can be undone",
  SLOW,
  async () => {
    const entry = fc.record({
      kind: fc.constantFrom("fixup", "fixup", "fixup", "reword"),
      at: fc.nat(20),
      into: fc.nat(20),
    });
    const plans = fc.array(entry, { minLength: 2, maxLength: 6, size: "max" });
    let applied = 0;
    await fc.assert(
      fc.asyncProperty(steps(3, 8), plans, fc.nat(4), async (list, entries, flavour) => {
        const repo = startRepo();
        const ids = commitAll(repo, list, "step");
        const at = (index) => index % ids.length;
        const isValid = (one, index) =>
          entries.findIndex((other) => other.kind === one.kind && at(other.at) === at(one.at)) === index &&
          (one.kind === "reword" || at(one.at) > 0);
        // One plan in five keeps its repeated, self- and forward-pointing entries.
        const wild = flavour === 2;
        const plan = entries
          .filter((one, index) => wild || isValid(one, index))
          .map(({ kind, at: from, into }) =>
            kind === "reword"
              ? reword(ids[at(from)], `New ${from}`)
              : fixup(ids[at(from)], ids[wild ? at(into) : into % at(from)]),
          );
        const before = repo.snapshot();
        const facts = (id) => repo.git("log", "-1", "--format=%an %ae %ad", id);
        const signOffs = () =>
          repo
            .git("log", "--format=%B", "main..")
            .match(/^Signed-off-by.*/gm)
            ?.sort();
        const trailers = signOffs();

        const {
          code,
          fixups = [],
          moves = [],
          drops = [],
          rewords = [],
        } = await repo.applyPlan(`NO_CHANGES\n${plan.join("")}`);

        expect(wild ? [0, 2] : [0]).toContain(code);
        const gone = [...fixups, ...moves].map(({ commit }) => commit).concat(drops.flatMap(({ commits }) => commits));
        const survivors = ids.filter((id) => !gone.includes(id));
        const made = repo.git("rev-list", "--reverse", "main..").split("\n").filter(Boolean);
        expect(repo.id("HEAD^{tree}")).toBe(repo.id(`${ids.at(-1)}^{tree}`));
        expect(made.map(facts)).toEqual(survivors.map(facts));
        expect(repo.subjects()).toEqual(
          survivors.map(
            (id) => rewords.find(({ commit }) => commit === id)?.message.split("\n")[0] ?? `step ${ids.indexOf(id)}`,
          ),
        );
        // A sign-off follows its lines, so it may be in several commits now, or be dropped with them.
        if (drops.length === 0) expect(new Set(signOffs())).toEqual(new Set(trailers));
        applied += fixups.length;
        await repo.run("undo", "--yes");
        expect(repo.snapshot()).toEqual(before);
      }),
      SETTINGS,
    );
    expect(applied).toBeGreaterThan(0);
  },
);

test("--check agrees with git rebase on the first conflict, and a clean sync with its result", SLOW, async () => {
  const outcomes = new Set();
  const setting = (line, value) => [{ edits: [{ file: "a.txt", line, value }], author: "Ann" }];
  // So that even a small sample has a conflict and a clean run.
  const examples = [1, 8].map((line) => [setting(1, "x"), setting(line, "y")]);
  await fc.assert(
    fc.asyncProperty(steps(1, 4), steps(1, 4), async (ours, theirs) => {
      const repo = startRepo();
      commitAll(repo, ours, "ours");
      repo.git("switch", "-q", "main");
      // Git takes any two empty commits for the same patch, and drops ours. We keep it.
      commitAll(
        repo,
        theirs.map((one) => ({ ...one, edits: [...one.edits, { file: `log${repo.clock++}`, line: 1 }] })),
        "theirs",
      );
      repo.git("switch", "-q", "topic");
      const twin = repo.copy();
      const clean = twin.tryGit("rebase", "main");
      const [{ conflicts }] = (await repo.json("sync", "--check")).branches;
      const expected = twin
        .git("diff", "--name-only", "--diff-filter=U")
        .split("\n")
        .filter(Boolean)
        .map((file) => [file, twin.id("REBASE_HEAD")]);
      expect(conflicts.filter(({ uncertain }) => !uncertain).map(({ file, commit }) => [file, commit])).toEqual(
        expected,
      );
      outcomes.add(clean);
      if (!clean) return;
      await repo.run("sync", "--yes");
      expect(repo.id("HEAD^{tree}")).toBe(twin.id("HEAD^{tree}"));
    }),
    { ...SETTINGS, examples, numRuns: SETTINGS.numRuns + examples.length },
  );
  expect(outcomes.size).toBe(2);
});
