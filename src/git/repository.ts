import { resolve } from "node:path";
import { refusal } from "../runtime/failure.ts";
import { Config } from "./config.ts";
import { Git } from "./git.ts";

const OLDEST_GIT = 2.039;

export interface Repository {
  /** Runs at the top of the user's work tree. */
  git: Git;
  config: Config;
  workTree: string;
  /** This work tree's own git directory. */
  gitDir: string;
  /** The git directory that all work trees share. */
  commonDir: string;
  objectsDir: string;
  hooksDir: string;
  objectFormat: string;
  /** 2.39 is 2.039, so that versions compare as numbers. */
  gitVersion: number;
}

const PLACES = [
  ["--show-toplevel"],
  ["--git-dir"],
  ["--git-common-dir"],
  ["--git-path", "objects"],
  ["--git-path", "hooks"],
  ["--show-object-format"],
];

async function locate(git: Git): Promise<string[]> {
  const ask = ["rev-parse", "--path-format=absolute"];
  const found = await git.attempt([...ask, ...PLACES.flat()]);
  if (found.code !== 0) {
    throw refusal(
      "This folder is not in the work tree of a git repository.",
      "Change to your checkout and try again.",
      {
        output: found.stderr,
      },
    );
  }
  const lines = found.stdout.toString().split("\n").slice(0, -1);
  // rev-parse has no -z, so a path with a line break in it has to be asked for alone.
  return lines.length === PLACES.length ? lines : Promise.all(PLACES.map((place) => git.text([...ask, ...place])));
}

async function readVersion(git: Git): Promise<number> {
  const [, major, minor] = /(\d+)\.(\d+)/.exec(await git.text(["version"])) ?? [];
  const version = Number(`${major}.${minor?.padStart(3, "0")}`);
  if (version < OLDEST_GIT) throw refusal(`git ${major}.${minor} is too old.`, "Install git 2.39 or newer.");
  return version;
}

/** These are for the user's repository alone: a rehearsal that inherited them would write there. */
function storesAt(folder: string) {
  const { GIT_OBJECT_DIRECTORY, GIT_REFERENCE_BACKEND } = process.env;
  return {
    GIT_OBJECT_DIRECTORY: GIT_OBJECT_DIRECTORY && resolve(folder, GIT_OBJECT_DIRECTORY),
    GIT_REFERENCE_BACKEND,
  };
}

/** Git as the user's own would run in this folder. */
export function usersGit(folder: string): Git {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  return new Git(folder, { GIT_DIR, GIT_WORK_TREE, ...storesAt(folder) });
}

export async function openRepository(folder: string): Promise<Repository> {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  const here = usersGit(folder);
  const [gitVersion, places, config] = await Promise.all([readVersion(here), locate(here), Config.read(here)]);
  const [workTree = "", gitDir = "", commonDir = "", objectsDir = "", hooksDir = "", objectFormat = ""] = places;
  const pinned = GIT_DIR || GIT_WORK_TREE ? { GIT_DIR: gitDir, GIT_WORK_TREE: workTree } : {};
  const git = new Git(workTree, { ...pinned, ...storesAt(folder) });
  return { git, config, workTree, gitDir, commonDir, objectsDir, hooksDir, objectFormat, gitVersion };
}
