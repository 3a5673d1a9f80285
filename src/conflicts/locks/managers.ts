// How each package manager brings its lock file in line with the manifests, and upgrades nothing else.
import { basename } from "node:path";
import { listOf } from "../../runtime/words.ts";
import { wantedEdition, YARN_CLASSIC } from "./editions.ts";

/** A lock file before the commit, on the base, and after the commit. */
export type LockSides = Record<"ancestor" | "onto" | "replayed", string>;

/** The releases of a tool to which a command means what we intend. */
export interface Releases {
  label: string;
  /** Prints the version. It runs in the checkout, because a project can pin its own. */
  probe: string;
  accepts(major: number): boolean;
}

export interface Manager {
  command: string;
  /** Shell assignments that suit a run in a throwaway checkout, and not one by hand. */
  variables?: string;
  releases?: Releases;
  /** Why the command must not be run for the user. */
  obstacle?: string | undefined;
}

/** Corepack would write the version that it picked into package.json. */
const NO_PINNING = "COREPACK_ENABLE_AUTO_PIN=0";

/** Packages that Yarn builds in order to fetch them, whatever its settings say, as the lock file names them. */
function builtByYarn(text: string): string[] {
  return text
    .split(/\n(?=\S)/)
    .filter((block) => /^ {2}resolution: ".*(#(.*&)?commit=|@exec:)/m.test(block))
    .map((block) => block.slice(0, block.indexOf("\n")).replace(/^"|"?:\r?$/g, ""));
}

function yarn(edition: string | undefined, { onto, replayed }: LockSides): Manager {
  const probe = "yarn --version";
  if (edition === undefined || edition === YARN_CLASSIC) {
    return {
      // The flag alone does not reach the second install that Yarn starts inside a git dependency.
      command: "YARN_IGNORE_SCRIPTS=true yarn install --ignore-scripts",
      variables: NO_PINNING,
      releases: { label: "Yarn 1", probe, accepts: (major) => major === 1 },
    };
  }
  const locked = new Set(builtByYarn(onto));
  const toBuild = builtByYarn(replayed).filter((wanted) => !locked.has(wanted));
  return {
    command: "yarn install --mode=update-lockfile",
    // For a git dependency that the commit's lock file does not show: Yarn cannot build what it cannot clone.
    variables: `${NO_PINNING} GIT_ALLOW_PROTOCOL=none`,
    releases: { label: "Yarn 3 or later", probe, accepts: (major) => major >= 3 },
    obstacle: toBuild.length > 0 ? `Yarn would run the scripts of ${listOf(toBuild)}` : undefined,
  };
}

/** A bare `poetry lock` upgrades everything before Poetry 2, which is the first to write format 2.1. */
function poetry(edition: string | undefined): Manager {
  const probe = "poetry --version";
  // Otherwise each checkout would leave an environment in the user's cache.
  const variables = "POETRY_VIRTUALENVS_IN_PROJECT=true";
  return Number.parseFloat(edition ?? "1") > 2
    ? {
        command: "poetry lock",
        variables,
        releases: { label: "Poetry 2 or later", probe, accepts: (major) => major >= 2 },
      }
    : {
        command: "poetry lock --no-update",
        variables,
        releases: { label: "Poetry 1", probe, accepts: (major) => major === 1 },
      };
}

const npm = () => ({ command: "npm install --package-lock-only --ignore-scripts" });

/** npm 12 neither reads nor writes the file, and exits 0. */
const shrinkwrap = (): Manager => ({
  ...npm(),
  releases: { label: "npm 11 or older", probe: "npm --version", accepts: (major) => major < 12 },
});

const MANAGERS = new Map<string, (edition: string | undefined, sides: LockSides) => Manager>([
  ["package-lock.json", npm],
  ["npm-shrinkwrap.json", shrinkwrap],
  ["pnpm-lock.yaml", () => ({ command: "pnpm install --lockfile-only --ignore-scripts", variables: NO_PINNING })],
  ["yarn.lock", yarn],
  ["Cargo.lock", () => ({ command: "cargo update --workspace" })],
  ["go.sum", () => ({ command: "go mod tidy" })],
  ["uv.lock", () => ({ command: "uv lock" })],
  ["poetry.lock", poetry],
]);

export function hasManager(path: string): boolean {
  return MANAGERS.has(basename(path));
}

/** Goes by the file alone: even asking Yarn for its version can run a project's code, so that waits for the yes. */
export function managerOf(path: string, sides: LockSides): Manager | undefined {
  return MANAGERS.get(basename(path))?.(wantedEdition(path, sides), sides);
}

/** Reads "4.9.1" or "Poetry (version 2.1.3)", among warnings that may name other versions. */
export function readVersion(output: string): string | undefined {
  return /^(?:Poetry \(?version )?(\d+\.\d+[\w.+-]*)\)?\r?$/m.exec(output)?.[1];
}

/** Where package.json has no name, npm writes the folder's. This is the folder that keeps the name in a lock file. */
export function npmFolderName(lock: string): string | undefined {
  const name = /^\s*\{\s*"name":\s*"((?:@[\w.-]{1,100}\/)?[^"\\/\p{Cc}]{1,80})"/u.exec(lock)?.[1];
  return name === undefined || /^\.(\.|git)?$/i.test(basename(name)) ? undefined : name;
}
