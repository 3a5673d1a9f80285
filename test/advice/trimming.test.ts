import { expect, test } from "vitest";
import { withoutBoilerplate } from "../../src/advice/model/boilerplate.ts";
import { fitIntoBatches } from "../../src/advice/model/fit.ts";

const added = (text) => text.split("\n").map((line) => `+${line}`);

test.each([
  ["a.py", "import os\n\nfrom a import (\n    b,\n    c,\n)\nrun()", "[6 added lines of imports not shown]|+run()"],
  ["a.go", 'import (\n\t"fmt"\n\t"net/http"\n)\nfunc a() {}', "[4 added lines of imports not shown]|+func a() {}"],
  ["a.ts", 'import {\n  a,\n} from "a";\nrun();', "[3 added lines of imports not shown]|+run();"],
  ["a.c", "/*\n * Copyright 2020 Us\n */\nint a;", "[3 added lines of a licence not shown]|+int a;"],
  ["LICENSE-MIT", "Permission\nis hereby\ngranted", "[3 added lines of a licence not shown]"],
])("boilerplate is cut from %s", (path, text, kept) => {
  expect(withoutBoilerplate(path, added(text))).toEqual(kept.split("|"));
});

test.each([
  ["a.py", "import os\nimport re\nrun()"],
  ["a.c", "// Checks the licence\n// of each package,\n// and its copyright.\nint a;"],
  ["LICENSE.py", "a = 1\nb = 2\nc = 3"],
  ["a.js", "const a = require(\n  name());\nrun();\nstop();"],
])("logic and short runs stay in %s", (path, text) => {
  expect(withoutBoilerplate(path, added(text))).toEqual(added(text));
});

test("imports and repeated hunks go before logic, and only when room is short", () => {
  const imports = Array.from({ length: 60 }, (_, at) => `+import module_number_${at}`);
  const repeats = Array.from({ length: 40 }, (_, at) => [`@@ -${at} +${at} @@`, "-old_name()", "+new_name()"]).flat();
  const lines = ["@@ -0,0 +1,60 @@", ...imports, ...repeats, "@@ -90 +90 @@", "+the_logic()"];
  const file = { path: "a.py", heading: "File a.py", lines, linesNotKept: 0 };
  const commit = { id: "a", label: "a", remarks: [], description: [], summary: "", files: [file], related: [] };
  const [tight] = fitIntoBatches([commit], 800, false);
  expect(tight.text).toMatch(/60 added lines of imports.*\+the_logic\(\).*repeat one above/s);
  expect([tight.text.match(/new_name/g).length, tight.trimmed]).toEqual([1, ["a.py"]]);
  expect(fitIntoBatches([commit], 8000, false)[0].text).toContain(lines.join("\n"));
});
