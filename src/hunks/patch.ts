import { wholeLabel } from "../plan/plan.ts";
import { type Hunk, textOf } from "./hunk.ts";

/** Such as "src/page.ts:12", in the commit's own version of the file. */
export function placeOf({ kind, diff, change }: Hunk): string {
  return kind === "lines" && change ? `${diff.path}:${change.newStart + 1}` : diff.path;
}

function headerOf({ kind, diff, change }: Hunk): string[] {
  const { before, after } = diff;
  if (kind === "rename") return [`rename from ${diff.oldPath}`, `rename to ${diff.path}`];
  if (kind === "mode") return [`old mode ${before?.mode}`, `new mode ${after?.mode}`];
  const fate = {
    create: [`new file mode ${after?.mode}`],
    delete: [`deleted file mode ${before?.mode}`],
    content: [],
    lines: [],
  }[kind];
  if (!change)
    return diff.kind === "text" && kind !== "content"
      ? fate
      : [...fate, `${diff.kind} ${before?.id.slice(0, 7) ?? "none"}..${after?.id.slice(0, 7) ?? "none"}`];
  const range = (start: number, amount: number) => `${start + Math.sign(amount)},${amount}`;
  return [...fate, `@@ -${range(change.oldStart, change.oldCount)} +${range(change.newStart, change.newCount)} @@`];
}

/** A hunk as a diff with no context, for people to read. */
export function patchOf(hunk: Hunk): string[] {
  const side = (name: "added" | "removed", sign: string) => textOf(hunk, name).map((line) => sign + line);
  return [...headerOf(hunk), ...side("removed", "-"), ...side("added", "+")];
}

/** The parts of one hunk, as that hunk. */
export function joinParts([first, ...rest]: readonly [Hunk, ...Hunk[]]): Hunk {
  const parts = [first, ...rest];
  const [removed, added] = [parts.flatMap((part) => part.removed), parts.flatMap((part) => part.added)];
  const change =
    rest.length > 0 && first.change
      ? { ...first.change, oldCount: removed.length, newCount: added.length }
      : first.change;
  return { ...first, label: wholeLabel(first.label), change, removed, added };
}
