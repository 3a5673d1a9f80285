// The scratch repository must behave as an ordinary one would.
import { expect, test } from "vitest";
import { divergence } from "../support/histories.ts";
import { Repo } from "../support/repo.ts";

test("a merge driver finds the repository from its folder", async () => {
  const repo = divergence({ ".gitattributes": "a merge=own\n", a: "1\n" }, { a: "2\n" }, { a: "3\n" });
  repo.config({ "merge.own.driver": "unset GIT_DIR GIT_WORK_TREE; git rev-parse HEAD >/dev/null && echo 4 >%A" });
  const tip = repo.id("HEAD");
  expect([(await repo.run("sync", "--yes", "--verify", "test $(cat a) != 4")).code, repo.id("HEAD")]).toEqual([4, tip]);
});

test("a commit that moves a submodule is not empty, though .gitmodules says to ignore it", async () => {
  const repo = Repo.create({ ".gitmodules": '[submodule "s"]\npath = s\nurl = ./s\nignore = all\n' });
  repo.commit("Add the parser", { "parser.txt": "prase\n" });
  repo.git("update-index", "--add", "--cacheinfo", `160000,${repo.id("main")},s`);
  repo.git("-c", "submodule.s.ignore=none", "commit", "-qm", "Pin the library to its first release");
  repo.write({ "parser.txt": "parse\n" });
  repo.git("commit", "-qm", "fixup! Add the parser", "parser.txt");
  expect(await repo.json("main", "--yes")).toMatchObject({ status: "applied", findings: [] });
  expect(repo.git("diff-tree", "--ignore-submodules=none", "--name-only", "HEAD^", "HEAD")).toBe("s");
});
