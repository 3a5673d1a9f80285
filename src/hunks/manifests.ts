import { basename, dirname } from "node:path";
import { groupBy, unique } from "../runtime/collections.ts";
import { isLockFile } from "../runtime/generated.ts";
import type { Hunk } from "./hunk.ts";

const MANIFEST =
  /^(package\.json|pnpm-workspace\.yaml|deno\.jsonc?|Cargo\.toml|go\.(mod|work)|pyproject\.toml|setup\.(py|cfg)|Pipfile|Gemfile|composer\.json|pubspec\.yaml|Package\.swift|Podfile|mix\.exs|flake\.nix|pom\.xml|build\.gradle(\.kts)?|requirements.*\.(in|txt)|.+\.(gemspec|csproj|versions\.toml))$/;

export function isManifest(path: string): boolean {
  return MANIFEST.test(basename(path));
}

/** For each hunk of a lock file, the hunks of the manifests that it is made from, if there are any. */
export function findManifests(hunks: readonly Hunk[]): Map<Hunk, Hunk[]> {
  const manifests = hunks.filter(({ diff }) => isManifest(diff.path));
  const sourcesOf = (path: string) => {
    // As pip-compile has it, requirements.txt is made from requirements.in.
    if (!isLockFile(path))
      return manifests.filter(({ diff }) => path.endsWith(".txt") && diff.path === path.replace(/txt$/, "in"));
    return manifests.filter(({ diff }) => dirname(path) === "." || diff.path.startsWith(`${dirname(path)}/`));
  };
  const sources = new Map(unique(hunks.map(({ diff }) => diff.path)).map((path) => [path, sourcesOf(path)]));
  return new Map(
    hunks.map((hunk) => [hunk, sources.get(hunk.diff.path) ?? []] as const).filter(([, own]) => own.length > 0),
  );
}

/** The hunks of one commit that make up each lock file's change, with those of its manifests. */
export function findLockGroups(hunks: readonly Hunk[]): Hunk[][] {
  const manifests = findManifests(hunks);
  const locks = hunks.filter((hunk) => manifests.has(hunk) || isLockFile(hunk.diff.path));
  return [...groupBy(locks, ({ diff }) => diff).values()].map((own) => [
    ...own,
    ...unique(own.slice(0, 1).flatMap((lock) => manifests.get(lock) ?? [])),
  ]);
}
