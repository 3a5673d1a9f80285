import { basename } from "node:path";
import { readSmallBlobs } from "../git/blobs.ts";
import type { Diffs } from "../git/diffs.ts";
import type { Git } from "../git/git.ts";
import { isBinary } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import { unique } from "../runtime/collections.ts";
import { LIMITS } from "../runtime/limits.ts";
import type { KnownSecrets } from "./known-secrets.ts";
import { PrivateFiles, type PrivateVersion } from "./private-files.ts";
import { IGNORE_FILE } from "./private-names.ts";
import { CopyFinder } from "./private-text.ts";
import { findByOwnRules } from "./secrets.ts";

/** A larger private file is data, not settings. */
const LARGEST_SECRET_STORE = 64 * 1024;

/** A rule that reached one of these holds for every branch, however old. */
const MAIN_LINES = ["heads", "remotes/origin", "remotes/upstream"].flatMap((place) =>
  ["HEAD", "main", "master"].map((name) => `refs/${place}/${name}`),
);

/** Follows private files through their renames and copies. */
export class FilePrivacy {
  private readonly repo: Repository;
  private readonly revisions: Set<string>;
  private readonly known: KnownSecrets;
  /** Pairs of names that the same content has had. */
  private readonly renames: [string, string][] = [];
  /** The paths of each version of a file that was seen, by its id. */
  private readonly versions = new Map<string, Set<string>>();
  private readonly comparedWithOriginals = new Map<string, boolean>();
  private found: { files: PrivateFiles; revisions: number } | undefined;
  private originals: { finder: CopyFinder; key: string } | undefined;

  /** The secrets in private files are added to `known`. */
  constructor(repo: Repository, revisions: readonly string[], known: KnownSecrets) {
    this.repo = repo;
    this.revisions = new Set([...revisions, ...MAIN_LINES]);
    this.known = known;
  }

  /** A private file stays private under every name that it has had, and after its rule is deleted. */
  learnFrom(diffs: Diffs): void {
    for (const [commit, files] of diffs) {
      for (const { oldPath, path, blobs, kind } of files) {
        if (kind === "text") this.learnVersions(blobs.map((id) => ({ id, path })));
        if (oldPath !== path) this.renames.push([oldPath, path]);
        if (basename(path) === IGNORE_FILE) this.revisions.add(commit);
      }
    }
  }

  learnRenames(names: ReadonlyMap<string, string>): void {
    for (const [from, to] of names) if (from !== to) this.renames.push([from, to]);
  }

  /** A file that is to be shown must be known by its content too, as it may be a copy of a private one. */
  learnVersions(files: readonly PrivateVersion[]): void {
    for (const { id, path } of files) this.versions.set(id, (this.versions.get(id) ?? new Set<string>()).add(path));
  }

  /** `git` can read every version that was learnt. */
  async privateAmong(git: Git, paths: readonly string[]): Promise<Set<string>> {
    const files = await this.privateFiles();
    const learnt = [...this.versions.values()].flatMap((names) => [...names]);
    const named = unique([...paths, ...learnt, ...this.renames.flat()]).filter((path) => files.has(path));
    const found = this.withOtherNames(named);
    return this.withOtherNames([...found, ...(await this.copiesOf(git, files, found))]);
  }

  /** The names of all private files, without their folders. */
  async names(git: Git): Promise<string[]> {
    const paths = [...(await this.privateAmong(git, [])), ...(await this.privateFiles()).paths];
    return unique(paths.map((path) => basename(path)));
  }

  async *contents(git: Git): AsyncGenerator<Buffer> {
    const ids = this.versionsOf(await this.privateAmong(git, []));
    yield* (await this.privateFiles()).contents(git, ids);
  }

  private async privateFiles(): Promise<PrivateFiles> {
    const { size } = this.revisions;
    if (this.found?.revisions !== size)
      this.found = { files: await PrivateFiles.find(this.repo, [...this.revisions]), revisions: size };
    return this.found.files;
  }

  private withOtherNames(paths: readonly string[]): Set<string> {
    const found = new Set(paths);
    for (let size = -1; size !== found.size; ) {
      size = found.size;
      for (const [from, to] of this.renames) if (found.has(from) || found.has(to)) found.add(from).add(to);
    }
    return found;
  }

  private versionsOf(paths: ReadonlySet<string>): string[] {
    return [...this.versions].flatMap(([id, names]) => ([...names].some((name) => paths.has(name)) ? id : []));
  }

  private async copiesOf(git: Git, files: PrivateFiles, paths: ReadonlySet<string>): Promise<string[]> {
    const ids = this.versionsOf(paths);
    const key = `${this.revisions.size} ${ids.join()}`;
    if (this.originals?.key !== key) {
      const finder = new CopyFinder();
      for await (const content of files.contents(git, ids)) {
        if (isBinary(content)) continue;
        const text = content.toString();
        finder.addOriginal(text);
        if (content.length <= LARGEST_SECRET_STORE) this.known.learn(text, findByOwnRules(text));
      }
      this.originals = { finder, key };
      this.comparedWithOriginals.clear();
    }
    const { finder } = this.originals;
    const fresh = finder.isEmpty ? [] : [...this.versions.keys()].filter((id) => !this.comparedWithOriginals.has(id));
    for await (const { id, content } of readSmallBlobs(git, fresh, LIMITS.conflictFileBytes))
      this.comparedWithOriginals.set(id, finder.isCopy(content.toString()));
    return [...this.versions].flatMap(([id, names]) => (this.comparedWithOriginals.get(id) ? [...names] : []));
  }
}
