import { describe, expect, test } from "vitest";
import { moveHunks, setMessage, splitOff, swapCommits } from "../../src/pipeline/plan-operations.ts";
import { gatePlan } from "../../src/plan/gate.ts";
import { Series, WORK_TREE } from "../../src/rewrite/series.ts";

const LABELS = { aaaa: ["1", "2"], bbbb: ["1", "2a", "2b"], cccc: ["1"], dddd: [] };
const ids = Object.keys(LABELS);
const history = ids.map((id, at) => {
  const commit = { id, parents: [ids[at - 1] ?? "base"], message: `${id}\n`, author: {}, raw: {} };
  return { commit, original: commit, folded: [] };
});
const outline = { history, staged: false, labelsOf: (id) => LABELS[id] };
const scope = { ids, hunksOf: (id) => LABELS[id].map((label) => ({ label, diff: {} })) };

/** "b" is all of bbbb, and "b.1" one hunk of it. */
const hunks = (names) =>
  names.split(" ").flatMap((name) => {
    const commit = name[0].repeat(4);
    const labels = name.length > 1 ? [name.slice(2)] : commit === "dddd" ? [""] : LABELS[commit];
    return labels.map((label) => ({ commit, label }));
  });
const id = (name) => (name?.length === 1 ? name.repeat(4) : name);
const move = (names, into) => (plan) => moveHunks(outline, plan, hunks(names), id(into));
const swap = (a, b, options) => (plan) => swapCommits(outline, plan, id(a), id(b), options);
const split =
  (names, beside, side = "after") =>
  (plan) =>
    splitOff(outline, plan, hunks(names), { id: "@x", message: "New\n", beside: id(beside), side });
const reword = (name, message) => (plan) => setMessage(plan, id(name), message);

const spelt = (plan) =>
  plan
    .map((edit) =>
      [edit.kind, edit.commit ?? edit.commits, edit.hunks, edit.into, edit.message?.trim()]
        .flat()
        .filter(Boolean)
        .join(" "),
    )
    .join("; ")
    .replace(/([a-d])\1{3}/g, "$1");

describe("operations on a plan", () => {
  test.each([
    ["all of a commit is a fold", [move("b", "a")], "fold b a"],
    ["both parts of a hunk are that hunk", [move("b.2a b.2b", "a")], "move b 2 a"],
    ["one part keeps its name", [move("b.2a", "c")], "move b 2a c"],
    ["the last hunk to follow makes a fold", [move("b.1", "a"), move("b.2a b.2b", "a")], "fold b a"],
    ["a hunk that goes back makes a move", [move("b", "a"), move("b.1", undefined)], "move b 2 a"],
    ["all that goes back leaves nothing", [move("b", "a"), move("b", "b")], ""],
    ["two targets are two moves", [move("b", "a"), move("b.1", "c")], "move b 1 c; move b 2 a"],
    ["a commit that has taken hunks in is not folded", [move("c", "b"), move("b", "a")], "move b 1 2 a; fold c b"],
    ["and takes them along when it is", [move("c", "b"), move("b c", "a")], "fold b a; fold c a"],
    ["a fold leaves out what is uncommitted", [move("b", "a"), move("b.1", WORK_TREE)], "uncommit b 1; fold b a"],
    ["an empty commit is folded", [move("d", "a")], "fold d a"],
    ["or dropped", [move("d", WORK_TREE)], "drop d"],
    ["a split follows its commit", [split("a.2", "a")], "split a 2 @x New"],
    ["or goes before it", [split("a.2", "a", "before")], "split a 2 @x New; order @x a"],
    [
      "it stays beside the commit that had the hunks",
      [move("c", "a"), split("c", "a")],
      "split c 1 @x New; order @x b c",
    ],
    ["others fold into it", [split("a.2", "a"), move("c", "@x")], "split a 2 @x New; fold c @x"],
    [
      "it outlives its first hunks",
      [split("a.2", "a"), move("b.1", "@x"), move("a.2", "a")],
      "split b 1 @x New; order @x b",
    ],
    ["and goes with its last, order and all", [split("a.2", "a"), swap("@x", "b"), move("a.2", "a")], ""],
    ["its message is the split's", [split("a.2", "a"), reword("@x", "Other")], "split a 2 @x Other"],
    ["an order names only what moves", [swap("b", "c")], "order c b"],
    ["two swaps are one order", [swap("b", "c"), swap("a", "c")], "order c a b"],
    ["a swap back leaves nothing", [swap("b", "c"), swap("b", "c")], ""],
    ["overtaking leaves those between in their order", [swap("a", "c", { overtake: true })], "order c a b"],
    [
      "a later message replaces an earlier",
      [reword("a", "One"), reword("a", "Two"), move("c", "a")],
      "fold c a; reword a Two",
    ],
    ["no message is the old one", [reword("a", "One"), reword("a", undefined)], ""],
  ])("%s", (_, steps, expected) => {
    const plan = steps.reduce((soFar, step) => step(soFar), []);
    expect([spelt(plan), gatePlan(plan, scope).rejected]).toEqual([expected, []]);
  });

  test("a split stays where it is when the commits around it change places", () => {
    const plan = swap("a", "b")(split("a.2", "a")([]));
    expect(new Series(history, plan).slots.map(({ entry }) => entry.original.id)).toEqual([
      "bbbb",
      "@x",
      "aaaa",
      "cccc",
      "dddd",
    ]);
  });

  test("a written chain of folds is read as its end", () => {
    const chain = [
      { kind: "fold", commit: "cccc", into: "bbbb", reason: "" },
      { kind: "fold", commit: "bbbb", into: "aaaa", reason: "" },
    ];
    expect(spelt(move("b", undefined)(chain))).toBe("fold c a");
  });
});
