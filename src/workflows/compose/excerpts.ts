// The hunks as a model is shown them, within its budget.
import { withoutBoilerplate } from "../../advice/model/boilerplate.ts";
import { compileSummaries } from "../../advice/model/commit-summary.ts";
import { untouchedHistory } from "../../branches/history.ts";
import type { Git } from "../../git/git.ts";
import type { Repository } from "../../git/repository.ts";
import type { Hunk, WovenLine } from "../../hunks/hunk.ts";
import { type CleanText, prefixed, type SecretLines } from "../../model/clean-text.ts";
import { fence } from "../../model/fence.ts";
import type { Redactor } from "../../model/redactor.ts";
import { groupBy, unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { count, listOf } from "../../runtime/words.ts";
import { shorten, shortenAgainst } from "./long-lines.ts";
import type { NetChange } from "./net-change.ts";
import type { Ties } from "./ties.ts";

const CONTEXT_LINES = 3;
const FURTHEST_HEADING = 400;
/** The lines that each hunk may show, tried in turn until the requests are few enough. */
const ALLOWANCES = [Infinity, 150, 60, 25, 10, 3];
/** Down to this many lines a hunk, trimming is better than a second request. */
const ENOUGH_LINES = 60;
const FEW_REQUESTS = 6;
const FRAME_BYTES = 120;

export interface Excerpt {
  hunk: Hunk;
  /** Its file's name and statistics. */
  heading: string;
  /** Our own words about it. */
  title: string;
  above: CleanText[];
  changed: CleanText[];
  below: CleanText[];
}

export interface ExcerptBatch {
  hunks: Hunk[];
  text: string;
}

function excerptsOf(
  lines: readonly WovenLine[],
  secrets: SecretLines,
): (hunk: Hunk) => Pick<Excerpt, "above" | "changed" | "below"> {
  const places = new Map(lines.map((line, index) => [line, index]));
  const clean = ({ text }: WovenLine) =>
    secrets.excerpt(
      Buffer.from(text, "latin1")
        .toString()
        .replace(/\r?\n$/, ""),
    );
  const show = (sign: string) => (line: WovenLine) => prefixed(sign, shorten(clean(line)));
  const showSide = (sign: string, side: readonly WovenLine[], other: readonly WovenLine[]) =>
    shortenAgainst(side.map(clean), other.map(clean)).map((line) => prefixed(sign, line));
  const isPlain = (line: WovenLine) => !line.addedBy && !line.removedBy;
  return ({ removed, added }) => {
    const own = [...removed, ...added];
    const [start, end] = [own[0], own.at(-1)].map((line) => line && places.get(line));
    if (start === undefined || end === undefined) return { above: [], changed: [], below: [] };
    const [above, below] = [
      lines.slice(Math.max(0, start - CONTEXT_LINES), start),
      lines.slice(end + 1, end + 1 + CONTEXT_LINES),
    ];
    const near = above.slice(above.findLastIndex((line) => !isPlain(line)) + 1);
    const heading = lines
      .slice(Math.max(0, start - FURTHEST_HEADING), start)
      .findLast(({ text }) => /^[A-Za-z_]/.test(text));
    const isInside =
      heading && !near.includes(heading) && /^\s/.test(own.find(({ text }) => /\S/.test(text))?.text ?? "");
    return {
      above: [...(isInside ? [show("@@ in: ")(heading)] : []), ...near.map(show(" "))],
      changed: [...showSide("-", removed, added), ...showSide("+", added, removed)],
      below: below
        .slice(
          0,
          [...below, undefined].findIndex((line) => !line || !isPlain(line)),
        )
        .map(show(" ")),
    };
  };
}

/** `origins` gives the numbers of the old commits that a hunk came from. */
export async function prepareExcerpts(
  { repo, git, redactor }: { repo: Repository; git: Git; redactor: Redactor },
  net: NetChange,
  ties: Ties,
  origins: (hunk: Hunk) => number[],
): Promise<Excerpt[]> {
  const [commitSummary] = await compileSummaries(
    repo,
    git,
    redactor,
    untouchedHistory([net.squashed]),
    net.lines.diffs,
  );
  const diffs = net.lines.diffsAt(0);
  const files = new Map(diffs.map((diff, index) => [diff, required(commitSummary?.files[index], "a file")]));
  const secretsIn = await redactor.scan(
    git,
    diffs.flatMap((diff) => (files.get(diff)?.withheld ? [] : diff.blobs)),
  );
  const needs = groupBy(ties.uses, ({ hunk }) => hunk);
  const shown = net.hunks.filter((hunk) => !ties.manifests.has(hunk));
  return [...groupBy(shown, ({ diff }) => diff)].flatMap(([diff, hunks]) => {
    const { heading, withheld } = required(files.get(diff), "a file");
    const [{ lines }, secrets] = [net.lines.fileHistoryOf({ diff }), withheld ? undefined : secretsIn(diff.blobs)];
    const excerpt = lines && secrets ? excerptsOf(lines, secrets) : () => ({ above: [], changed: [], below: [] });
    return hunks.map((hunk) => {
      const definers = unique((needs.get(hunk) ?? []).map(({ need }) => need.label));
      const facts = [
        hunk.kind === "lines" ? `line ${(hunk.change?.newStart ?? 0) + 1}` : hunk.kind,
        definers.length > 0 && `uses what hunk ${listOf(definers, 6)} defines`,
        origins(hunk).length > 0 && `from old commit ${listOf(origins(hunk).map(String))}`,
      ];
      return { hunk, heading, title: `[hunk ${hunk.label}: ${facts.filter(Boolean).join("; ")}]`, ...excerpt(hunk) };
    });
  });
}

function render({ hunk, title, above, changed: whole, below }: Excerpt, allowance: number): string {
  const changed = whole.length > allowance ? withoutBoilerplate(hunk.diff.path, whole) : whole;
  const hidden = changed.length - allowance;
  const lines = hidden > 1 ? [...changed.slice(0, allowance), `[${count(hidden, "more line")} not shown]`] : changed;
  const hasContext = allowance > CONTEXT_LINES * 4;
  return [title, ...(hasContext ? above : []), ...lines, ...(hasContext ? below : [])].join("\n");
}

function layOut(excerpts: readonly Excerpt[], allowance: number, room: number): ExcerptBatch[] | undefined {
  const batches: { excerpt: Excerpt; text: string }[][] = [];
  let left = 0;
  for (const [index, excerpt] of excerpts.entries()) {
    const text = render(excerpt, allowance);
    const frame = FRAME_BYTES + Buffer.byteLength(excerpt.heading);
    const size = Buffer.byteLength(text) + 1;
    if (size + frame > room && allowance > CONTEXT_LINES) return undefined;
    const isNewFile = excerpts[index - 1]?.heading !== excerpt.heading;
    if (size + (isNewFile ? frame : 0) > left) {
      batches.push([]);
      left = room - (isNewFile ? 0 : frame);
    }
    batches.at(-1)?.push({ excerpt, text });
    left -= size + (isNewFile ? frame : 0);
  }
  return batches.map((batch) => ({
    hunks: batch.map(({ excerpt }) => excerpt.hunk),
    text: [...groupBy(batch, ({ excerpt }) => excerpt.heading)]
      .map(([heading, own]) => fence([heading, ...own.map(({ text }) => text)].join("\n")))
      .join("\n"),
  }));
}

/** One request if trimming the longest hunks is enough; else a few, each of `room` bytes at most. */
export function fitExcerpts(excerpts: readonly Excerpt[], room: number): ExcerptBatch[] {
  let last: ExcerptBatch[] = [];
  const tries = [
    ...ALLOWANCES.filter((allowance) => allowance >= ENOUGH_LINES).map((allowance) => [allowance, 1] as const),
    ...ALLOWANCES.filter((allowance) => allowance <= ENOUGH_LINES).map(
      (allowance) => [allowance, FEW_REQUESTS] as const,
    ),
  ];
  for (const [allowance, most] of tries) {
    last = layOut(excerpts, allowance, room) ?? [];
    if (last.length > 0 && last.length <= most) break;
  }
  return last;
}
