import { unique } from "../runtime/collections.ts";
import { decodeSavedFile } from "../runtime/decode.ts";
import { Failure } from "../runtime/failure.ts";
import { gatePlan } from "./gate.ts";
import type { ParsedPlan } from "./parse.ts";
import { parsePlan } from "./parse.ts";
import type { Plan } from "./plan.ts";
import { editsOf } from "./plan.ts";
import type { Scope } from "./scope.ts";

const MOST_FAULTS = 20;
const NEXT_STEP = "If the branch has changed since, make a new plan with --instruct --save-plan.";

export interface LineFault {
  line: number | undefined;
  reason: string;
}

export class PlanFaults extends Failure {
  readonly faults: readonly LineFault[];
  /** The message for people, with one fault a line. */
  readonly lines: readonly string[];

  constructor(name: string, faults: readonly LineFault[]) {
    const sentences = unique(faults.map(({ line, reason }) => `line ${line}: ${reason}.`));
    const hint = `Correct ${sentences.length > 1 ? "those lines" : "that line"}. ${NEXT_STEP}`;
    super(`${name}, ${sentences.join(" And ")}`, hint, { kind: "refused", data: { errors: faults } });
    this.faults = faults;
    this.lines = sentences.length > 1 ? [`${name} has ${sentences.length} errors:`, ...sentences] : [this.message];
  }
}

/** A person meant every line, so where a model's bad entry is dropped, theirs stops the run. */
export function refuseFaults(name: string, faults: readonly LineFault[]): void {
  const errors = faults
    .map(({ line, reason }) => ({ line, reason }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0))
    .slice(0, MOST_FAULTS);
  if (errors.length > 0) throw new PlanFaults(name, errors);
}

/** A plan that a person wrote or edited, with any editor. All that is wrong with its text is in `problems`. */
export function parseWritten(bytes: Buffer): ParsedPlan {
  const { text, guessed } = decodeSavedFile(bytes);
  const parsed = parsePlan(text);
  const messages = [...editsOf(parsed.edits, "reword"), ...editsOf(parsed.edits, "split"), ...parsed.series];
  const misread = guessed ? messages.filter(({ message }) => /\P{ASCII}/u.test(message)) : [];
  const expected =
    "expected FIXUP:, MOVE:, SPLIT:, ORDER:, DROP:, UNCOMMIT:, REWORD:, COMMIT:, FLATTEN, REASON: or a # comment";
  const problems = [
    ...parsed.problems,
    ...parsed.strayLines.map((line) => ({ line, reason: expected })),
    ...misread.map(({ line }) => ({ line, reason: "the message is in an unknown encoding; save the file as UTF-8" })),
  ];
  return { ...parsed, problems };
}

/** Its edits, through the gate. Undefined if it says nothing at all. */
export function gateWritten(parsed: ParsedPlan, name: string, scope: Scope): Plan | undefined {
  const { accepted, rejected } = gatePlan(parsed.edits, scope, MOST_FAULTS);
  refuseFaults(name, [
    ...parsed.problems,
    ...rejected,
    ...parsed.series.map(({ line }) => ({ line, reason: "a new series is applied with `ai-rebase compose --plan`" })),
  ]);
  return parsed.edits.length + parsed.notes.length === 0 && !parsed.noChanges && !parsed.flatten ? undefined : accepted;
}
