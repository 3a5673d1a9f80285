import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { ENTER, inTerminal } from "../support/terminal.ts";

const REPORT = "from money import total\n\nprint(total([1, 2]))\n";
const FIXED = REPORT.replaceAll("total", "grand_sum");
const ACCEPT = ["--accept-verified", "--verify"];

function renamed({ conflict = false } = {}) {
  const repo = Repo.create({ "money.py": "def total(items):\n    return sum(items)\n", "a.txt": "0\n" });
  const old = repo.commit("Print the sum", { "report.py": REPORT });
  repo.commit("Add a note", { "a.txt": "1\n" });
  const files = { "money.py": "def grand_sum(items):\n    return sum(items)\n", ...(conflict && { "a.txt": "2\n" }) };
  return { repo, old, by: repo.commitOn("main", "Rename the helper", files) };
}

test("--check and sync name the fault and its cause, and --yes neither fixes nor pushes", async () => {
  const { repo, old, by } = renamed();
  repo.addRemote();
  const fault = { branch: repo.branch(), file: "report.py", line: 1, name: "total", by };
  expect(await repo.json("sync", "--check")).toMatchObject({ code: 0, broken: [{ ...fault, commit: old }] });
  const result = await repo.json("sync", "--yes", "--push");
  expect(result).toMatchObject({
    code: 0,
    pushed: [],
    edited_lines: [],
    broken: [{ ...fault, commit: repo.id("HEAD~") }],
  });
  expect(result.text).toContain("Nothing was pushed");
  expect(repo.read("report.py")).toBe(REPORT);
  expect(await repo.json("sync", "--yes", "--push")).toMatchObject({ pushed: [repo.branch()] });
});

test("--accept-verified fixes each branch of a stack in the commit that wrote the line, and undo goes back", async () => {
  const { repo } = renamed();
  repo.git("switch", "-qc", "child");
  const tip = repo.commit("Print more", { "more.py": REPORT });
  const failing = repo.copy();
  expect(await failing.json("sync", "--yes", ...ACCEPT, "false")).toMatchObject({ code: 4 });
  expect(failing.id("HEAD")).toBe(tip);
  expect(await repo.json("sync", "--yes", ...ACCEPT, "! grep -qw total *.py")).toMatchObject({ code: 0, broken: [] });
  expect(repo.subjects()).toHaveLength(3);
  expect(repo.git("show", "HEAD~2:report.py")).toBe(FIXED.trim());
  expect(repo.read("more.py")).toBe(FIXED);
  await repo.run("undo", "--yes");
  expect(repo.id("HEAD")).toBe(tip);
});

test.each([["sync"], ["git"]])("a rebase that %s continues is checked and fixed too", async (who) => {
  const { repo, by } = renamed({ conflict: true });
  const tip = repo.id("HEAD");
  expect(await repo.json("sync", "--yes")).toMatchObject({ code: 3 });
  repo.write({ "a.txt": "3\n" });
  repo.git("add", "a.txt");
  if (who === "git") for (const _stop of [1, 2]) repo.tryGit("-c", "core.editor=true", "rebase", "--continue");
  expect(await repo.json("sync", "--continue", ...ACCEPT, "true")).toMatchObject({ code: 0, broken: [] });
  expect(repo.git("show", "HEAD~:report.py")).toBe(FIXED.trim());
  expect([repo.id("HEAD~2"), repo.git("status", "--porcelain"), repo.read("report.py")]).toEqual([by, "", FIXED]);
  await repo.run("undo", "--yes");
  expect(repo.id("HEAD")).toBe(tip);
});

test.each([
  ["y", FIXED],
  ["n", REPORT],
])("on a terminal the fix is shown and asked: %s", async (key, expected) => {
  const { repo } = renamed();
  const terminal = inTerminal(repo, ["sync", "--yes"]);
  await terminal.answer("Make these edits?", key, ENTER);
  expect(await terminal.ended()).toMatchObject({ code: 0 });
  expect(terminal.screen()).toContain("+ print(grand_sum([1, 2]))");
  expect(repo.read("report.py")).toBe(expected);
});

test("a merge driver's result that does not parse is reported", async () => {
  const repo = Repo.create({ ".gitattributes": "*.json merge=union\n", "a.json": '{\n"a": 1\n}\n' });
  repo.commit("Two", { "a.json": '{\n"a": 2\n}\n' });
  const by = repo.commitOn("main", "Three", { "a.json": '{\n"a": 3\n}\n' });
  expect(await repo.json("sync", "--yes")).toMatchObject({
    code: 0,
    broken: [{ file: "a.json", kind: "syntax", line: 3, by }],
  });
});

test("in subfolders, a child is told of the parent's new use of a method that it renames", async () => {
  const cart = (name) => ({ "shop/cart.py": `class Cart:\n    def ${name}(self):\n        return 1\n` });
  const repo = Repo.create(cart("net_price"));
  const parent = repo.branch();
  repo.commit("Add a note", { "a.txt": "1\n" });
  repo.git("switch", "-qc", "child");
  const commit = repo.commit("Rename the method", cart("price"));
  const by = repo.commitOn(parent, "Show the price", {
    "web/page.py": "def show(cart):\n    return cart.net_price()\n",
  });
  repo.commitOn("main", "Move on", { "b.txt": "1\n" });
  const fault = { branch: "child", file: "web/page.py", line: 2, name: "net_price", proposal: null };
  expect(await repo.json("sync", "--check")).toMatchObject({ broken: [{ ...fault, commit, by }] });
  expect(await repo.json("sync", "--yes")).toMatchObject({ code: 0, broken: [{ ...fault, by: repo.id(parent) }] });
});
