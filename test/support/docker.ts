import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, cpSync, statSync } from "node:fs";
import { join } from "node:path";
import { PROJECT } from "./repo.ts";

export const hasEngine = spawnSync("docker", ["version"]).status === 0;

if (!hasEngine) console.warn("Skipping the Docker tests: no engine answers.");

export const BASE_IMAGE = process.env.AI_REBASE_BASE_IMAGE ?? "node:26-trixie-slim";

export function docker(...args) {
  return execFileSync("docker", args, { encoding: "utf8" }).trim();
}

function engineAddress() {
  return process.env.DOCKER_HOST ?? docker("context", "inspect", "--format", "{{.Endpoints.docker.Host}}");
}

export function dockerEnv() {
  const { AI_REBASE_BASE_IMAGE, AI_REBASE_DOCKER_NETWORK } = process.env;
  return { DOCKER_HOST: engineAddress(), AI_REBASE_BASE_IMAGE, AI_REBASE_DOCKER_NETWORK };
}

/** The project as a fresh clone has it: nothing installed and nothing built. */
export function copyProject(folder) {
  cpSync(PROJECT, folder, {
    recursive: true,
    filter: (path) => !/^(\.git|dist)$|(^|\/)node_modules$/.test(path.slice(PROJECT.length)),
  });
  return join(folder, "ai-rebase.sh");
}

/** Under root, hands the sandbox to a user that no image knows, who is in the group of the engine's socket. */
export function asOrdinaryUser(repo) {
  if (process.getuid() !== 0) return {};
  const user = { uid: 54321, gid: statSync(engineAddress().replace("unix://", "")).gid };
  repo.write({ "../root.gitconfig": "[safe]\ndirectory = *\n" });
  execFileSync("chown", ["-R", `${user.uid}:${user.gid}`, repo.root]);
  chmodSync(repo.root, 0o755);
  return user;
}
