// What is known of a hunk and a possible target, as the numbers that the fitted weights apply to.

import type { Commit } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { declarationsIn } from "../../hunks/dependencies.ts";
import { looksCoined } from "../../hunks/diff-words.ts";
import { type Hunk, textOf } from "../../hunks/hunk.ts";
import type { Placement } from "../../hunks/placement.ts";
import { groupBy, sum } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { type Link, linkIn, type Weighed } from "./evidence.ts";
import type { Candidate, Target } from "./ranking.ts";
import { changedNamesOf, compareInFile, type NamesInFile } from "./shared-names.ts";

/** An addition this long may be work of its own. */
const LONG_ADDITION = 20;
/** Of the commits that a hunk is not near, only the likeliest for its commit as a whole are weighed. */
const MOST_DISTANT_TARGETS = 6;

/** A commit whose hunks are to be placed, among the commits before it. */
export interface Situation {
  commit: Commit;
  weighed: readonly Weighed[];
  candidates: readonly Candidate[];
  lines: BranchHunks;
  placement: Placement;
  /** Where the commit before it went, if anywhere. */
  lastFold: Target | undefined;
}

const flag = (value: boolean | undefined) => Number(value ?? false);
const capped = (amount = 0) => Math.log1p(Math.min(amount, 8));

function isAddition(hunk: Hunk): boolean {
  const added = (hunk.change?.newCount ?? 0) - (hunk.change?.oldCount ?? 0);
  return added > LONG_ADDITION || (hunk.kind === "create" && declarationsIn(textOf(hunk, "added")).length > 0);
}

function total({ evidence }: Weighed, field: keyof Link): number {
  return sum([...evidence.links.values()].map((link) => link[field]));
}

/** The hunk, whatever the target. */
function shapeOf(weighed: Weighed) {
  const { hunk, evidence } = weighed;
  return {
    changesBase: flag(evidence.removedLines > total(weighed, "rewrittenLines")),
    createsFile: flag(hunk.kind === "create"),
    hasNoLines: flag(!hunk.change),
    isAddition: flag(isAddition(hunk)),
  };
}

/** The hunk's lines and names, against the target's. */
function tiesOf(weighed: Weighed, inFile: NamesInFile, target: Target, { placement }: Situation) {
  const { hunk, evidence, definers } = weighed;
  const { position } = target;
  const link = linkIn(evidence, position);
  const floor = hunk.needs.length > 0 ? placement.floorOf(hunk) : -1;
  return {
    rewrittenShare: link.rewrittenLines / Math.max(1, evidence.removedLines),
    touches: link.touchingEdits,
    near: link.nearness,
    isNear: flag(link.nearness > 0),
    sharesFile: flag(link.sharedFiles > 0),
    fileShareOfTarget: link.sharedFiles / Math.max(1, target.paths.size),
    createdFile: flag(hunk.needs.some((need) => need.kind === "create" && placement.of(need) === position)),
    pairedFile: link.pairedFiles,
    names: capped(link.names),
    changedNames: capped(link.changedNames),
    coinedNames: capped(link.coinedNames),
    mentions: capped(link.mentions),
    usesDefinition: flag(definers.includes(position)),
    supplies: flag(inFile.supplied.has(position)),
    removesOrphan: flag(inFile.orphaned.has(position)),
    borrows: flag(inFile.borrowed.has(position)),
    repeats: inFile.repeated.get(position) ?? 0,
    isFloor: flag(position === floor),
    beforeItsBlock: flag(hunk.within.some((opener) => position < placement.of(opener))),
  };
}

function standingOf({ target, distance, link }: Candidate, { commit, lastFold }: Situation) {
  return {
    isPrevious: flag(distance === 0),
    distance: Math.log1p(distance),
    isFirst: flag(target.position === 0),
    size: Math.log1p(target.changedLines) / 3,
    continuesFolds: flag(target === lastFold),
    sameAuthor: flag(target.commit.author.email === commit.author.email),
    subjectWords: capped(link.subjectWords),
  };
}

function coinedIn({ hunk }: Weighed): string[] {
  const { added, removed, declared } = changedNamesOf(hunk);
  return [...added, ...removed].filter((name) => looksCoined(name) || declared.has(name));
}

/** What the commit's other hunks say about one target. The sums are taken once, as a commit may have thousands. */
function siblingsOf({ target, link: whole }: Candidate, weighed: readonly Weighed[], coined: Map<Weighed, string[]>) {
  const linkOf = ({ evidence }: Weighed) => linkIn(evidence, target.position);
  const meanOfOthers = (group: readonly Weighed[], field: keyof Link) => {
    const all = sum(group.map((each) => linkOf(each)[field]));
    return (own: Weighed) => Math.max(0, all - linkOf(own)[field]) / Math.max(1, group.length - 1);
  };
  const touching = meanOfOthers(weighed, "touchingEdits");
  const nearness = meanOfOthers(weighed, "nearness");
  const anchors = groupBy(
    weighed.flatMap((each) =>
      (linkOf(each).touchingEdits > 0 ? (coined.get(each) ?? []) : []).map((name) => ({ name, each })),
    ),
    ({ name }) => name,
  );
  return (own: Weighed) => {
    const isLoose = flag(total(own, "touchingEdits") === 0);
    return {
      siblingsTouch: touching(own),
      siblingsNear: nearness(own),
      siblingsNearIfLoose: isLoose * nearness(own),
      siblingsMentions: capped(Math.max(0, whole.mentions - linkOf(own).mentions)),
      namedBySibling: flag(coined.get(own)?.some((name) => anchors.get(name)?.some(({ each }) => each !== own))),
    };
  };
}

export type Features = ReturnType<typeof shapeOf> &
  ReturnType<typeof tiesOf> &
  ReturnType<typeof standingOf> &
  ReturnType<ReturnType<typeof siblingsOf>>;

export interface Option {
  /** The position of a possible target. */
  target: number;
  features: Features;
}

/** The options of each hunk, in the order given. */
export function optionsIn(situation: Situation): Option[][] {
  const { weighed, candidates, lines, placement } = situation;
  const coined = new Map(weighed.map((each) => [each, coinedIn(each)]));
  const targets = candidates.map((candidate) => ({
    target: candidate.target,
    standing: standingOf(candidate, situation),
    siblings: siblingsOf(candidate, weighed, coined),
  }));
  const files = groupBy(
    weighed.map(({ hunk }) => hunk),
    ({ diff }) => diff,
  );
  const namesInFile = new Map(
    [...files.values()].flatMap((hunks) =>
      compareInFile(hunks, lines, placement).map((names, index) => [hunks[index], names] as const),
    ),
  );
  return weighed.map((own) => {
    const [shape, inFile] = [shapeOf(own), required(namesInFile.get(own.hunk), "a hunk's names")];
    return targets
      .filter(({ target }, rank) => rank < MOST_DISTANT_TARGETS || linkIn(own.evidence, target.position).nearness > 0)
      .map(({ target, standing, siblings }) => ({
        target: target.position,
        features: { ...shape, ...tiesOf(own, inFile, target, situation), ...standing, ...siblings(own) },
      }));
  });
}
