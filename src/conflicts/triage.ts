import { mergeLines } from "../git/merges.ts";
import { isBinary, isLfsPointer, isRegularFile, readObjects } from "../git/objects.ts";
import { hasOwnMergeDriver, readAttributes, type UnmergedFile } from "../git/staging.ts";
import { GENERATED_ATTRIBUTE, isMarkedGenerated, looksGenerated } from "../runtime/generated.ts";
import { LIMITS } from "../runtime/limits.ts";
import type { Session } from "../store/session.ts";
import { languageOf } from "../syntax/parsers.ts";
import type { Settlement, Stop } from "./contract.ts";
import { readOtherFiles, sideDiffsAt } from "./independence/other-files.ts";
import { settlementOf, type TextCase } from "./settle-text.ts";
import { budgetedRunner } from "./text/budget.ts";
import { type LineMerger, TextConflict } from "./text/text-conflict.ts";

const OPENING_BYTES = 500;
const PLAIN_MODE = "100644";

export type Triage =
  | { kind: "settled"; settlement: Settlement }
  | { kind: "text"; textCase: TextCase }
  | { kind: "generated" }
  | { kind: "whole-file" };

/** Sorts out what kind of conflict a file has, and settles it if the safe rules can. */
export async function triage(session: Session, stop: Stop, file: UnmergedFile): Promise<Triage> {
  const { git } = stop.site;
  const { path, ancestor, onto, replayed } = file;
  // A name that is not UTF-8 cannot be passed back to git.
  if (!onto || !replayed || ![onto, replayed].every(({ mode }) => isRegularFile(mode)) || path.includes("\ufffd")) {
    return { kind: "whole-file" };
  }
  const [blobs, attributes] = await Promise.all([
    readObjects(git, [onto.id, replayed.id, ...(ancestor ? [ancestor.id] : [])]),
    readAttributes(session.repo.git, ["merge", GENERATED_ATTRIBUTE], [path]).then((found) => found.get(path)),
  ]);
  const content = (index: number) => blobs[index]?.content ?? Buffer.alloc(0);
  const versions = { onto: content(0), replayed: content(1), ancestor: content(2) };
  const opening = versions.onto.toString("latin1", 0, OPENING_BYTES);
  const unfit = Object.values(versions).some((bytes) => isBinary(bytes) || bytes.length > LIMITS.conflictFileBytes);
  if (unfit || hasOwnMergeDriver(attributes) || isLfsPointer(opening)) return { kind: "whole-file" };
  if (isMarkedGenerated(attributes) || looksGenerated(path, opening)) return { kind: "generated" };

  const merge: LineMerger = (sides, markerSize) => mergeLines(git, sides, markerSize, session.tempDir);
  const conflict = await TextConflict.read(
    { path, isNew: !ancestor },
    versions,
    merge,
    budgetedRunner(versions.onto.length),
  );
  const mode = onto.mode === (ancestor?.mode ?? PLAIN_MODE) ? replayed.mode : onto.mode;
  const language = languageOf(path);
  const otherFiles =
    language && !language.isProse
      ? async () => readOtherFiles(git, await sideDiffsAt(stop), path, versions)
      : undefined;
  const textCase = { conflict, mode, answers: await conflict.applySafeRules(otherFiles) };
  if (textCase.answers.size < conflict.hunks.length) return { kind: "text", textCase };
  // With no hunk left, our line merge found a way where git's did not. It must still give a sound file,
  // and there must have been time to see that the sides are independent.
  if (conflict.hunks.length === 0 && (conflict.tooCostly || (await conflict.findFault(textCase.answers))))
    return { kind: "whole-file" };
  return { kind: "settled", settlement: settlementOf(textCase, stop, "rule") };
}
