import { mkdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { divergence } from "../support/histories.ts";
import { serveModel } from "../support/model-server.ts";
import { lines, Repo, reword } from "../support/repo.ts";

const PRIVATE = { ".rebase-ignore": "prices.txt\n", "prices.txt": lines(9, {}, "HIDDEN price") };

test("copies of committed and untracked private files stay here, as do their passwords", async () => {
  const repo = Repo.create({ ...PRIVATE, ".gitignore": ".env\n" });
  const settings = "HOST=HIDDEN.internal\nREGION=HIDDEN-north\nDB_PASSWORD=q7Zp3Lk9Xw2R\n";
  repo.write({ "config/.env": settings });
  repo.commit("Copy", { "notes.txt": settings, "list.txt": lines(9, { 2: "HIDDEN too" }, "HIDDEN price") });
  repo.commit("Try q7Zp3Lk9Xw2R", { "list.txt": "HIDDEN anew\n", "prices.txt.bak": "HIDDEN\n", a: "in the open\n" });
  const { stdout } = await repo.run("main", "--show-prompt");
  expect(["HIDDEN", "q7Zp", "in the open"].map((text) => stdout.includes(text))).toEqual([false, false, true]);
});

test.runIf(process.platform === "linux")("rules hold in a folder of any name, committed or not", async () => {
  const repo = Repo.create();
  const write = (name, text) =>
    writeFileSync(Buffer.concat([Buffer.from(`${repo.path(".")}/`), Buffer.from(name, "latin1")]), text);
  for (const folder of ["k\xfcnden", "two\nlines", "l\xe4ter"]) {
    mkdirSync(Buffer.concat([Buffer.from(`${repo.path(".")}/`), Buffer.from(folder, "latin1")]));
    write(`${folder}/a.csv`, "HIDDEN\n");
    if (folder !== "l\xe4ter") write(`${folder}/.rebase-ignore`, "*.csv\n");
  }
  repo.commit("Add lists", { "a.csv": "in the open\n" });
  write("l\xe4ter/.rebase-ignore", "*.csv\n");
  const { stdout } = await repo.run("main", "--show-prompt");
  expect([stdout.includes("HIDDEN"), stdout.includes("in the open")]).toEqual([false, true]);
});

test("a change at the end of a very long secret does not show it", async () => {
  const file = (last) => ({
    "a.yml": `secret: |\n${lines(6000, { 5999: `  ${last}` }, "  HIDDEN")}size: ${last.length}\n`,
  });
  const repo = Repo.create(file("HIDDEN"));
  repo.commit("Change it", file("HIDDEN 2"));
  const { stdout } = await repo.run("main", "--show-prompt");
  expect([stdout.includes("HIDDEN"), stdout.includes("+size: 8")]).toEqual([false, true]);
});

test("a hook's output that quotes part of a private line is withheld", async () => {
  const repo = Repo.create({ ...PRIVATE, "prices.txt": "the hidden price of a widget is nine\n" });
  const only = repo.commit("wip", { a: "a\n" });
  repo.script(".git/hooks/commit-msg", "cut -c5-24 prices.txt; exit 1");
  const requests = await serveModel(repo, () => reword(only, "Add a"));
  await repo.run("main", "--yes");
  const { raw } = requests.at(-1);
  expect([raw.includes("hidden price"), raw.includes("quotes a private file")]).toEqual([false, true]);
});

test("a copy is neither served on request, nor shown in a conflict", async () => {
  const copy = (word) => ({ ...PRIVATE, "list.txt": lines(9, { 4: word }, "HIDDEN price") });
  const repo = divergence(copy("one"), copy("two"), copy("three"));
  const only = repo.commit("Add a", { a: "a\n" });
  const requests = await serveModel(repo, ({ index }) =>
    index === 0 ? `REQUEST_FILES: [${only}:list.txt]` : undefined,
  );
  await repo.run("HEAD~", "--yes", "--allow-files", "--no-fixup");
  expect(requests[1].turns.at(-1)).toContain("it is private");
  expect([(await repo.run("sync", "--yes")).code, requests.length]).toEqual([3, 2]);
});

test("a rule holds deep in a folder that git now ignores", async () => {
  const repo = Repo.create();
  repo.commit("Add data", { "data/deep/a.csv": "HIDDEN\n" });
  repo.commit("Untrack it", { "data/deep/a.csv": null, ".gitignore": "data/\n" });
  repo.write({ "data/deep/.rebase-ignore": "*.csv\n" });
  const { stdout } = await repo.run("main", "--show-prompt");
  expect([stdout.includes("HIDDEN"), stdout.includes("+data/")]).toEqual([false, true]);
});
