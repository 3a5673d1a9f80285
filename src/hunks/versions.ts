import { required } from "../runtime/failure.ts";
import type { FileHistory } from "./file-histories.ts";
import type { IsApplied } from "./placement.ts";

/** A file once some of its hunks are made. `id` is known if a commit had this very content. */
export interface Version {
  /** One character a byte. */
  path: string;
  mode: string;
  id: string | undefined;
  text(): string;
}

function render({ lines }: FileHistory, isApplied: IsApplied): string {
  const shown = required(lines, "a woven file").filter(
    ({ addedBy, removedBy }) => (!addedBy || isApplied(addedBy)) && !(removedBy && isApplied(removedBy)),
  );
  // A line that once ended the file may have others after it now.
  return shown
    .map(({ text }, index) => (index < shown.length - 1 && !text.endsWith("\n") ? `${text}\n` : text))
    .join("");
}

/** Undefined if there is no such file, yet or any more. */
export function versionOf(history: FileHistory, isApplied: IsApplied): Version | undefined {
  let { path, mode, id } = history.start ?? {};
  let isAsCommitted = true;
  let hasGap = false;
  for (const { diff, hunks } of history.revisions) {
    const content = hunks.filter(({ kind }) => kind !== "rename" && kind !== "mode");
    const made = content.filter(isApplied).length;
    if (made > 0) [id, isAsCommitted] = [diff.after?.id, isAsCommitted && !hasGap && made === content.length];
    hasGap ||= made < content.length;
    for (const { kind } of hunks.filter(isApplied)) {
      if (kind === "delete") return undefined;
      if (kind === "create" || kind === "rename") path = diff.after?.path;
      if (kind === "create" || kind === "mode") mode = diff.after?.mode;
    }
  }
  if (path === undefined || mode === undefined) return undefined;
  return { path, mode, id: isAsCommitted ? id : undefined, text: () => render(history, isApplied) };
}
