// A later hunk that supplies what an earlier commit lacks belongs in that commit, whatever else is known of it.

import type { Commit } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { findBreakages, type Lack } from "../../hunks/breakages.ts";
import { findDependencies } from "../../hunks/dependencies.ts";
import { type Hunk, hunksNamed, sizeOf, textOf } from "../../hunks/hunk.ts";
import { Placement } from "../../hunks/placement.ts";
import { warnsAgainstMerging } from "../../messages/marks.ts";
import { readAutosquash } from "../../messages/message.ts";
import { commitsOf, type Edit, editsOf, finalTargets } from "../../plan/plan.ts";
import { labelsOf } from "../../plan/selectors.ts";
import { groupBy, sum } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { shortId } from "../../runtime/words.ts";
import type { Advice, FixupRequest } from "../advisor.ts";
import { mayMendSlip } from "./slips.ts";

/** So few lines, such as a forgotten import, are no step of their own, even if they are all of a commit. */
const OVERSIGHT_LINES = 6;
/** More than that is taken from a commit that stays only if it is within both of these. */
const SMALL_PART = { lines: 30, share: 1 / 3 };

type Request = Pick<FixupRequest, "frozen" | "level" | "split" | "staged">;

const sizeOfAll = (hunks: readonly Hunk[]) => sum(hunks.map(sizeOf));

class Mender {
  private readonly lines: BranchHunks;
  private readonly commits: readonly Commit[];
  private readonly request: Request;
  private readonly mended = new Set<Hunk>();
  advice: Advice;

  constructor(lines: BranchHunks, commits: readonly Commit[], advice: Advice, request: Request) {
    this.lines = lines;
    this.commits = commits;
    this.advice = advice;
    this.request = request;
  }

  mend({ position: broken, missing, remedy }: Lack): void {
    // The first use of an import is the work of its own commit. It is the import that came too early.
    if (!remedy || (missing.kind === "unused" && remedy.kind === "supplies")) return;
    if (this.isSpokenFor(broken, remedy.position) || this.lines.runAt(broken) !== this.lines.runAt(remedy.position))
      return;
    const placement = this.placement();
    const home = this.homeOfLack(broken, missing.name, placement);
    const late = this.withNeeds(remedy.hunks, remedy.position).filter((hunk) => placement.of(hunk) > home);
    const isBlocked = late.some(({ needs }) => needs.some((need) => placement.of(need) > home && !late.includes(need)));
    const all = this.lines.hunksAt(remedy.position);
    if (late.length === 0 || isBlocked || (!this.request.split && late.length < all.length)) return;

    const size = sizeOfAll(late.filter((hunk) => !placement.has(hunk)));
    const isSmall = size <= OVERSIGHT_LINES || (size <= SMALL_PART.lines && size <= sizeOfAll(all) * SMALL_PART.share);
    const isSure = isSmall || this.request.staged || all.some((hunk) => placement.has(hunk) && !this.mended.has(hunk));
    if (isSure) this.send(late, all, home, "edits");
    else if (late.length < all.length && size <= sizeOfAll(all) / 2 && !this.isOffered(remedy.position))
      this.send(late, all, home, this.request.level === "likely" ? "edits" : "offered");
  }

  private idAt(position: number): string {
    return required(this.commits[position], "a commit").id;
  }

  private isOffered(position: number): boolean {
    return (this.advice.offered ?? []).some((edit) => commitsOf(edit).includes(this.idAt(position)));
  }

  /** Commits that cancel, are not to be merged or are a parent's stay as they are, and a `fixup!` goes whole. */
  private isSpokenFor(broken: number, source: number): boolean {
    const dropped = this.advice.edits.flatMap((edit) => (edit.kind === "drop" ? edit.commits : []));
    return (
      [broken, source].some((position) => dropped.includes(this.idAt(position))) ||
      [broken, source].some((position) => warnsAgainstMerging(this.lines.commitAt(position))) ||
      (!this.request.staged && this.request.frozen?.has(this.idAt(broken)) === true) ||
      readAutosquash(this.commits[source]?.subject ?? "") !== undefined
    );
  }

