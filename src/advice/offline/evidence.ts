import type { Commit } from "../../git/commits.ts";
import type { FileDiff, LineChange } from "../../git/diff-parser.ts";
import { declarationsIn, namesUsed } from "../../hunks/dependencies.ts";
import { namesOf, termsIn, unitOf } from "../../hunks/diff-words.ts";
import { type Hunk, textOf } from "../../hunks/hunk.ts";
import { type FileOwners, LineOwners } from "../../hunks/line-owners.ts";
import type { Placement } from "../../hunks/placement.ts";
import { splitSubject } from "../../messages/house-style.ts";
import { topicWords } from "../../messages/subject.ts";
import { groupBy, sum, tallyOf } from "../../runtime/collections.ts";

const NEARBY_LINES = 25;
/** A name that more commits than this use says nothing about any of them. */
const MOST_USERS_OF_A_RARE_NAME = 3;
const COMMON_UNITS = new Set(["index", "main", "mod", "lib", "__init__", "util", "utils", "readme", ""]);

const NO_LINK = {
  /** Lines of the earlier commit that it changes or removes. */
  rewrittenLines: 0,
  /** Its edits that change or touch the earlier commit's lines. An edit that touches two counts half for each. */
  touchingEdits: 0,
  /** Its edits near those lines. The nearer an edit, the closer it counts to 1. */
  nearness: 0,
  sharedFiles: 0,
  /** Files of the same unit, such as a test and its source. */
  pairedFiles: 0,
  /** Rare identifiers that both diffs have. One that several earlier commits have is divided among them. */
  names: 0,
  /** The same, for those that both diffs bring in or take out. */
  changedNames: 0,
  /** The same, for those that the earlier commit coined. */
  coinedNames: 0,
  /** Words of the earlier commit's message that are in its diff or its paths. */
  mentions: 0,
  /** Words that both subjects have. */
  subjectWords: 0,
  /** The same, leaving out a prefix such as "parser:", which unrelated commits share. */
  summaryWords: 0,
  /** Above 0 if it cannot move before the earlier commit without a conflict. */
  blocks: 0,
};

/** What ties a commit to one earlier commit. */
export type Link = typeof NO_LINK;

export interface Evidence {
  /** By the earlier commit's position in the branch. */
  links: Map<number, Link>;
  edits: number;
  files: number;
  addedLines: number;
  removedLines: number;
}

export function linkIn({ links }: Pick<Evidence, "links">, position: number): Link {
  return links.get(position) ?? NO_LINK;
}

type Credit = (owner: number, field: keyof Link, amount?: number) => void;

function weighEdit({ lines, gaps }: FileOwners, { oldStart, oldCount }: LineChange, credit: Credit): void {
  const end = oldStart + oldCount;
  const rewritten = tallyOf(lines.slice(oldStart, end).flatMap((owner) => owner ?? []));
  for (const [owner, amount] of rewritten) credit(owner, "rewrittenLines", amount);

  const distances = new Map([...rewritten.keys()].map((owner) => [owner, 0]));
  for (let distance = 0; distance < NEARBY_LINES; distance++) {
    const [above, below] = [oldStart - distance, end + distance];
    for (const owner of [lines[above - 1], lines[below], gaps[above], gaps[below]]) {
      if (owner !== undefined && !distances.has(owner)) distances.set(owner, distance);
    }
  }
  for (const [owner, distance] of distances) credit(owner, "nearness", 1 / (1 + distance / 3));

  const adjoining = [...distances].flatMap(([owner, distance]) => (distance === 0 ? [owner] : []));
  for (const owner of adjoining) credit(owner, "blocks");
  const touched = rewritten.size > 0 ? [...rewritten.keys()] : adjoining;
  for (const owner of touched) credit(owner, "touchingEdits", 1 / touched.length);
}

/** Which commits have used each key, such as a name or a word. */
class UserIndex {
  private readonly users = new Map<string, number[]>();

  add(keys: Iterable<string>, owner: number): void {
    for (const key of keys) {
      const users = this.users.get(key) ?? [];
      if (users.length <= MOST_USERS_OF_A_RARE_NAME && !users.includes(owner)) this.users.set(key, [...users, owner]);
    }
  }

  /** Shares one point among the users of each rare key. */
  share(keys: Iterable<string>, field: keyof Link, credit: Credit): void {
    for (const key of keys) {
      const users = this.users.get(key) ?? [];
      if (users.length <= MOST_USERS_OF_A_RARE_NAME) for (const owner of users) credit(owner, field, 1 / users.length);
    }
  }
}

/** A package, its module and its constant are often one word in three cases. */
function caseless(names: Iterable<string>): Set<string> {
  return new Set([...names].map((name) => name.toLowerCase()));
}

