// A command changes more than the file that it was run for. Each such change is kept, or the sync pauses.
import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { FullCheckout } from "../git/full-checkout.ts";
import type { Git } from "../git/git.ts";
import { isRegularFile, readBlob, writeBlob } from "../git/objects.ts";
import { type IndexEntry, listUnstaged, readStaged, stageEntries } from "../git/staging.ts";
import { entryAt } from "../runtime/files.ts";
import { listOf } from "../runtime/words.ts";
import type { Accounted } from "./account.ts";
import type { Method } from "./contract.ts";

/** A file without a conflict that a command wrote anew. */
export interface Companion {
  path: string;
  /** As git merged it. */
  staged: IndexEntry;
  before: Buffer;
  after: Buffer;
}

export type KeptCompanion = Companion & { method: Method; how: string };

/** Yarn sorts the keys of a manifest, and drops its empty tables. The user's layout can stay. */
function saysTheSame({ path, before, after }: Companion): boolean {
  if (basename(path) !== "package.json") return false;
  const read = (content: Buffer) =>
    JSON.parse(content.toString(), (_, value) => (isDeepStrictEqual(value, {}) ? undefined : value));
  try {
    return isDeepStrictEqual(read(before), read(after));
  } catch {
    return false;
  }
}

/** Whether these can be staged at a stop without overwriting anything but what they were made from. */
export async function fitsStop(git: Git, companions: readonly Companion[]): Promise<boolean> {
  if (companions.length === 0) return true;
  const unstaged = new Set(await listUnstaged(git));
  for (const { path, staged } of companions)
    if (unstaged.has(path) || (await readStaged(git, path))?.id !== staged.id) return false;
  return true;
}

export async function stageCompanions(git: Git, companions: readonly KeptCompanion[]): Promise<Accounted[]> {
  const entries = new Map<string, IndexEntry>();
  const done = new Map<string, Accounted>();
  for (const { path, staged, before, after, method, how } of companions) {
    entries.set(path, { mode: staged.mode, id: await writeBlob(git, after) });
    done.set(path, { path, method, how, account: { hunks: [], before, after } });
  }
  await stageEntries(git, entries);
  return [...done.values()];
}

/** Follows a checkout from one command to the next. `git` has the index that the checkout was made from. */
export class SideEffects {
  private readonly git: Git;
  private readonly checkout: FullCheckout;
  private readonly commit: string;
  /** What earlier commands left in the files that they changed. Nothing, for one that is not a plain file. */
  private readonly seen = new Map<string, Buffer | undefined>();

  constructor(git: Git, checkout: FullCheckout, commit: string) {
    this.git = git;
    this.checkout = checkout;
    this.commit = commit;
  }

  /** Sorts what the last command did, apart from the `expected` files. `problem` follows the word "would". */
  async collect(
    expected: readonly string[],
    writes: (path: string) => boolean,
  ): Promise<{ companions: Companion[]; problem: string | undefined }> {
    const { tracked, untracked } = await this.checkout.changesSince(this.commit);
    const companions: Companion[] = [];
    const strays: string[] = [];
    // An npm that writes this one has ignored the shrinkwrap.
    const isRival = (path: string) =>
      basename(path) === "package-lock.json" && expected.includes(join(dirname(path), "npm-shrinkwrap.json"));
    // Any other new file is a cache, a log or an installed package.
    for (const path of [...tracked, ...untracked.filter((each) => writes(each) || isRival(each))]) {
      const after = entryAt(this.checkout.folder, path)?.isFile() ? await this.checkout.contentOf(path) : undefined;
      const isOldNews = this.seen.has(path) && isDeepStrictEqual(this.seen.get(path), after);
      this.seen.set(path, after);
      if (isOldNews || expected.includes(path)) continue;
      const staged = await readStaged(this.git, path);
      if (!after || !staged || !isRegularFile(staged.mode)) {
        strays.push(path);
        continue;
      }
      const companion = { path, staged, before: await readBlob(this.git, staged.id), after };
      if (companion.before.equals(after) || saysTheSame(companion)) continue;
      if (writes(path)) companions.push(companion);
      else strays.push(path);
    }
    const vendored = await this.findVendored(companions);
    if (vendored) return { companions, problem: `leave ${vendored} out of date, until \`go mod vendor\` is run` };
    return { companions, problem: strays.length > 0 ? `also change ${listOf(strays)}` : undefined };
  }

  /** Go refuses to build when this list disagrees with go.mod. */
  private async findVendored(companions: readonly Companion[]): Promise<string | undefined> {
    for (const { path } of companions) {
      const list = join(dirname(path), "vendor/modules.txt");
      if (basename(path) === "go.mod" && !this.seen.has(list) && (await readStaged(this.git, list))) return list;
    }
    return undefined;
  }
}
