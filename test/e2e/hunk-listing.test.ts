import { expect, test } from "vitest";
import { checkpoints, reviewedBranch } from "../support/histories.ts";
import { lines, start, TOOL } from "../support/repo.ts";

function reviewed() {
  const { repo, fixes, ...commits } = reviewedBranch();
  const review = repo.commit("Address review", { ...fixes, "docs/a b.md": "Read me\n" });
  const ids = async (...args) => (await repo.json("hunks", ...args)).hunks.map(({ id }) => id);
  return { repo, ids, review, ...commits };
}

const id = (commit, label) => `${commit.slice(0, 7)}.${label}`;

test("--stat has sizes and first lines, and no patches", async () => {
  const { repo, review } = reviewed();
  expect((await repo.json("hunks", "main", "--stat")).hunks.at(-1)).toEqual({
    id: id(review, 3),
    commit: review,
    subject: "Address review",
    file: "printer.txt",
    added: 1,
    removed: 1,
    first_line: "+print seven",
  });
  expect((await repo.run("hunks", "main", "--stat")).stdout).toContain(
    `  docs/a b.md (added)\n    ${id(review, 1)} +1 -0  +Read me\n`,
  );
});

test("--commits filters, but one range alone is still a net change", async () => {
  const { repo, ids, parser, printer, review } = reviewed();
  expect(await ids("main", "--commits", "HEAD")).toEqual(["1", "2", "3"]);
  expect(await ids("main", "--commits", "HEAD~1,")).toEqual([id(printer, 1)]);
  expect(await ids("main", "--commits", "HEAD~2..HEAD~1", "--stat")).toEqual([id(parser, 1), id(printer, 1)]);
  expect(await ids("main", "--commits", "HEAD,HEAD~2", "--", "parser.txt")).toEqual([id(parser, 1), id(review, 2)]);
  repo.git("branch", "a,b", "HEAD");
  expect(await ids("main", "--commits", "a,b")).toEqual(["1", "2", "3"]);
  for (const args of [["HEAD,main"], [","], ["HEAD,HEAD~1", "--net"]])
    expect((await repo.json("hunks", "main", "--commits", ...args)).code).toBe(2);
});

test("paths are git's, from the current folder, and a lone revision after -- is the upstream", async () => {
  const { repo, ids, review } = reviewed();
  const inDocs = await start([...TOOL, "hunks", "--json", "--", "."], { cwd: repo.path("docs"), env: repo.env }).done;
  expect(JSON.parse(inDocs.stdout).hunks).toMatchObject([{ id: id(review, 1) }]);
  expect(await ids("main", "--net", "--", "*.md")).toEqual(["1"]);
  expect((await repo.json("hunks", "--", "/elsewhere")).code).toBe(2);
  expect(await ids("--", "main")).toHaveLength(5);
  const named = repo.commit("Add a file named like a branch", { main: "text\n" });
  repo.write({ main: null });
  expect(await ids("--", "main")).toEqual([id(named, 1)]);
});

test("--net says which commits wrote each hunk", async () => {
  const { repo, first, last } = checkpoints();
  expect((await repo.json("hunks", "main", "--net")).hunks.map(({ from }) => from)).toEqual([[last], [first], [last]]);
});

test("--all adds staged, unstaged and untracked work, and writes nothing", async () => {
  const { repo, fixes } = reviewedBranch();
  repo.write({ ...fixes, "new.txt": lines(2) });
  repo.git("add", "parser.txt");
  const before = [repo.snapshot(), repo.git("count-objects", "-v")];
  expect((await repo.json("hunks", "main", "--all", "--stat")).hunks.slice(2)).toMatchObject([
    { id: "staged.1", file: "parser.txt", commit: null },
    { id: "staged.2", file: "printer.txt" },
    { id: "staged.3", file: "new.txt", added: 2 },
  ]);
  expect((await repo.json("hunks", "main", "--all", "--", "new.txt")).hunks).toMatchObject([{ id: "staged.3" }]);
  expect([repo.snapshot(), repo.git("count-objects", "-v")]).toEqual(before);
});

test("a commit is said to be taken as the upstream, and a branch is not", async () => {
  const { repo, printer } = reviewed();
  expect((await repo.run("hunks", "HEAD~1")).text).toMatch(`Took HEAD~1 as the upstream`);
  expect((await repo.run("hunks", "HEAD~1")).text).toContain(`--commits ${printer.slice(0, 7)},`);
  expect((await repo.run("hunks", "main")).stderr).toBe("");
});
