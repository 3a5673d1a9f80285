import { decodeSavedFile } from "../runtime/decode.ts";
import { refusal } from "../runtime/failure.ts";
import { type Gated, gatePlan, type Scope } from "./gate.ts";
import { type ParsedPlan, parsePlan } from "./parse.ts";
import { editsOf, type Plan } from "./plan.ts";

const FIRST_PART = 256;
const NEXT_STEP = "Correct that line. If the branch has changed since, make a new plan with --instruct --save-plan.";

/** A person meant every line, so where a model's bad entry is dropped, theirs stops the run. */
export function refuseFaults(name: string, faults: readonly { line: number | undefined; reason: string }[]): void {
  const [first] = faults.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
  if (first) throw refusal(`${name}, line ${first.line}: ${first.reason}.`, NEXT_STEP);
}

/** A plan that a person wrote or edited, with any editor. */
export function parseWritten(bytes: Buffer, name: string): ParsedPlan {
  const { text, guessed } = decodeSavedFile(bytes);
  const parsed = parsePlan(text);
  const messages = [...editsOf(parsed.edits, "reword"), ...parsed.series];
  const misread = guessed ? messages.filter(({ message }) => /\P{ASCII}/u.test(message)) : [];
  refuseFaults(name, [
    ...parsed.problems,
    ...parsed.strayLines.map((line) => ({
      line,
      reason: "expected FIXUP:, MOVE:, DROP:, REWORD:, COMMIT:, REASON: or a # comment",
    })),
    ...misread.map(({ line }) => ({ line, reason: "the message is in an unknown encoding; save the file as UTF-8" })),
  ]);
  return parsed;
}

/** One fault stops the run, so a long plan is judged in growing parts, and only as far as the first. */
function gateUntilFault({ edits }: ParsedPlan, scope: Scope): Gated {
  for (let amount = FIRST_PART; ; amount *= 8) {
    const gated = gatePlan(edits.slice(0, amount), scope);
    if (gated.rejected.length > 0 || amount >= edits.length) return gated;
  }
}

/** Its edits, through the gate. Undefined if it says nothing at all. */
export function gateWritten(parsed: ParsedPlan, name: string, scope: Scope): Plan | undefined {
  const { accepted, rejected } = gateUntilFault(parsed, scope);
  refuseFaults(name, [
    ...rejected,
    ...parsed.series.map(({ line }) => ({ line, reason: "a new series is applied with `ai-rebase compose --plan`" })),
  ]);
  return accepted.length + parsed.notes.length === 0 && !parsed.noChanges ? undefined : accepted;
}
