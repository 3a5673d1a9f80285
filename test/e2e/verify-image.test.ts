import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { BASE_IMAGE, docker, dockerEnv, hasEngine } from "../support/docker.ts";
import { KEY } from "../support/model-server.ts";
import { Repo, until } from "../support/repo.ts";

describe.skipIf(!hasEngine)("--verify-image", () => {
  function branch() {
    const repo = Repo.create({ ".gitattributes": "* export-ignore\n" });
    for (const name of ["a", "b", "c"]) repo.commit(`Add ${name}`, { [`d/${name}`]: name });
    repo.commitOn("main", "Move on", { "new.txt": "n\n" });
    Object.assign(repo.env, dockerEnv(), { GEMINI_API_KEY: KEY });
    return repo;
  }

  const verifying = (command, image = BASE_IMAGE) => [
    "sync",
    "--yes",
    "--offline",
    "--verify-each",
    "--verify",
    command,
    "--verify-image",
    image,
  ];
  const containers = (marker) =>
    docker("ps", "--all", "--no-trunc", "--format", "{{.Command}}")
      .split("\n")
      .filter((line) => line.includes(marker));

  test("sends the whole tree and no key, names the first failure, and leaves no container", async () => {
    const repo = branch();
    expect(
      await repo.json(...verifying(`cat new.txt && test -z "$GEMINI_API_KEY" && test ! -e d/b # ${repo.root}`)),
    ).toMatchObject({ code: 4, message: expect.stringContaining('"Add b"'), output: "n" });
    expect(containers(repo.root)).toEqual([]);
  });

  test("runs several commits at once, and removes the containers on Ctrl-C", async () => {
    const repo = branch();
    const run = repo.start(...verifying(`sleep 600 # ${repo.root}`));
    await until(() => containers(repo.root).length > 1);
    run.child.kill("SIGINT");
    expect([(await run.done).code, containers(repo.root), repo.backups()]).toEqual([130, [], []]);
  });

  test("follows the current Docker context", async () => {
    const repo = branch();
    const client = (...args) => execFileSync("docker", args, { env: repo.env, stdio: "pipe" });
    const engines = { real: repo.env.DOCKER_HOST, stopped: `unix://${repo.root}/none.sock` };
    repo.env.DOCKER_HOST = undefined;
    for (const [name, host] of Object.entries(engines)) client("context", "create", name, "--docker", `host=${host}`);
    client("context", "use", "stopped");
    expect((await repo.json(...verifying("true"))).message).toBe("No Docker engine answers.");
    client("context", "use", "real");
    expect((await repo.run(...verifying("true"))).code).toBe(0);
  });

  test("an image that cannot be pulled is a clear error", async () => {
    expect(await branch().json(...verifying("true", "127.0.0.1:1/none:latest"))).toMatchObject({
      code: 1,
      message: expect.stringContaining("could not be pulled"),
    });
  });
});
