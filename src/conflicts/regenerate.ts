import { copyFileSync, mkdirSync, mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { readDiffs } from "../git/diffs.ts";
import { FullCheckout } from "../git/full-checkout.ts";
import { findEntry } from "../git/objects.ts";
import type { Scratch } from "../git/scratch.ts";
import { setEntries, writeTree } from "../git/staging.ts";
import { writeCommit } from "../git/write-commit.ts";
import { groupBy } from "../runtime/collections.ts";
import { Failure, required } from "../runtime/failure.ts";
import { entryAt } from "../runtime/files.ts";
import { lastLines, listOf } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";
import { runInShell } from "../verify/shell.ts";
import type { Stop } from "./contract.ts";
import { npmFolderName, readVersion } from "./locks/managers.ts";
import { byHand, type Recipe, type RecipeJob, textOf } from "./recipes.ts";
import { type Companion, fitsStop, SideEffects } from "./side-effects.ts";

const TIMEOUT_SECONDS = 900;
const TAKE_BASE = "take the base's version (git checkout --ours)";

export type Regenerated =
  { kind: "made"; content: Buffer; companions: Companion[] } | { kind: "refused"; problem: string };

export function refused(reason: string, recipe: Recipe, cure?: string): Regenerated {
  const steps = cure ? `${byHand(recipe)}, ${cure}` : `then ${byHand(recipe)}`;
  return { kind: "refused", problem: `${reason}: ${TAKE_BASE}, ${steps}` };
}

/** Tools take a missing workspace for a deleted one, and exit 0. */
async function showWhole(checkout: FullCheckout, commit: string): Promise<string[]> {
  try {
    await checkout.show(commit);
    return await checkout.complete();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return [`files that git could not write (${lastLines(error.output, 1)})`];
  }
}

/** Tools write the name of their folder into what they make. */
function folderName(workTree: string, jobs: readonly RecipeJob[]): string {
  const npmLock = jobs.find(({ file }) => /^(package-lock|npm-shrinkwrap)\.json$/.test(file.path));
  return (npmLock && npmFolderName(npmLock.sides.onto)) ?? basename(workTree);
}

function run({ variables, folder }: Recipe, command: string, checkout: FullCheckout) {
  return runInShell(variables ? `${variables} ${command}` : command, join(checkout.folder, folder), TIMEOUT_SECONDS);
}

/** The same flags mean other things to another release, such as running scripts or upgrading everything. */
async function findWrongRelease({ reporter }: Session, recipe: Recipe, checkout: FullCheckout) {
  if (!recipe.releases) return undefined;
  const { label, probe, accepts } = recipe.releases;
  const { passed, output } = await reporter.during(`Running \`${probe}\``, () => run(recipe, probe, checkout));
  const version = passed ? readVersion(output) : undefined;
  if (version && accepts(Number.parseInt(version, 10))) return undefined;
  if (!version) reporter.warn(`\`${probe}\` gave no version.`, lastLines(output, 10));
  return `regenerating it takes ${label}, but \`${probe}\` gives ${version ?? "no version"}`;
}

async function vet(
  { site, commit }: Stop,
  job: RecipeJob,
  checkout: FullCheckout,
  tempDir: string,
  companions: Companion[],
): Promise<Regenerated> {
  const { file, sides, recipe } = job;
  const content = await checkout.contentOf(file.path);
  const { findFault } = await import("./locks/vet.ts");
  const changes = (await readDiffs(site.git, [commit], { context: 0 })).get(commit.id) ?? [];
  const optionsFor = (path: string) => ({
    mayUpgrade: recipe.configured,
    birthplace: { file: join(checkout.folder, path), tempDir },
  });
  let fault = findFault(file.path, { ...sides, result: content.toString() }, changes, optionsFor(file.path));
  for (const { path, before, after } of companions) {
    // Git merged this one, so what the commit does to it is the step from the base's version to the merged one.
    const onto = await textOf(site.git, await findEntry(site.git, "HEAD", path));
    const texts = { ancestor: onto, onto, replayed: before.toString(), result: after.toString() };
    fault ??= findFault(path, texts, changes, optionsFor(path));
  }
  if (fault) return refused(`regenerating it would ${fault.effect}`, recipe, fault.cure);
  if (await fitsStop(site.git, companions)) return { kind: "made", content, companions };
  const paths = listOf(companions.map(({ path }) => path));
  return refused(`regenerating it would rewrite ${paths}, where you have unstaged changes`, recipe);
}

/**
 * Starts from the base branch's version of each file and runs its command in a checkout of the merged tree.
 * A result counts only if the checkout was whole, the versions that the commit chose are in it, and nothing else
 * that the command did is left behind.
 */
export async function regenerate(
  session: Session,
  scratch: Scratch,
  stop: Stop,
  jobs: readonly RecipeJob[],
): Promise<Map<string, Regenerated>> {
  const { site } = stop;
  const { repo, reporter, tempDir } = session;
  const folder = mkdtempSync(join(tempDir, "regenerate-"));
  // On a copy of the index, so that a failure leaves the conflict as it was.
  const git = site.git.with({ GIT_INDEX_FILE: join(folder, "index") });
  copyFileSync(join(site.gitDir, "index"), join(folder, "index"));
  await setEntries(
    git,
    jobs.flatMap(({ file }) => (file.onto ? [{ path: file.path, ...file.onto }] : [])),
  );
  const raw = {
    author: Buffer.from("ai-rebase <> 0 +0000"),
    encoding: undefined,
    message: Buffer.from("Merged tree\n"),
  };
  const commit = await writeCommit(scratch.git, { tree: await writeTree(git), parents: [], raw }, scratch.committer);
  const place = join(folder, "checkout", folderName(repo.workTree, jobs));
  mkdirSync(place, { recursive: true });
  const checkout = new FullCheckout(repo, scratch, place);
  const lacking = await showWhole(checkout, commit);
  if (lacking.length > 0) {
    const reason = `it cannot be regenerated without ${listOf(lacking)}: get what is missing`;
    return new Map(
      jobs.map(({ file, recipe }) => [
        file.path,
        { kind: "refused", problem: `${reason}, ${TAKE_BASE}, then ${byHand(recipe)}` },
      ]),
    );
  }

  const results = new Map<string, Regenerated>();
  const sideEffects = new SideEffects(git, checkout, commit);
  const groups = [...groupBy(jobs, ({ recipe }) => `${recipe.folder}\0${recipe.command}`).values()];
  for (const [turn, group] of groups.entries()) {
    const { recipe } = required(group[0], "a command's first file");
    const paths = group.map(({ file }) => file.path);
    const refuseAll = (reason: string) => {
      for (const path of paths) results.set(path, refused(reason, recipe));
    };
    const reason = recipe.obstacle ?? (await findWrongRelease(session, recipe, checkout));
    if (reason) {
      refuseAll(reason);
      continue;
    }
    const { passed, output } = await reporter.during(`Regenerating ${listOf(paths)} with \`${recipe.command}\``, () =>
      run(recipe, recipe.command, checkout),
    );
    const pending = groups.slice(turn).flatMap((later) => later.map(({ file }) => file.path));
    const { companions, problem } = await sideEffects.collect(pending, (path) =>
      group.some((job) => job.recipe.writes(path)),
    );
    if (!passed) {
      const left = `${listOf(paths)} ${paths.length > 1 ? "are" : "is"} left to you`;
      reporter.warn(`\`${recipe.command}\` failed, so ${left}.`, lastLines(output, 10));
    } else if (problem) refuseAll(`regenerating it would ${problem}`);
    else {
      for (const job of group) {
        const { path } = job.file;
        if (entryAt(checkout.folder, path)?.isFile())
          results.set(path, await vet(stop, job, checkout, tempDir, companions));
      }
    }
  }
  return results;
}
