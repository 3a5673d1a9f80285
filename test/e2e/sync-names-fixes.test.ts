import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";

const money = (name) => ({ "money.py": `def ${name}(items):\n    return sum(items)\n` });
const REPORT = "from money import total\n\nprint(total([1, 2]))\n";
const ACCEPT = ["--yes", "--accept-verified", "--verify", "true"];

/** The parent imports `total`, the child adds a line to that file, and the base renames the function. */
function stack(line, start = "") {
  const repo = Repo.create({ ...money("total"), "report.py": start });
  const parent = repo.branch();
  const old = repo.commit("Print the sum", { "report.py": REPORT + start });
  repo.git("switch", "-qc", "child");
  repo.commit("Print more", { "report.py": REPORT + start + line });
  return { repo, parent, old, by: repo.commitOn("main", "Rename the helper", money("grand_sum")) };
}

test("a child that cannot take its parent's edit is broken since the base's commit", async () => {
  const { repo, by } = stack("print(dict(total=total([2])))\n", "a = 1\n".repeat(9));
  const { broken, edited_lines } = await repo.json("sync", ...ACCEPT);
  expect(edited_lines.map(({ line }) => line)).toEqual([1, 3]);
  expect(broken).toMatchObject([{ branch: "child", name: "total", by, proposal: null }]);
});

test("a child takes the edit though only its parent imports the name, and the base has a keyword like it", async () => {
  const { repo } = stack("print(total([2]))\n", "a = dict(total=1)\n");
  expect(await repo.json("sync", ...ACCEPT)).toMatchObject({ code: 0, broken: [] });
  expect(repo.read("report.py")).toBe(
    `${REPORT.replaceAll("total", "grand_sum")}a = dict(total=1)\nprint(grand_sum([2]))\n`,
  );
});

test("undo takes back the edits with the sync, on each branch and in the work tree", async () => {
  const { repo, parent } = stack("print(total([2]))\n");
  repo.write({ "money.txt": "not committed\n" });
  const look = () => [repo.id(parent), repo.id("child"), repo.read("report.py"), repo.git("status", "-sb")];
  const before = look();
  const { edited_lines } = await repo.json("sync", ...ACCEPT);
  expect(edited_lines.map(({ branch }) => branch)).toEqual([parent, parent, "child"]);
  expect(repo.read("report.py")).not.toContain("total");
  expect(await repo.run("undo", "--yes")).toMatchObject({ code: 0 });
  expect(look()).toEqual(before);
});

test("a failed check lists what is broken, and a base that fails it too is no excuse", async () => {
  const { repo, parent, old, by } = stack("a = 1\n");
  const check = "grep -q 'import total' report.py && grep -q 'def total' money.py";
  const result = await repo.json("sync", "--yes", "--verify", check);
  expect(result).toMatchObject({
    code: 4,
    verify: { already_failing: false },
    broken: [{ branch: parent, commit: old, name: "total", by }],
  });
  expect(result.text).toContain("report.py:1 uses total");
  expect(result.text).not.toContain("already failing");
  expect(repo.id(parent)).toBe(old);
});
