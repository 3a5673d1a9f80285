import { groupBy } from "../../runtime/collections.ts";
import { count, listOf, shortId } from "../../runtime/words.ts";
import type { Verdict } from "../../workflows/check/check.ts";
import type { StackFinding } from "../../workflows/check/stack.ts";
import { BLANK, block, clipped, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";

function scopeOf({ branch, testMerge, commits, stack }: Verdict): string {
  const upstream = branch.upstream?.name.replace(/^[0-9a-f]{40,}$/, shortId);
  const name = testMerge ? shortId(branch.ref.id) : branch.ref.name.replace(/^[0-9a-f]{40,}$/, shortId);
  const names =
    stack && stack.length > 1
      ? listOf(
          stack.map((member) => member.branch),
          stack.length,
        )
      : name;
  const seenThrough = testMerge ? `, under the test merge ${shortId(testMerge.id)}` : "";
  const start = upstream ? `against ${upstream}` : "from the first";
  return `Checked ${count(commits, "commit")} of ${names} ${start}${seenThrough}.`;
}

function conclusionOf({ commits, findings, ready }: Verdict): string {
  if (commits === 0) return "There is nothing to check.";
  const tally = [...groupBy(findings, ({ level }) => level)].sort().map(([level, { length }]) => count(length, level));
  if (!ready) return `Not ready: ${tally.join(" and ")}.`;
  return tally.length > 0 ? `Passes, with ${tally[0]}.` : "Ready for review.";
}

function findingLines({ level, kind, commit, subject, message, branch }: StackFinding): Line[] {
  const label = styled(level === "error" ? "red" : "yellow", `${level}: `);
  const owner = branch === undefined ? [] : [styled("dim", `(${branch}) `)];
  return [
    clipped(0, label, ...owner, ...commitSpans({ id: commit, subject })),
    prose(2, message, styled("dim", ` [${kind}]`)),
  ];
}

/** Findings that have the same fix stand together, with the fix once. It is never wrapped, so it can be pasted. */
export function checkView(verdict: Verdict): Line[] {
  return [
    prose(0, scopeOf(verdict)),
    ...[...groupBy(verdict.findings, ({ hint }) => hint)].flatMap(([hint, findings]): Line[] => [
      BLANK,
      ...findings.flatMap(findingLines),
      { indent: 0, overflow: "keep", spans: [styled("cyan", "hint: "), hint] },
    ]),
    ...(verdict.findings.length > 0 ? [BLANK] : []),
    prose(0, styled(!verdict.ready ? "red" : verdict.findings.length > 0 ? "yellow" : "green", conclusionOf(verdict))),
  ];
}

/** A runner also obeys its older form of command, `##[name]`, anywhere in a line that is not one already. */
function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent).replaceAll("##[", "## [");
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

function annotationOf({ level, kind, commit, subject, message, hint, file, line }: StackFinding): string {
  const title = escapeProperty(`ai-rebase check: ${kind}`);
  const place = file === undefined ? "" : `file=${escapeProperty(file)},${line === undefined ? "" : `line=${line},`}`;
  return `::${level} ${place}title=${title}::${escapeData(`${shortId(commit)} ${subject}\n${message}\n${hint}`)}`;
}

/** GitHub Actions workflow commands, each on one line whatever the repository's text holds. */
export function annotationsView(verdict: Verdict): Line[] {
  const rows = [escapeData(scopeOf(verdict)), ...verdict.findings.map(annotationOf), conclusionOf(verdict)];
  return block(0, rows.join("\n"), "keep");
}
