import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanMessage } from "../../src/messages/message.ts";
import { formatPlan } from "../../src/plan/format.ts";
import { gatePlan } from "../../src/plan/gate.ts";
import { parsePlan } from "../../src/plan/parse.ts";
import { gateWritten, parseWritten } from "../../src/plan/read-written.ts";

const [A, B, C] = ["aaaa1", "aaaa2", "cccc3"].map((prefix) => prefix.padEnd(40, "0"));
const SCOPE = { ids: [A, B, C] };
const PLAN =
  "FIXUP: cccc3 INTO aaaa1\nREASON: same line\n\nREWORD: aaaa2\nNEW_MESSAGE:\nSay café\n\n  indented\n# hash\nEND_MESSAGE\n";
const read = (content, scope = SCOPE) => gateWritten(parseWritten(Buffer.from(content), "plan.txt"), "plan.txt", scope);

test.each([
  ["as it is", PLAN],
  ["with a BOM and CRLF", `\ufeff${PLAN.replaceAll("\n", "\r\n")}`],
  ["with CR alone", PLAN.replaceAll("\n", "\r")],
  ["in UTF-16", Buffer.from(`\ufeff${PLAN}`, "utf16le")],
  ["in big-endian UTF-16 with no mark", Buffer.from(PLAN, "utf16le").swap16()],
  ["with stray spaces and blank lines", `\n\n${PLAN.replace(/^(.+)$/gm, "  $1 \t").replace("INTO", " INTO ")}\n \n`],
  ["with lower-case keywords", PLAN.replace(/[A-Z_]{4,}/g, (keyword) => keyword.toLowerCase())],
  ["inside a code fence", `\`\`\`text\n${PLAN}\`\`\``],
])("a plan reads the same %s", (_, content) => {
  expect(read(content)).toEqual([
    { kind: "reword", commit: B, message: "Say café\n\n  indented\n# hash\n", reason: "" },
    { kind: "fold", commit: C, into: A, reason: "same line" },
  ]);
});

test.each([
  ["\nFIXUP: cccc3 aaaa1", "line 2: expected a commit id, INTO"],
  ["REWORD: aaaa1\nFIXUP: cccc3 INTO aaaa1", "line 1: no NEW_MESSAGE"],
  [
    "REWORD: aaaa1\nNEW_MESSAGE:\nOne\nREWORD: aaaa2\nNEW_MESSAGE:\nTwo\nEND_MESSAGE",
    "line 2: this message has no END_MESSAGE",
  ],
  ["REWORD: aaaa1\nNEW_MESSAGE:\n\nEND_MESSAGE", "line 1: the new message is empty"],
  ["FIXUP: cccc3 INTO aaaa", "line 1: the target aaaa is ambiguous"],
  [Buffer.from(PLAN, "latin1"), "line 4: the message is in an unknown encoding"],
])("%j is refused", (content, reason) => {
  expect(() => read(content)).toThrow(reason);
});

test("the gate takes an id that a commit has after folding", () => {
  const scope = { ...SCOPE, aliases: new Map([["ffff".padEnd(40, "0"), A]]) };
  expect(gatePlan([{ kind: "fold", commit: "CCCC3", into: "ffff", reason: "" }], scope).accepted).toEqual([
    { kind: "fold", commit: C, into: A, reason: "" },
  ]);
});

test("moves and drops survive being saved and read back", () => {
  const scope = {
    ...SCOPE,
    hunksOf: () => ["1", "2a", "2b", "3", "4"].map((label) => ({ label, diff: { path: "f", oldPath: "f" } })),
  };
  const naming = { abbreviate: (id) => id.slice(0, 5), subjectOf: () => "x" };
  for (const edit of [
    { kind: "move", commit: C, hunks: ["1", "2b"], into: A, reason: "why" },
    { kind: "drop", commits: [A, C], reason: "" },
  ])
    expect(read(formatPlan([edit], naming), scope)).toEqual([edit]);
});

test("file requests may have commas and spaces in their paths", () => {
  expect(parsePlan("REQUEST_FILES: [aaaa1:a, b.txt, cccc3:src/c d.ts]").fileRequests).toEqual([
    { commit: "aaaa1", path: "a, b.txt" },
    { commit: "cccc3", path: "src/c d.ts" },
  ]);
});

const fragment = fc.constantFrom(
  "FIXUP:",
  "REWORD: aaaa1",
  " INTO ",
  "NEW_MESSAGE:",
  "END_MESSAGE",
  "\\END_MESSAGE",
  "REASON:",
  "REQUEST_FILES: [",
  "```",
  "#",
  "\n",
  "\n",
  " ",
);
const planLike = fc
  .array(fc.oneof(fragment, fc.string({ unit: "binary", maxLength: 4 })), { maxLength: 30, size: "max" })
  .map((parts) => parts.join(""));

test("any message survives being saved and read back", () => {
  fc.assert(
    fc.property(planLike, (body) => {
      const plan = [
        { kind: "reword", commit: A, message: cleanMessage(`Subject\n\n${body.replaceAll("\ufeff", "")}`), reason: "" },
      ];
      expect(read(formatPlan(plan, { abbreviate: (id) => id, subjectOf: () => body }))).toEqual(plan);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("any bytes give a plan or a refusal with a line number", () => {
  fc.assert(
    fc.property(fc.oneof(planLike, fc.uint8Array({ maxLength: 200 })), (content) => {
      try {
        read(content);
      } catch (error) {
        expect(error).toMatchObject({ kind: "refused", message: expect.stringMatching(/^plan.txt, line \d+/) });
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
