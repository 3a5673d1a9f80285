import { describe, expect, test } from "vitest";
import { messyBranch, reviewedBranch } from "../support/histories.ts";
import { geminiError, serveModel } from "../support/model-server.ts";
import { fixup, lines, Repo, reword } from "../support/repo.ts";

const short = (id) => id.slice(0, 7);
const inTurn = (repo, ...replies) => serveModel(repo, ({ index }) => replies[index]);
const fold = (repo) => repo.json("main", "--yes", "--no-reword");

describe("what is settled", () => {
  test("is sent without its diffs, and happens whatever the model says", async () => {
    const repo = Repo.create();
    const parser = repo.commit("Add the parser", { "parser.txt": lines(8, {}, "parse") });
    const trace = repo.commit("Trace the input", { "trace.txt": "tracing\n" });
    const printer = repo.commit("Add the printer", { "printer.txt": "print\n" });
    const back = repo.commit("Stop the trace", { "trace.txt": null });
    repo.commit("fixup! Add the parser", { "parser.txt": lines(8, { 2: "parse two" }, "parse") });
    const requests = await inTurn(repo, fixup(printer, trace));
    await fold(repo);
    const [prompt] = requests[0].turns;
    expect(prompt).toContain(`Already settled: ${short(trace)} and ${short(back)} cancel`);
    expect(prompt).toContain(`it is folded into ${short(parser)}`);
    expect(prompt).not.toMatch(/tracing|parse two/);
    expect(requests[1].turns[2]).toContain(`its target ${short(trace)} is dropped`);
    expect(repo.subjects()).toEqual(["Add the parser", "Add the printer"]);
  });

  test("includes an empty placeholder, but no commit that is empty on purpose", async () => {
    const repo = Repo.create();
    repo.git("commit", "--allow-empty", "-m", "Initial plan");
    repo.commit("Add the parser", { "parser.txt": "parse\n" });
    repo.git("commit", "--allow-empty", "-m", "Release 2.0");
    const requests = await serveModel(repo);
    await fold(repo);
    expect(requests[0].turns[0].match(/Already settled/g)).toHaveLength(1);
    expect(repo.subjects()).toEqual(["Add the parser", "Release 2.0"]);
  });

  test("excludes lines that were only moved, and a fixup! that cannot reach its target", async () => {
    const repo = Repo.create();
    repo.commit("Take out line three", { "base.txt": lines(20).replace("line 3\n", "") });
    repo.commit("Put it last", { "base.txt": `${lines(20).replace("line 3\n", "")}line 3\n` });
    repo.commit("Add the printer", { "printer.txt": "print\n" });
    repo.commit("fixup! Put it last", { "printer.txt": "print it\n" });
    const requests = await serveModel(repo);
    await fold(repo);
    expect(requests[0].turns[0]).toMatch(/-line 3.*\+line 3.*another commit is in the way.*\+print it/s);
    expect([requests[0].turns[0].includes("Already settled"), repo.subjects().length]).toEqual([false, 4]);
  });
});

test("a likely correction is pointed out, and new work is not", async () => {
  const { repo, printer, typo } = messyBranch();
  const { stdout } = await repo.run("main", "--show-prompt");
  expect(stdout).toMatch(new RegExp(`Commit ${short(typo)}\nEvidence: .*\nEstimate: .* a correction`));
  expect(stdout).toContain(`Commit ${short(printer)}\n<<<DATA`);
});

test("a commit that the model's moves cancel is dropped", async () => {
  const repo = Repo.create();
  const parser = repo.commit("Add the parser", { "parser.txt": lines(8, {}, "parse") });
  const raise = repo.commit("Raise the limit", { "base.txt": lines(20, { 3: "raised" }) });
  const review = repo.commit("Review", { "base.txt": lines(20), "parser.txt": lines(8, { 2: "two" }, "parse") });
  const requests = await inTurn(repo, `MOVE: ${review}.1 INTO ${raise}\nMOVE: ${review}.2 INTO ${parser}`);
  await fold(repo);
  expect([repo.subjects(), requests.length]).toEqual([["Add the parser"], 1]);
});

describe("hunks that the model was not shown", () => {
  async function moving(entries) {
    const { repo, parser, printer, fixes } = reviewedBranch();
    const review = repo.commit("Handle wide tables", { ...fixes, "uv.lock": "a = 1\n", "z/.env": "B=2\n" });
    await inTurn(repo, entries.map((n) => `MOVE: ${review}.${n} INTO ${[parser, printer][n - 1]}\n`).join(""));
    await fold(repo);
    expect(repo.id("HEAD^{tree}")).toBe(repo.id(`${review}^{tree}`));
    return repo;
  }

  test("follow when all that it saw has moved", async () => {
    expect((await moving([1, 2])).subjects()).toEqual(["Add the parser", "Add the printer"]);
  });

  test("stay with a hunk that it left", async () => {
    const repo = await moving([1]);
    expect(repo.git("show", "--format=", "--name-only").split("\n")).toEqual(["printer.txt", "uv.lock", "z/.env"]);
  });

  test("include those that were trimmed", async () => {
    const repo = Repo.create();
    const table = repo.commit("Add the table", { "table.txt": lines(2000, {}, "row") });
    const changes = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [at * 10 + 1, `better row ${at}`]));
    const review = repo.commit("Review", { "table.txt": lines(2000, changes, "row") });
    repo.config({ "ai-rebase.tokenBudget": "4000" });
    let seen = [];
    await serveModel(repo, ({ turns }) => {
      seen = [...turns[0].matchAll(/^\[hunk (\d+)/gm)].map(([, label]) => `${review}.${label}`);
      return `MOVE: ${seen.join(" ")} INTO ${table}`;
    });
    await fold(repo);
    expect([seen.length < 200, repo.subjects()]).toEqual([true, ["Add the table"]]);
  });
});

