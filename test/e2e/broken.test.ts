import { expect, test } from "vitest";
import { Repo, start, TOOL } from "../support/repo.ts";

const NOTES = "# note\n".repeat(3);
const broken = ({ findings }) => findings.filter(({ kind }) => kind === "broken");

function branchOf(base, ...commits) {
  const repo = Repo.create();
  repo.commitOn("main", "Add the first modules", base);
  repo.git("reset", "-q", "--hard", "main");
  const ids = commits.map((files, index) => {
    repo.commit(`Extend the store with part ${index + 1}`, files);
    return repo.git("rev-parse", "HEAD");
  });
  return { repo, ids };
}

test.each([
  [
    "a forgotten import",
    [
      { "a.py": NOTES },
      { "a.py": `${NOTES}json.dumps(1)\n` },
      { "a.py": `import json\n${NOTES}json.dumps(1)\n`, "b.txt": "b\n" },
    ],
    { file: "a.py", line: 4, name: "json" },
  ],
  [
    "a file that comes later",
    [{ "a.js": "\n" }, { "a.js": 'import "./util.js";\n' }, { "util.js": "export const one = 1;\n", "b.txt": "b\n" }],
    { file: "a.js", line: 1, name: "./util.js" },
  ],
  [
    "a removal that came too early",
    [
      { "a.py": "from b import old\nold()\n", "b.py": `${NOTES}def old():\n    pass\n` },
      { "b.py": NOTES },
      { "a.py": "print(1)\n", "b.txt": "b\n" },
    ],
    { file: "a.py", line: 1, name: "old" },
  ],
])("finds %s, and its plan puts it right", async (_title, versions, place) => {
  const { repo, ids } = branchOf(...versions);
  const result = await repo.json("check", "main");
  expect(result).toMatchObject({ code: 0, ready: true });
  expect(broken(result)).toMatchObject([{ ...place, commit: ids[0], level: "warning" }]);

  repo.script("../bin/ai-rebase", `exec ${TOOL.map((word) => `'${word}'`).join(" ")} "$@"`);
  const env = { ...repo.env, PATH: `${repo.path("../bin")}:${repo.env.PATH}` };
  const run = await start(["bash", "-ec", /`(.*?)`/.exec(broken(result)[0].hint)[1]], { cwd: repo.dir, env }).done;
  expect(run.code, run.text).toBe(0);
  expect(broken(await repo.json("check", "main"))).toEqual([]);
});

test("reports what the last commit surely lacks, and nothing old, installed, ambient or in test data", async () => {
  const { repo, ids } = branchOf(
    { "a.py": "old()\n" },
    { "a.py": "import requests\nold(new)\n", "b.js": "ambient();\n", "fixtures/c.py": "wrong()\n" },
    { "a.py": "old(new)\n" },
  );
  expect(broken(await repo.json("check", "main"))).toMatchObject([{ commit: ids[0], name: "new", line: 2 }]);
  expect((await repo.run("check", "main", "--format=github")).text).toContain("::warning file=a.py,line=2,");
});

test("prints no secret that stands where a name would", async () => {
  const token = ["ghp", "Zq8r2Lm4Xw7Tn1Bv5Kc9Hd3Jf6Gs0Ya2Pe4U"].join("_");
  const result = await branchOf({ "a.py": "\n" }, { "a.py": `token = ${token}\n` }).repo.json("check", "main");
  expect(broken(result)).toHaveLength(1);
  expect(JSON.stringify(result)).not.toContain(token);
});
