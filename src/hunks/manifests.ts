import { basename, dirname } from "node:path";
import { isLockFile } from "../runtime/generated.ts";
import type { Hunk } from "./hunk.ts";

const MANIFEST =
  /^(package\.json|Cargo\.toml|go\.mod|pyproject\.toml|Pipfile|Gemfile|composer\.json|pubspec\.yaml|Package\.swift|Podfile|mix\.exs|flake\.nix|.+\.(gemspec|csproj))$/;

/** For each hunk of a lock file, the hunks of the manifests that it is made from, if there are any. */
export function findManifests(hunks: readonly Hunk[]): Map<Hunk, Hunk[]> {
  const manifests = hunks.filter(({ diff }) => MANIFEST.test(basename(diff.path)));
  const locks = hunks.filter(({ diff }) => isLockFile(diff.path));
  const below = (folder: string) =>
    manifests.filter(({ diff }) => folder === "." || diff.path.startsWith(`${folder}/`));
  return new Map(
    locks.map((lock) => [lock, below(dirname(lock.diff.path))] as const).filter(([, own]) => own.length > 0),
  );
}
