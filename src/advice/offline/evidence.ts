import { addTo, sum } from "../../base/collections.ts";
import type { Commit } from "../../git/commits.ts";
import type { Edit, FileDiff } from "../../git/diff-parser.ts";
import { type FileOwners, LineOwners } from "./line-owners.ts";
import { isCompound, namesOf, unitOf } from "./names.ts";
import { topicWords } from "./subject.ts";

const NEARBY_LINES = 25;
/** A name that more commits than this use says nothing about any of them. */
const MOST_USERS_OF_A_RARE_NAME = 3;
const COMMON_UNITS = new Set(["index", "main", "mod", "lib", "__init__", "util", "utils", "readme", ""]);

/** What ties a commit to one earlier commit. */
export interface Link {
  /** Lines of the earlier commit that it changes or removes. */
  rewrittenLines: number;
  /** Its edits that change or touch the earlier commit's lines; an edit that touches two counts half for each. */
  touchingEdits: number;
  /** Its edits near those lines; the nearer, the closer each is to 1. */
  nearness: number;
  sharedFiles: number;
  /** Files that it edits which the earlier commit added or renamed. */
  createdFiles: number;
  /** Files of the same unit, such as a test and its source. */
  pairedFiles: number;
  /** Rare names that it uses and the earlier commit introduced. */
  names: number;
  /** Any rare words that both diffs have, each weighted by its rarity. */
  vocabulary: number;
  /** Words of its subject that the earlier commit's subject has too. */
  subjectWords: number;
}

export interface Evidence {
  /** By the earlier commit's position in the branch. */
  links: Map<number, Link>;
  edits: number;
  files: number;
  addedLines: number;
  removedLines: number;
}

function emptyLink(): Link {
  const files = { sharedFiles: 0, createdFiles: 0, pairedFiles: 0 };
  return { rewrittenLines: 0, touchingEdits: 0, nearness: 0, ...files, names: 0, vocabulary: 0, subjectWords: 0 };
}

type LinkTo = (owner: number) => Link;

function weighEdit({ lines, gaps }: FileOwners, { oldStart, oldCount }: Edit, linkTo: LinkTo): void {
  const end = oldStart + oldCount;
  const rewritten = new Map<number, number>();
  for (const owner of lines.slice(oldStart, end)) if (owner !== undefined) addTo(rewritten, owner);
  for (const [owner, amount] of rewritten) linkTo(owner).rewrittenLines += amount;

  const distances = new Map<number, number>();
  for (let distance = 0; distance < NEARBY_LINES; distance++) {
    const neighbours = [
      lines[oldStart - 1 - distance],
      lines[end + distance],
      gaps[oldStart - distance],
      gaps[end + distance],
    ];
    for (const owner of neighbours) if (owner !== undefined && !distances.has(owner)) distances.set(owner, distance);
  }
  for (const [owner, distance] of distances) linkTo(owner).nearness += 1 / (1 + distance / 3);

  const adjacent = [...distances].flatMap(([owner, distance]) => (distance === 0 ? [owner] : []));
  const touched = rewritten.size > 0 ? [...rewritten.keys()] : adjacent;
  for (const owner of touched) linkTo(owner).touchingEdits += 1 / touched.length;
}

/** Which commits have used each key, such as a name or a word. */
class UserIndex {
  private readonly users = new Map<string, Set<number>>();

  add(keys: Iterable<string>, owner: number): void {
    for (const key of keys) this.users.set(key, (this.users.get(key) ?? new Set()).add(owner));
  }

  /** Credits the users of each rare key, sharing one point among them. */
  credit(keys: Iterable<string>, give: (owner: number, share: number) => void): void {
    for (const key of keys) {
      const users = this.users.get(key);
      if (users && users.size <= MOST_USERS_OF_A_RARE_NAME) for (const owner of users) give(owner, 1 / users.size);
    }
  }
}

/** Walks a branch from its oldest commit: `weigh` each commit against those before it, then `record` it. */
export class EvidenceTrail {
  private readonly owners = new LineOwners();
  private readonly introducers = new UserIndex();
  private readonly nameUsers = new UserIndex();
  private readonly unitEditors = new UserIndex();
  private readonly subjectUsers = new UserIndex();

  weigh(commit: Commit, diffs: readonly FileDiff[]): Evidence {
    const links = new Map<number, Link>();
    const linkTo: LinkTo = (owner) => {
      const link = links.get(owner) ?? emptyLink();
      links.set(owner, link);
      return link;
    };
    const credit = (index: UserIndex, keys: Iterable<string>, field: keyof Link) =>
      index.credit(keys, (owner, share) => {
        linkTo(owner)[field] += share;
      });
    for (const diff of diffs) {
      const file = this.owners.of(diff.oldPath);
      if (!file) {
        credit(this.unitEditors, [unitOf(diff.path)], "pairedFiles");
        continue;
      }
      for (const editor of file.editors) linkTo(editor).sharedFiles++;
      if (file.creator !== undefined) linkTo(file.creator).createdFiles++;
      for (const edit of diff.edits) weighEdit(file, edit, linkTo);
    }
    const { used } = namesOf(diffs);
    credit(this.introducers, used, "names");
    credit(this.nameUsers, used, "vocabulary");
    credit(this.subjectUsers, new Set(topicWords(commit.subject)), "subjectWords");
    return {
      links,
      edits: sum(diffs.map((diff) => Math.max(1, diff.edits.length))),
      files: diffs.length,
      addedLines: sum(diffs.map((diff) => diff.added)),
      removedLines: sum(diffs.map((diff) => diff.removed)),
    };
  }

  /** `owner` is the commit's own position, or that of the commit that it is being folded into. */
  record(commit: Commit, diffs: readonly FileDiff[], owner: number): void {
    const { used, introduced } = namesOf(diffs);
    this.owners.record(diffs, owner);
    this.introducers.add([...introduced].filter(isCompound), owner);
    this.nameUsers.add(used, owner);
    this.unitEditors.add(
      diffs.map(({ path }) => unitOf(path)).filter((unit) => !COMMON_UNITS.has(unit)),
      owner,
    );
    this.subjectUsers.add(topicWords(commit.subject), owner);
  }
}
