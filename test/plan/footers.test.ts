import { expect, test } from "vitest";
import { withBreakingMark } from "../../src/messages/breaking.ts";
import { foldedMessage } from "../../src/messages/credit.ts";
import { findDiscarded } from "../../src/messages/discarded.ts";
import { trailersOf, withoutTrailers, withTrailers } from "../../src/messages/trailers.ts";
import { idFinder } from "../../src/rewrite/mentions.ts";

const SIGNED = "Signed-off-by: A <a@example.com>";
const NOTE = "BREAKING CHANGE: limit is now max,\nso rename it.\n\nBefore: limit=5";
const LINK = "Closes https://example.com/o/r/issues/7";

function commit(message) {
  return { id: "1", subject: message.split("\n")[0], message: `${message}\n`, author: { email: "a@example.com" } };
}

function fold(target, ...donors) {
  const absorbed = donors.map((message) => ({ commit: commit(message), isAbsorbed: true }));
  return foldedMessage(commit(target), absorbed, (person) => person);
}

test.each([
  [`${NOTE}\n\n${SIGNED}`, [NOTE, SIGNED]],
  [`Why.\nBREAKING-CHANGE: gone\n${SIGNED}`, ["BREAKING-CHANGE: gone", SIGNED]],
  ["BREAKING CHANGE:\n\n- one\n- two\n\nFixes #1, #2", ["BREAKING CHANGE:\n\n- one\n- two", "Fixes #1, #2"]],
  [`Security: high\n\n${SIGNED}`, ["Security: high", SIGNED]],
  ["Release-Note: faster\n  than ever\n\nMore prose.", ["Release-Note: faster\n  than ever"]],
  [`Tested: yes\n[a: reworded]\n${SIGNED}`, ["Tested: yes", SIGNED]],
  [`${LINK}\n\nFixes PROJ-12\n\nProse.`, [LINK, "Fixes PROJ-12"]],
  [`Fixes ${"https://a/issues/1.".repeat(60)} or so`, []],
  ["Problem: it is slow\n\nSo cache it.", []],
  ["This is no BREAKING CHANGE: it is a fix.", []],
  ["Follow-up: the check was off and so\nfailed.", []],
])("the trailers of %j", (body, expected) => {
  expect(trailersOf(`Subject\n\n${body}\n`)).toEqual(expected);
  expect(trailersOf(`Subject\n\n${body}\n`.replaceAll("\n", "\r\n"))).toEqual(expected);
  expect(trailersOf(withoutTrailers(`Subject\n\n${body}\n`))).toEqual([]);
  expect(trailersOf(withTrailers("Other\n", expected))).toEqual(expected);
});

test.each([
  [`Add a\n\nWhy.\n\n${SIGNED}`, `oops\n\n${NOTE}\n\n${SIGNED}`, `Add a\n\nWhy.\n\n${NOTE}\n\n${SIGNED}`],
  [`Add a\n\n${NOTE}`, `oops\n\n${SIGNED}`, `Add a\n\n${NOTE}\n\n${SIGNED}`],
  [`Add a\n\n${NOTE}`, "squash! Add a\n\nMore.", `Add a\n\nMore.\n\n${NOTE}`],
  [`Add a\n\n${NOTE}`, "amend! Add a\n\nfeat: add b", `feat: add b\n\n${NOTE}`],
  ["feat(x): add a", "fix!: rename it", "feat(x)!: add a"],
  ["feat!: add a", "amend! feat!: add a\n\nfeat: add b", "feat!: add b"],
  ["Add a", "fix(x)!: rename it", "Add a\n\nBREAKING CHANGE: rename it"],
  ["feat: add a", "fixup! feat: add a", "feat: add a"],
  ["Add a", "oops\n\nThis also fixes #4 at last.", "Add a\n\nFixes #4"],
  ["Add a", "oops\n\nThis does not fix #4 yet.", "Add a"],
])("%j takes in %j", (target, donor, expected) => {
  expect(fold(target, donor)).toBe(`${expected}\n`);
});

test("a new subject keeps the old one's `!`, once", () => {
  expect(["feat: b\n", "feat!: b\n", `B\n\n${NOTE}\n`].map((text) => withBreakingMark(text, ["feat!: a\n"]))).toEqual([
    "feat!: b\n",
    "feat!: b\n",
    `B\n\n${NOTE}\n`,
  ]);
});

test.each([
  ["a paragraph", "A\n\nOne.\n\nTwo.", "B\n\nTwo.", ["One."]],
  ["text right under the subject", "A\nOne.", "A", ["One."]],
  ["nothing that is only wrapped anew", "A\n\nOne two\nthree.", "B\n\nOne\n  two three.", []],
  ["a word that is only part of another", "A\n\nsafe", "B\n\nunsafe", ["safe"]],
  ["a corrected ticket", "A\n\nFixes #12", "A\n\nFixes #123", ["Fixes #12"]],
  ["no ticket that is only spelled otherwise", "A\n\nFixes #12", "A\n\nFixes: #12", []],
  ["a second Change-Id", "A\n\nChange-Id: I1", "B\n\nChange-Id: I2", ["Change-Id: I1"]],
  ["a `!`", "feat!: a", "feat: a", ["feat!: a"]],
  ["no list of conflicts", "Merge main\n\n# Conflicts:\n#\ta.txt", "B", []],
])("what is discarded: %s", (_, old, message, expected) => {
  const discarded = findDiscarded([{ ...commit(old), successor: message }], [`${message}\n`]);
  expect(discarded.map(({ text }) => text)).toEqual(expected);
});

const ID = "abc1234def".repeat(4);

test.each([
  [ID, true],
  ["(ABC1234)", true],
  ["v1-3-gabc1234d", true],
  ["https://example.com/commit/abc1234def#top", true],
  ["abc123", false],
  ["abc1234ee", false],
  ["0abc1234", false],
])("whether %j names the commit", (text, isNamed) => {
  expect(idFinder([ID])(text)).toEqual(isNamed ? [ID] : []);
});
