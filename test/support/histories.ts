import { prebuilt } from "./prebuilt.ts";
import { lines, Repo } from "./repo.ts";

function buildMessyBranch(name) {
  const repo = Repo.create(undefined, name);
  const parser = repo.commit("Add the parser", { "src/parser.txt": lines(8, {}, "parse") });
  const printer = repo.commit("Add the printer", { "src/printer.txt": lines(8, {}, "print") });
  const typo = repo.commit("fix typo", { "src/parser.txt": lines(8, { 2: "parse two" }, "parse") });
  const wip = repo.commit("wip", { "src/printer.txt": lines(8, { 7: "print seven" }, "print") });
  return { repo, parser, printer, typo, wip };
}

const usualMessyBranch = prebuilt(buildMessyBranch);

/** Two real commits, then a correction to each. */
export const messyBranch = (name) => (name ? buildMessyBranch(name) : usualMessyBranch());

/** main <- topic <- upper, which is checked out and corrects a line of topic's. */
export function messyStack() {
  const repo = Repo.create();
  repo.commit("Add the parser", { "parser.txt": lines(8, {}, "parse") });
  repo.git("switch", "-qc", "upper");
  repo.commit("Add the printer", { "printer.txt": lines(8, {}, "print") });
  repo.commit("fix typo", { "parser.txt": lines(8, { 2: "parse two" }, "parse") });
  return repo;
}

/** main <- model <- api <- tests, with `api` checked out, a remote, and a teammate. */
export const stack = prebuilt(() => {
  const repo = Repo.create({ "base.txt": lines(20), "src/shared.txt": lines(20) });
  repo.git("switch", "-q", "main");
  repo.git("branch", "-D", "topic");
  const teammate = repo.addRemote();
  repo.git("switch", "-qc", "model");
  repo.commit("Add the model", { "model.txt": lines(6, {}, "model") });
  repo.commit("Validate the model", { "model.txt": lines(6, { 3: "valid" }, "model") });
  repo.git("switch", "-qc", "api");
  repo.commit("Add the api", { "api.txt": "api\n", "src/shared.txt": lines(20, { 10: "api's ten" }) });
  repo.git("switch", "-qc", "tests");
  repo.commit("Add the tests", { "tests.txt": "tests\n" });
  repo.git("switch", "-q", "api");
  return { repo, teammate };
});

/** The stack, after a teammate changed the line that `api` changes. */
export function conflictingStack() {
  const { repo, teammate } = stack();
  teammate.publish("Change line ten", { "src/shared.txt": lines(20, { 10: "main's ten" }) });
  return { repo, teammate };
}

/** One commit on topic and one on main, each changing `ancestor` in its own way. */
export function divergence(ancestor, onMain, onTopic) {
  const repo = Repo.create(ancestor);
  repo.commit("Change it on topic", onTopic);
  repo.commitOn("main", "Change it on main", onMain);
  return repo;
}

export function leaveUncommittedWork(repo) {
  repo.write({ "base.txt": lines(20, { 1: "staged" }) });
  repo.git("add", "base.txt");
  repo.write({ "base.txt": lines(20, { 1: "staged", 3: "unstaged" }), "notes/untracked.txt": "mine\n" });
}

/** Two commits, and the files that would correct both. */
export const reviewedBranch = prebuilt(() => {
  const repo = Repo.create();
  const parser = repo.commit("Add the parser", { "parser.txt": lines(8, {}, "parse") });
  const printer = repo.commit("Add the printer", { "printer.txt": lines(8, {}, "print") });
  const fixes = {
    "parser.txt": lines(8, { 2: "parse two" }, "parse"),
    "printer.txt": lines(8, { 7: "print seven" }, "print"),
  };
  return { repo, parser, printer, fixes };
});

/** Two checkpoints, whose net change has three hunks: 1 documents, 2 defines `clampSize`, and 3 uses it. */
export const checkpoints = prebuilt(() => {
  const repo = Repo.create({ "README.md": "# Pages\n", "limits.js": "", "page.js": "export const first = 1;\n" });
  const first = repo.commit("wip", { "limits.js": "export function clampSize(size) {\n  return size;\n}\n" });
  const last = repo.commit("more", {
    "README.md": "# Pages\n\nSizes have limits.\n",
    "page.js": "export const first = 1;\nexport const size = clampSize(500);\n",
  });
  return { repo, first, last };
});
