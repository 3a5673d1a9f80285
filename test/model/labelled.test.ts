import { expect, test } from "vitest";
import { conceal } from "../../src/inspect/secrets.ts";
import { findByOwnRules, findSecrets, redact } from "../../src/model/secrets.ts";
import { ORDINARY_CODE, RANDOM_FORMS, SURE_FORMS } from "./labelled-forms.ts";

const redacted = async (text) => redact(text, await findSecrets(text));
const RANDOM = ["q7Zp3Lk9Xw2R", "9f86d081884c7d659a2f", "kTzQbWmXrLpVnHsd"];

test.each([
  ...SURE_FORMS.map((form) => [form, ["swordfish", "Summer2024!", ...RANDOM]]),
  ...RANDOM_FORMS.map((form) => [form, RANDOM]),
])("%j is redacted", async (form, values) => {
  for (const value of values) expect(await redacted(form.replace("§", value))).not.toContain(value.slice(-6));
});

test.each(ORDINARY_CODE)("%j is left as it is", async (code) => {
  expect(await redacted(code)).toBe(code);
});

test("check knows a password by its place, but takes no checksum near a label for one", async () => {
  const sum = "example.org/token v1.0.0 h1:q7Zp3Lk9Xw2Rt5Vn8Bm4Cy6Hd1Fg0Js=";
  expect(await conceal(sum, [])).toBe(sum);
  expect(await conceal("ENV DB_PASSWORD q7Zp3Lk9Xw2R", [])).toBe("ENV DB_PASSWORD [REDACTED]");
});

const many = (line) => `${line}\n`.repeat(3000);

test.each([
  ["in quotes", `token = "${"some words ".repeat(3000)}LAST"`],
  ["in an element", `<secret>${"some words ".repeat(3000)}LAST</secret>`],
  ["in triple quotes", `SECRET = """\n${many("some words")}LAST\n"""`],
  ["in a YAML block", `secret: |\n${many("  some words")}\n  LAST`],
  ["in a here-document", `secret = <<~EOT\n${many("some words")}LAST\nEOT`],
  ["in strings to be joined", `secret = (\n${many('  "some words"')}  "LAST"\n)`],
  ["in continued lines", `secret=${many("abcdefghij\\")}LAST`],
  ["in a private key", `-----BEGIN PRIVATE KEY-----\n${many("# abcdefgh")}# LAST\n-----END PRIVATE KEY-----`],
])("a long secret %s is redacted to its end, and no further", async (_, text) => {
  const result = await redacted(`${text}\nafter = 1\n`);
  expect([result.includes("LAST"), result.endsWith("\nafter = 1\n")]).toEqual([false, true]);
});

test("a redacted value whose end was cut off does not swallow the rest of a prompt", () => {
  const prompt = 'secret = """[REDACTED]\n[9 more lines not shown]\nFile b.py\n"""Help."""';
  expect(redact(prompt, findByOwnRules(prompt))).toContain("File b.py");
});
