import { expect, test } from "vitest";
import { reviewedBranch } from "../support/histories.ts";
import { serveModel } from "../support/model-server.ts";
import { fixup, lines, Repo } from "../support/repo.ts";

const filesOf = (amount, content) =>
  Object.fromEntries(Array.from({ length: amount }, (_, at) => [`src/module-number-${at}.txt`, content(at)]));

test("a tight budget goes to real changes, not to white space and repeats", async () => {
  const repo = Repo.create({ "old.txt": lines(300, {}, "old") });
  const feature = filesOf(80, (at) => lines(20, {}, `part${at}`));
  repo.commit("Add the feature", { ...feature, "src/zcore.txt": lines(200, {}, "core") });
  repo.commit("Indent", { "old.txt": lines(300, {}, "  old") });
  repo.commit("Add a table", { "a.txt": lines(200, {}, "row") });
  repo.commit("Add it again", { "b.txt": lines(200, {}, "row") });
  repo.commit("Take one away", { "a.txt": null, "note.txt": "b is enough\n" });
  repo.config({ "ai-rebase.tokenBudget": "4000" });
  const { stdout } = await repo.run("main", "--show-prompt");
  expect(stdout).toContain("+core 1\n");
  expect(stdout).toContain("changes of white space alone");
  expect(stdout).not.toMatch(/^[-+] *old 1$/m);
  expect(stdout.match(/^[-+]row 1$/gm)).toHaveLength(1);
  expect(stdout).toMatch(/the same changed lines as \w+, File a.txt.*the reverse of \w+, File a.txt/s);
  expect(Buffer.byteLength(stdout)).toBeLessThan(4000 * 3);
});

test("the house style counts sign-offs, and leaves out a forge's numbers", async () => {
  const repo = Repo.empty();
  for (let at = 0; at < 5; at++) repo.commit(`Add part ${at}. (#10${at})\n\nSigned-off-by: Dev <dev@example.com>`);
  repo.git("switch", "-qc", "topic");
  repo.commit("wip", { "a.txt": "a\n" });
  const { stdout } = await repo.run("main", "--show-prompt");
  expect(stdout).toMatch(/A final period: 100%.*Signed-off-by: 100%.*\nAdd part 4\.\n/s);
  expect(stdout).not.toMatch(/\(#\d+\)|FIXUP:/);
});

test("the reword request names remainders, and folds that were not made", async () => {
  const { repo, parser, fixes } = reviewedBranch();
  const review = repo.commit("Address review", fixes);
  const stuck = repo.commit("oops", { "other.txt": "x\n" });
  const reply = `MOVE: ${review}.1 INTO ${parser}\nFIXUP: ${stuck} INTO ${"f".repeat(12)}`;
  const requests = await serveModel(repo, ({ system }) => (system.includes("FIXUP:") ? reply : "NO_CHANGES"));
  await repo.run("main", "--instruct");
  const [prompt] = requests.find(({ phase }) => phase === "reword").turns;
  expect(prompt).toContain(`Commit ${review.slice(0, 7)}\nPart of it moved`);
  expect(prompt).toContain(`Commit ${stuck.slice(0, 7)}\nNot folded`);
});

test("a model's fold stays in one piece when a part of it cannot go back", async () => {
  const { repo, parser, fixes } = reviewedBranch();
  const review = repo.commit("Review", fixes);
  await serveModel(repo, ({ phase }) => (phase === "fixup" ? fixup(review, parser) : undefined));
  await repo.run("main", "--yes");
  expect([repo.subjects().length, repo.id("HEAD^")]).toEqual([2, parser]);
});
