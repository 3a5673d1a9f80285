// Which command makes a generated file.
import { basename, dirname, join } from "node:path";
import picomatch from "picomatch";
import type { Config } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { readBlob } from "../git/objects.ts";
import type { IndexEntry, UnmergedFile } from "../git/staging.ts";
import { refusal, required } from "../runtime/failure.ts";
import { hasManager, type LockSides, type Manager, managerOf } from "./locks/managers.ts";

export interface Recipe extends Manager {
  /** Where it runs, from the top of the checkout. */
  folder: string;
  /** The user chose it, so it needs no confirmation. */
  configured: boolean;
  /** Whether this file, too, is the command's to write. */
  writes(path: string): boolean;
}

export interface RecipeJob {
  file: UnmergedFile;
  sides: LockSides;
  recipe: Recipe;
}

export async function textOf(git: Git, entry: IndexEntry | undefined): Promise<string> {
  return entry ? (await readBlob(git, entry.id)).toString() : "";
}

/** What to tell a user who has to regenerate the file themselves. */
export function byHand({ command, releases }: Recipe): string {
  return `run \`${command}\`${releases ? ` with ${releases.label}` : ""}`;
}

/** The `ai-rebase.regenerate` rules, each `GLOB=COMMAND`, and then the package managers. */
export class RecipeBook {
  private readonly rules: { matches(path: string): boolean; command: string }[];

  constructor(config: Config) {
    this.rules = config.all("ai-rebase.regenerate").map((rule) => {
      const [, glob, command] = /^\s*([^=]*[^=\s])\s*=\s*(\S.*)$/s.exec(rule) ?? [];
      if (!glob || !command) {
        throw refusal(
          `The ai-rebase.regenerate rule "${rule}" is not GLOB=COMMAND.`,
          "Write it like 'gen/**/*.ts=npm run gen'.",
        );
      }
      return { matches: picomatch(glob, { dot: true, basename: !glob.includes("/") }), command };
    });
  }

  covers(path: string): boolean {
    return this.ruleFor(path) !== undefined || hasManager(path);
  }

  /** For a file that the book covers. */
  async jobFor(git: Git, file: UnmergedFile): Promise<RecipeJob> {
    const { path } = file;
    const sides = {
      ancestor: await textOf(git, file.ancestor),
      onto: await textOf(git, file.onto),
      replayed: await textOf(git, file.replayed),
    };
    const command = this.ruleFor(path);
    const goMod = basename(path) === "go.sum" ? join(dirname(path), "go.mod") : undefined;
    const writes = (other: string) => other === goMod || (command !== undefined && this.ruleFor(other) === command);
    if (command !== undefined) return { file, sides, recipe: { command, folder: ".", configured: true, writes } };
    const manager = required(managerOf(path, sides), "the package manager");
    return { file, sides, recipe: { ...manager, folder: dirname(path), configured: false, writes } };
  }

  /** The last that matches wins. */
  private ruleFor(path: string): string | undefined {
    return this.rules.findLast(({ matches }) => matches(path))?.command;
  }
}
