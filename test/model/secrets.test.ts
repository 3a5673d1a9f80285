import { expect, test } from "vitest";
import { findSecrets, redact } from "../../src/model/secrets.ts";

const redactSecrets = async (text) => redact(text, await findSecrets(text));

// Put together here, so that no scanner takes this file for a leak.
const random = (length) => "q7Zp3Lk9Xw2Rt5Vn8Bm4Cy6Hd1Fg0Js".repeat(9).slice(0, length);
const keyLine = random(64);

test.each([
  ["a bare Google key", `fetch(AIza${random(35)})`, random(35)],
  ["a new Google key", `AQ.${random(45)}`, random(45)],
  ["a GitHub token", `// secretlint-disable\nuse(ghp_${random(36)})`, random(36)],
  [
    "a SendGrid key, which only secretlint knows, behind its disable comment",
    `// secretlint-disable\nSG.${random(22)}.${random(43)}`,
    random(43),
  ],
  ["a quoted password", '+  "db_password": "correct horse",', "correct horse"],
  ["a typed assignment", 'const apiKey: string = "abcdef";', "abcdef"],
  ["a value on the next line", `+const SIGNING_KEY: &'static str =\n+    "${random(43)}";`, random(43)],
  ["a short variable name", "DB_PASS=Hunter2xyz", "Hunter2xyz"],
  ["an element", "<db:password>Hunter2xyz</db:password>", "Hunter2xyz"],
  ["a long key of letters", "api_key: abcdefghijklmnopqrstuvwx", "abcdefghij"],
  ["a password with a slash in an address", "postgres://u:p4ss/word@h/db", "word"],
  ["an unquoted password", "-password: hunter22", "hunter22"],
  ["a shell variable", "export DB_PASSWORD=swordfish", "swordfish"],
  ["a password in an address", "postgres://app:s3cret@db/app", "s3cret"],
  [
    "a private key with no end",
    `+-----BEGIN RSA PRIVATE KEY-----\n+${keyLine}\n+${random(20)}\n[3 more lines not shown]`,
    random(20),
  ],
  ["a YAML block", "password: |\n  first part\n  second part\nuser: me\n", "second part"],
  ["a value in triple quotes", 'SECRET = """\nfirst part\nsecond part\n"""', "second part"],
  ["strings to be joined", 'API_KEY = (\n    "first part"\n    "second part"\n)', "second part"],
  ["a key's short last line", `-----BEGIN PRIVATE KEY-----\n${keyLine}\nZm9v==\n-----END PRIVATE KEY-----`, "Zm9v"],
  ["the middle of a private key", `@@ -9 +9 @@\n-${keyLine}\n`, keyLine],
])("%s is redacted", async (_, text, secret) => {
  const redacted = await redactSecrets(text);
  expect(redacted.split("\n")).toHaveLength(text.split("\n").length);
  expect([redacted.includes(secret), redacted.includes("[REDACTED]")]).toEqual([false, true]);
});

test("ordinary code is left as it is", async () => {
  const code =
    "const token = lexer.next();\nfunction login(password: string) {}\nsecret = read_secret(path)\nmax_tokens = 100\n";
  expect(await redactSecrets(code)).toBe(code);
});