/** The part of a file's diff that these hunks are. */
function diffOf(hunks: readonly Hunk[], diff: FileDiff): FileDiff {
  const edits = hunks.flatMap(({ change }) => change ?? []);
  const lines = hunks.flatMap((hunk) => [
    ...textOf(hunk, "removed").map((line) => `-${line}`),
    ...textOf(hunk, "added").map((line) => `+${line}`),
  ]);
  return {
    ...diff,
    edits,
    lines,
    added: sum(edits.map(({ newCount }) => newCount)),
    removed: sum(edits.map(({ oldCount }) => oldCount)),
  };
}

/** A hunk, with what ties it to earlier commits. */
export interface Weighed {
  hunk: Hunk;
  evidence: Evidence;
  /** The commits that define a name which it starts to use. */
  definers: number[];
}

/** Walks a branch from its oldest commit: `weigh` each commit against those before it, then `record` it. */
export class EvidenceTrail {
  private readonly owners = new LineOwners();
  private readonly names = new UserIndex();
  private readonly changedNames = new UserIndex();
  private readonly coinedNames = new UserIndex();
  private readonly units = new UserIndex();
  private readonly messageTerms = new UserIndex();
  private readonly topics = new UserIndex();
  private readonly definers = new Map<string, number>();

  weigh(commit: Commit, diffs: readonly FileDiff[]): Evidence {
    const links = new Map<number, Link>();
    const credit: Credit = (owner, field, amount = 1) => {
      const link = links.get(owner) ?? { ...NO_LINK };
      link[field] += amount;
      links.set(owner, link);
    };
    for (const diff of diffs) {
      const file = this.owners.of(diff.oldPath);
      if (!file) {
        this.units.share([unitOf(diff.path)], "pairedFiles", credit);
        continue;
      }
      for (const editor of file.editors) credit(editor, "sharedFiles");
      if (file.creator !== undefined) credit(file.creator, "blocks");
      for (const edit of diff.edits) weighEdit(file, edit, credit);
    }
    const { used, changed } = namesOf(diffs);
    this.names.share(caseless(used), "names", credit);
    this.changedNames.share(caseless(changed), "changedNames", credit);
    this.coinedNames.share(used, "coinedNames", credit);
    this.messageTerms.share(termsIn([...used, ...diffs.map(({ path }) => path)]), "mentions", credit);
    this.topics.share(new Set(topicWords(commit.subject)), "subjectWords", credit);
    this.topics.share(new Set(topicWords(splitSubject(commit.subject).summary)), "summaryWords", credit);
    return {
      links,
      edits: sum(diffs.map((diff) => Math.max(1, diff.edits.length))),
      files: diffs.length,
      addedLines: sum(diffs.map((diff) => diff.added)),
      removedLines: sum(diffs.map((diff) => diff.removed)),
    };
  }

  weighHunk(commit: Commit, hunk: Hunk): Weighed {
    const [added, removed] = [textOf(hunk, "added"), textOf(hunk, "removed")];
    const known = namesUsed([...removed, ...declarationsIn(added).map(({ name }) => name)]);
    const definers = [...namesUsed(added)].flatMap((name) => (known.has(name) ? [] : (this.definers.get(name) ?? [])));
    return {
      hunk,
      evidence: this.weigh(commit, [diffOf([hunk], hunk.diff)]),
      definers: [...new Set(definers)],
    };
  }

  /** `successor` is the commit's own position, or that of the commit that gets most of it. */
  record(commit: Commit, hunks: readonly Hunk[], placement: Placement, successor: number): void {
    const owners = new Map(hunks.map((hunk) => [hunk.change, placement.of(hunk)]));
    const files = [...groupBy(hunks, ({ diff }) => diff)];
    const parted = files.map(([diff, own]) => ({ ...diff, edits: own.flatMap(({ change }) => change ?? []) }));
    this.owners.record(parted, successor, (edit) => owners.get(edit));
    const shares = groupBy(hunks, (hunk) => placement.of(hunk));
    for (const [owner, own] of shares) {
      const diffs = [...groupBy(own, ({ diff }) => diff)].map(([diff, some]) =>
        shares.size === 1 ? diff : diffOf(some, diff),
      );
      const { used, changed, coined, defined } = namesOf(diffs);
      this.names.add(caseless(used), owner);
      this.changedNames.add(caseless(changed), owner);
      this.coinedNames.add(coined, owner);
      this.units.add(
        diffs.map(({ path }) => unitOf(path)).filter((unit) => !COMMON_UNITS.has(unit)),
        owner,
      );
      for (const name of defined) if (!this.definers.has(name)) this.definers.set(name, owner);
    }
    this.messageTerms.add(termsIn(topicWords(commit.message)), successor);
    this.topics.add(topicWords(commit.subject), successor);
  }

  /** Follows a commit's changes without giving its lines to anyone. */
  shift(diffs: readonly FileDiff[]): void {
    this.owners.record(diffs, undefined);
  }
}
