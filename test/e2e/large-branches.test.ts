import { describe, expect, test } from "vitest";
import { serveModel } from "../support/model-server.ts";
import { fixup, lines, Repo } from "../support/repo.ts";
import { EXHAUSTIVE } from "../support/thoroughness.ts";

const short = (id) => id.slice(0, 7);

describe("a large branch", () => {
  function longBranch(commits, linesEach) {
    const repo = Repo.create();
    const data = (text) => `data ${text.length}\n${text}\n`;
    const commit = (index, message, file, text) =>
      `commit refs/heads/topic\ncommitter T <t@example.com> ${index} +0000\n${data(message)}${index === 0 ? "from refs/heads/main\n" : ""}M 644 inline ${file}\n${data(text)}`;
    const parts = Array.from({ length: commits - 1 }, (_, index) =>
      commit(index, `Add part number ${index}`, `d/${index}.txt`, lines(linesEach, {}, `content of part ${index},`)),
    );
    repo.bytes(["fast-import", "--quiet"], {
      input: parts.join("") + commit(commits, "oops", "d/0.txt", lines(linesEach, { 2: "two" }, "content of part 0,")),
    });
    return repo;
  }

  const MEGABYTES = EXHAUSTIVE ? 50 : 2;

  test(`50 commits with a ${MEGABYTES} MB diff take two requests, each within the budget`, async () => {
    const repo = longBranch(50, 800 * MEGABYTES);
    const fold = fixup(repo.id("HEAD"), repo.id("HEAD~49"));
    const requests = await serveModel(repo, ({ phase }) => (phase === "fixup" ? fold : undefined));
    expect((await repo.run("main", "--instruct")).stderr).toContain("Trimmed to fit the budget");
    expect(requests.map(({ system, turns }) => system.length + turns[0].length < 300_000)).toEqual([true, true]);
    expect(requests[0].turns[0].match(/^\+content of part \d+, 1$/gm)).toHaveLength(49);
  });

  test("a great deal of generated source does not hide a missing name, even one from the largest hunk", async () => {
    const repo = Repo.create();
    const tables = Array.from({ length: 420 }, (_, index) => [`tables/${index}.js`, lines(250, {}, "// row")]);
    repo.commit("Add the tables", Object.fromEntries(tables));
    repo.commit("Print the total", { "report.py": "print(total_of([1]))\n" });
    repo.commit("Define the total", {
      "report.py": `${lines(300, {}, "# note")}def total_of(xs):\n    return 1\nprint(total_of([1]))\n`,
    });
    const { findings } = await repo.json("main", "--instruct", "--no-fixup");
    expect(findings).toContainEqual(expect.objectContaining({ kind: "broken", name: "total_of" }));
  });

  test("500 commits go in batches that keep a distant target in view", async () => {
    const repo = longBranch(500, 40);
    repo.config({ "ai-rebase.tokenBudget": "20000" });
    const [first, last] = [short(repo.id("HEAD~499")), short(repo.id("HEAD"))];
    const requests = await serveModel(repo, ({ turns }) =>
      turns[0].includes(`Commit ${last}`) && turns[0].includes(`${first} Add part number 0`)
        ? fixup(last, first)
        : undefined,
    );
    expect((await repo.json("main", "--instruct", "--no-reword")).fixups).toHaveLength(1);
    expect(requests.flatMap(({ turns }) => turns[0].match(/^Commit /gm))).toHaveLength(500);
    expect(Math.max(...requests.map(({ system, turns }) => system.length + turns[0].length))).toBeLessThan(60_000);
  });
});