  /** Where the edits so far put each hunk, or as near to it as its lines allow. */
  private placement(): Placement {
    const positions = new Map(this.commits.map(({ id }, position) => [id, position]));
    const finalTarget = finalTargets(this.advice.edits);
    const wishes = this.advice.edits.flatMap((edit) => {
      if (edit.kind !== "fold" && edit.kind !== "move") return [];
      const all = this.lines.hunksAt(positions.get(edit.commit) ?? 0);
      const wanted = positions.get(finalTarget(edit.into)) ?? 0;
      return (edit.kind === "move" ? hunksNamed(all, edit.hunks) : all).map((hunk) => ({ hunk, wanted }));
    });
    const placement = new Placement();
    for (const { hunk, wanted } of wishes.sort((a, b) => a.hunk.position - b.hunk.position))
      placement.set(hunk, Math.max(wanted, placement.floorOf(hunk)));
    return placement;
  }

  /** The broken commit may itself be going elsewhere, and takes its lack along. */
  private homeOfLack(broken: number, name: string, placement: Placement): number {
    const hunks = this.lines.hunksAt(broken);
    const naming = hunks.filter((hunk) =>
      [...textOf(hunk, "added"), ...textOf(hunk, "removed")].some((line) => line.includes(name)),
    );
    return (naming.length > 0 ? naming : hunks).reduce((first, hunk) => Math.min(first, placement.of(hunk)), broken);
  }

  /** With all of their own commit that the solver would bring along. */
  private withNeeds(hunks: readonly Hunk[], position: number): Hunk[] {
    const all = this.lines.hunksAt(position);
    const needs = groupBy(findDependencies(all), ({ hunk }) => hunk);
    const found = new Set(hunks);
    for (const hunk of found)
      for (const need of [...hunk.needs, ...(needs.get(hunk) ?? []).map((each) => each.need)])
        if (need.position === position) found.add(need);
    return all.filter((hunk) => found.has(hunk));
  }

  private send(hunks: readonly Hunk[], all: readonly Hunk[], home: number, list: "edits" | "offered"): void {
    const commit = this.idAt(required(hunks[0], "a hunk").position);
    const without = (edits: readonly Edit[] = []) =>
      edits.flatMap((edit): Edit[] => {
        if ((edit.kind !== "fold" && edit.kind !== "move") || edit.commit !== commit) return [edit];
        const own = edit.kind === "move" ? hunksNamed(all, edit.hunks) : all;
        const rest = own.filter((hunk) => !hunks.includes(hunk));
        if (rest.length === own.length) return [edit];
        const reason = `is part of a correction that ${edit.reason}`;
        return rest.length > 0 ? [{ ...edit, kind: "move", hunks: labelsOf(rest, all), reason }] : [];
      });
    const into = this.idAt(home);
    const shared = { commit, into, reason: `${shortId(into)} has an unresolved name or import without it` };
    const lists = { edits: without(this.advice.edits), offered: without(this.advice.offered) };
    lists[list].push(
      hunks.length === all.length
        ? { kind: "fold", ...shared }
        : { kind: "move", hunks: labelsOf(hunks, all), ...shared },
    );
    for (const hunk of hunks) this.mended.add(hunk);
    this.advice = { ...this.advice, ...lists };
    const placement = this.placement();
    if (all.every((hunk) => placement.has(hunk)))
      this.advice.skipped = this.advice.skipped.filter((skip) => skip.commit !== commit);
  }
}

/** `commits` are those of `lines`, under the ids that a plan knows them by. Of staged work, only that may move. */
export async function mendBreakages(
  advice: Advice,
  lines: BranchHunks,
  commits: readonly Commit[],
  request: Request,
): Promise<Advice> {
  const mayMove = (position = -1) => !request.staged || position === commits.length - 1;
  const folded = new Set(editsOf(advice.edits, "fold").map(({ commit }) => commit));
  const everyFile = commits.some(
    ({ id }, position) => mayMove(position) && mayMendSlip(lines, position, { isFolded: folded.has(id) }),
  );
  const breakages = await findBreakages(lines.git, lines, { everyFile });
  const mender = new Mender(lines, commits, advice, request);
  for (const breakage of breakages) if (mayMove(breakage.remedy?.position)) mender.mend(breakage);
  return mender.advice;
}
