import { expect, test } from "vitest";
import { isAlwaysPrivate, readRules, withOriginals } from "../../src/model/private-names.ts";
import { CopyFinder, quotedIn } from "../../src/model/private-text.ts";

const isPrivate = (path) => withOriginals(path).some(isAlwaysPrivate);

test.each(
  `.env.bak|.env~|#.env#|.env-prod|.env copy|prod.env.old|id_rsa.old|old_id_rsa|a/server.pem.bak|server.key.2024-01-31
|.npmrc.orig|.netrc.bak.1|credentials (1).json|Copy of secrets.yml|secrets.prod.yaml|gcp-credentials.json
|.secrets.yml.swp|.ssh.old/config|server.key.txt|.ENV`.split(/\n?\|/),
)("%s is private", (path) => expect(isPrivate(path)).toBe(true));

test.each([".env.example", "env.ts", "src/secrets.ts", "secrets.example.yml", "notes.bak", "key.txt", "old/a.js", "~"])(
  "%s is not",
  (path) => expect(isPrivate(path)).toBe(false),
);

test.each([
  ["composed, for a decomposed name", Buffer.from("künden/"), "ku\u0308nden/a"],
  ["in UTF-8, for a name that is not", Buffer.from("künden/"), "k\ufffdnden/a"],
  ["in a Cyrillic code page", Buffer.from([0xf6, 0xe5, 0xed, 0xfb, 0x2f]), "цены/a"],
])("a rule holds when it is %s", (_, rule, path) => {
  const isListed = readRules("sub/.rebase-ignore", rule, false);
  expect([`sub/${path}`, path, "sub/kunden/a"].map(isListed)).toEqual([true, false, false]);
});

const rows = (word, count) => Array.from({ length: count }, (_, index) => `${word} number ${index}\n`).join("");

test.each([
  ["the same text, indented and with CRLF", rows("  customer", 20).replaceAll("\n", "\r\n"), true],
  ["an extract", rows("customer", 3), true],
  ["a long text that holds it", rows("other", 200) + rows("customer", 20), true],
  ["a text with one line in common", rows("other", 20) + rows("customer", 1), false],
  ["an empty text", "", false],
])("a copy: %s", (_, text, expected) => {
  const finder = new CopyFinder();
  finder.addOriginal(rows("customer", 20));
  expect(finder.isCopy(text)).toBe(expected);
});

test.each([
  ["unexpected 'ka Mustermann,47…'", true],
  ["no such customer: Mustermann", true],
  ['["owes", "us", "a", "great", "deal"]', true],
  ["line 4711: a deal is missing", false],
])("the output %j quotes a file: %s", (output, expected) => {
  expect(quotedIn(output)("Erika Mustermann,4711,owes us a great deal\n")).toBe(expected);
});
