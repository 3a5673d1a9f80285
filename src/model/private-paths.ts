import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { unique } from "../base/collections.ts";
import { decodeSavedFile } from "../base/decode.ts";
import { errorCode } from "../base/failure.ts";
import { readObjects } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";

export const IGNORE_FILE = ".rebase-ignore";

/** No `!` rule can bring these back. */
const ALWAYS_PRIVATE = ignore({ allowRelativePaths: true }).add(
  `.env .env.* *.env !.env.example !.env.sample !.env.template .envrc .netrc _netrc .npmrc .pypirc .pgpass .htpasswd
  .git-credentials .ssh/ .aws/ .gnupg/ **/.docker/config.json **/.kube/config kubeconfig *.tfvars *.tfstate *.tfstate.*
  *.pem *.key *.p8 *.p12 *.pfx *.ppk *.jks *.keystore *.kdbx *.gpg id_rsa* id_dsa* id_ecdsa* id_ed25519*
  credentials.json credentials.yml credentials.yaml secrets.json secrets.yml secrets.yaml secrets.toml
  service-account*.json`.split(/\s+/),
);

function rulesIn(bytes: Buffer): string[] {
  // Git would take leading spaces as part of the name. Here a slip like that would leak a file.
  return decodeSavedFile(bytes)
    .text.split("\n")
    .map((line) => line.trimStart().replace(/(?<!\\)\s+$/, ""));
}

/** The folders that hold a path, from the top down, each as a prefix: "", "a/", "a/b/". */
function foldersOf(path: string): string[] {
  return ["", ...[...path.matchAll(/\//g)].map((slash) => path.slice(0, slash.index + 1))];
}

function fromDisk(file: string): Buffer | undefined {
  try {
    return statSync(file).isFile() ? readFileSync(file) : undefined;
  } catch (error) {
    // Rules that exist but cannot be read must stop the run, not be skipped.
    if (errorCode(error) === "EACCES") throw error;
    return undefined;
  }
}

/**
 * Those of `paths` whose content must stay here. A path is private if the work tree's `.rebase-ignore` files say
 * so, or those of any of `revisions`, so a branch from before a rule was added still obeys it.
 */
export async function findPrivatePaths(
  repo: Repository,
  revisions: readonly string[],
  paths: readonly string[],
): Promise<Set<string>> {
  const folders = unique(paths.flatMap(foldersOf)).filter((folder) => !folder.includes("\n"));
  const versions = [folders.map((folder) => fromDisk(join(repo.workTree, folder, IGNORE_FILE)))];
  const names = revisions.flatMap((revision) => folders.map((folder) => `${revision}:${folder}${IGNORE_FILE}`));
  const committed = (await readObjects(repo.git, names)).map((object) => object?.content);
  while (committed.length > 0) versions.push(committed.splice(0, folders.length));
  const options = { allowRelativePaths: true, ignorecase: repo.config.flag("core.ignoreCase") ?? false };
  const ruleSets = versions.map((files) => {
    const byFolder = new Map<string, Ignore>();
    files.forEach((bytes, index) => {
      if (bytes) byFolder.set(folders[index] ?? "", ignore(options).add(rulesIn(bytes)));
    });
    return byFolder;
  });
  const isListed = (path: string, rules: Map<string, Ignore>) =>
    foldersOf(path).some((folder) => rules.get(folder)?.ignores(path.slice(folder.length)));
  return new Set(
    paths.filter((path) => ALWAYS_PRIVATE.ignores(path) || ruleSets.some((rules) => isListed(path, rules))),
  );
}
