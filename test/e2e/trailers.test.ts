import { expect, test } from "vitest";
import { serveModel } from "../support/model-server.ts";
import { fixup, Repo, reword } from "../support/repo.ts";

const PROSE = "Bug: the check was off by 1 and so\nfailed on the last row.";

test.each([
  [
    "prose that starts like a trailer stays whole",
    `Add a\n\n${PROSE}`,
    "squash! Add a\n\nMore.",
    `Add a\n\n${PROSE}\n\nMore.`,
  ],
  ["and is not carried from a fixup", "Add a", `fixup! Add a\n\n${PROSE}`, "Add a"],
  ["a subject that closes a ticket is carried", "Add a", "fix typo, closes #13", "Add a\n\nCloses #13"],
  [
    "amend! corrects a ticket, and the Change-Id stays",
    "Add a\n\nFixes #12\nChange-Id: I1",
    "amend! Add a\n\nAdd a\n\nFixes #21",
    "Add a\n\nFixes #21\nChange-Id: I1",
  ],
])("in a fold, %s", async (_, first, second, expected) => {
  const repo = Repo.create();
  const target = repo.commit(first, { a: "1\n" });
  await repo.applyPlan(fixup(repo.commit(second, { a: "2\n" }), target));
  expect(repo.message()).toBe(expected);
});

test("a plan can correct a trailer", async () => {
  const repo = Repo.create();
  await repo.applyPlan(
    reword(repo.commit("Add a\n\nNote: this brakes b", { a: "1\n" }), "Add a\n\nNote: this breaks b"),
  );
  expect(repo.message()).toBe("Add a\n\nNote: this breaks b");
});

test.each([
  ["a ticket that only starts like a real one", "Add it\n\nFixes #12", "Add it\n\nFixes #123\nChange-Id: I12"],
  ["another Change-Id", "Add it\n\nChange-Id: I1", "Add it\n\nFixes #123\nChange-Id: I12"],
  ["a sentence that closes a ticket", "Add it\n\nThis closes #99 too.", "wip\n\nFixes #123\nChange-Id: I12"],
])("a model cannot bring in %s", async (_, answer, expected) => {
  const repo = Repo.create();
  const only = repo.commit("wip\n\nFixes #123\nChange-Id: I12", { a: "1\n" });
  await serveModel(repo, () => reword(only, answer));
  await repo.run("main", "--yes");
  expect(repo.message()).toBe(expected);
});

test("a model's prose, and a tag in it, stay whole", async () => {
  const repo = Repo.create();
  const only = repo.commit("wip", { a: "1\n" });
  await serveModel(repo, () => reword(only, `Strip </think> from replies\n\n${PROSE}`), "openai");
  await repo.run("main", "--yes");
  expect(repo.message()).toBe(`Strip </think> from replies\n\n${PROSE}`);
});

test("offline, a message in an undeclared encoding is not restyled", async () => {
  const repo = Repo.create();
  const head = repo.bytes(["cat-file", "commit", repo.commit("add a\nwith a body", { a: "1\n" })]);
  const input = Buffer.concat([head, Buffer.from([0x93, 0xfa, 0x96, 0x7b, 0x0a])]);
  repo.git("update-ref", "HEAD", repo.bytes(["hash-object", "-tcommit", "-w", "--stdin"], { input }).toString().trim());
  expect(await repo.json("main", "--yes")).toMatchObject({ status: "unchanged" });
});