test("a do-not-merge commit is neither folded nor stripped of its mark", async () => {
  const { repo, parser, fixes } = reviewedBranch();
  const hack = repo.commit("DO NOT MERGE: skip the checks", { "parser.txt": fixes["parser.txt"] });
  const requests = await inTurn(repo, fixup(hack, parser), reword(hack, "Skip the checks"));
  await repo.run("main", "--yes");
  expect([repo.id("HEAD"), requests.length]).toEqual([hack, 2]);
});

describe("one more turn", () => {
  /** The model folds a change to the printer's lines into the parser, which comes before them. */
  function bending() {
    const branch = reviewedBranch();
    const wide = branch.repo.commit("Print wide tables", { "printer.txt": branch.fixes["printer.txt"] });
    return { ...branch, wide, bent: fixup(wide, branch.parser) };
  }

  test("tells of a fold that bent, which the model may withdraw", async () => {
    const { repo, parser, printer, wide, bent } = bending();
    const requests = await inTurn(repo, bent, `KEEP: ${short(wide)}`);
    await fold(repo);
    expect(requests[1].turns.slice(1)).toEqual([
      bent,
      expect.stringMatching(`${short(wide)} could not go back to ${short(parser)}.* went into ${short(printer)}`),
    ]);
    expect([repo.id("HEAD"), requests.length]).toEqual([wide, 2]);
  });

  test("tells of findings, adds to the first answer, and is cached", async () => {
    const { repo, parser, printer, typo, wip } = messyBranch();
    const requests = await inTurn(repo, fixup(wip, printer), fixup(typo, parser));
    await repo.run("main", "--instruct", "--no-reword");
    expect(requests[1].turns[2]).toContain(`${short(typo)} is still a commit of its own`);
    await fold(repo);
    expect([repo.subjects(), requests.length]).toEqual([["Add the parser", "Add the printer"], 2]);
  });

  test("tells of a message that is still vague", async () => {
    const { repo, typo, wip } = messyBranch();
    const requests = await inTurn(repo, reword(typo, "Spell out two"), reword(wip, "Spell out seven"));
    await repo.run("main", "--yes", "--no-fixup");
    expect([repo.subjects().slice(2), requests.length]).toEqual([["Spell out two", "Spell out seven"], 2]);
  });

  test.each([
    ["fails", () => geminiError(402, "RESOURCE_EXHAUSTED", "No credit"), /first answer stands/],
    ["cannot be read", () => "Sorry about that!", /2 requests/],
    ["is worse", ({ parser, printer }) => fixup(printer, printer) + fixup(parser, parser), /came out worse/],
  ])("loses nothing if it %s", async (_, second, said) => {
    const branch = bending();
    const requests = await inTurn(branch.repo, branch.bent, second(branch));
    expect(await fold(branch.repo)).toMatchObject({ code: 0, text: expect.stringMatching(said) });
    expect([branch.repo.subjects(), requests.length]).toEqual([["Add the parser", "Add the printer"], 2]);
  });
});

describe("the verbs of a plan", () => {
  function branch() {
    const repo = Repo.create();
    const parser = repo.commit("Add the parser", {
      "debug.log": "trace\n",
      "licence.txt": "free\n",
      "parser.txt": lines(8),
    });
    return { repo, parser, printer: repo.commit("Add the printer", { "printer.txt": "print\n" }) };
  }

  test("a model may split and order, and signs nothing off", async () => {
    const { repo, parser, printer } = branch();
    const reply = `SPLIT: ${parser}.2 "Add the licence\\n\\nSigned-off-by: X <x@example.com>"\nORDER: ${printer} ${parser}`;
    await inTurn(repo, reply, "NO_CHANGES");
    await fold(repo);
    expect([repo.subjects(), repo.message()]).toEqual([
      ["Add the printer", "Add the parser", "Add the licence"],
      "Add the licence",
    ]);
  });

  test("its UNCOMMIT is only offered, whatever the flags", async () => {
    const { repo, parser, printer } = branch();
    await inTurn(repo, "UNCOMMIT: :debug.log", "NO_CHANGES");
    const { offered } = await repo.json("main", "--yes", "--no-reword", "--fold", "likely");
    expect([offered, repo.id("HEAD")]).toMatchObject([[{ kind: "uncommit", commit: parser }], printer]);
  });

  test("an order that would leave a commit without a file it imports is left out", async () => {
    const repo = Repo.create();
    const tax = repo.commit("Add tax", { "tax.py": "def with_tax(n):\n    return n\n" });
    const cart = repo.commit("Add the cart", { "cart.py": "from tax import with_tax\n\nprint(with_tax(1))\n" });
    await inTurn(repo, `ORDER: ${cart} ${tax}`, "NO_CHANGES");
    expect([(await fold(repo)).code, repo.id("HEAD")]).toEqual([0, cart]);
  });
});
