import { basename } from "node:path";
import { sum } from "../runtime/collections.ts";
import type { Session } from "../store/session.ts";
import { accountOf, type HunkChoice } from "./account.ts";
import type { ConflictUi, HunkQuestion, Method, Settlement, Stop, Unsettled } from "./contract.ts";
import type { Memory } from "./memory.ts";
import type { ModelProposer } from "./model-proposals.ts";
import { findSides } from "./sides.ts";
import { type ConflictHunk, type Labels, markerLines, readable, withMarkers } from "./text/hunks.ts";
import type { Answer } from "./text/rules.ts";
import type { TextConflict } from "./text/text-conflict.ts";

/** Longer hunks are labelled with every branch that changed the file, not traced line by line. */
const MOST_TRACED_LINES = 10_000;

export interface Helpers {
  session: Session;
  memory: Memory;
  /** Where proposals settle a whole file, ask nothing and make an offer of it. */
  offersUnasked: boolean;
  ui: ConflictUi | undefined;
  proposer: ModelProposer | undefined;
}

/** A text file after the safe rules have had their turn. */
export interface TextCase {
  conflict: TextConflict;
  mode: string;
  answers: Map<ConflictHunk, Answer>;
}

export function settlementOf(
  { conflict, mode, answers }: TextCase,
  stop: Stop,
  method: Method,
  labelsOf: (hunk: ConflictHunk) => Labels = () => stop.labels,
): Settlement {
  const account = accountOf(conflict, answers, labelsOf);
  const files = new Map([[conflict.facts.path, { mode, content: account.after }]]);
  return { files, method, how: conflict.describe(answers), account };
}

/** An earlier resolution, else a merge of our own, else the model's. A merge that would damage the file is not offered. */
async function gatherProposals(
  { conflict, answers }: TextCase,
  stop: Stop,
  { proposer, memory }: Helpers,
): Promise<Map<ConflictHunk, Answer>> {
  const open = conflict.hunks.filter((hunk) => !answers.has(hunk));
  const recalled = memory.recallHunks(conflict.facts.path, open);
  const hard = open.filter((hunk) => !recalled.has(hunk));
  if (hard.length === 0) return recalled;
  const own = new Map([...recalled, ...(await conflict.keepSound([...(await conflict.proposeMerges(hard))], answers))]);
  // An answer that could not be checked is not worth asking for.
  if (!proposer || conflict.tooCostly) return own;
  const hardest = hard.filter((hunk) => !own.has(hunk));
  const fromModel = await proposer.propose(stop, conflict, hardest);
  return new Map([...own, ...(await conflict.keepSound([...fromModel], answers))]);
}

async function askAbout(
  hunk: ConflictHunk,
  conflict: TextConflict,
  proposal: Answer | undefined,
  labels: Labels,
  helpers: Helpers,
): Promise<Answer | undefined> {
  if (!helpers.ui) return undefined;
  const { path } = conflict.facts;
  const question: HunkQuestion = {
    path,
    line: conflict.lineOf(hunk),
    labels,
    ancestor: readable(hunk.ancestor.join("")),
    onto: readable(hunk.onto.join("")),
    replayed: readable(hunk.replayed.join("")),
    proposal: proposal && { how: proposal.how, text: readable(proposal.text) },
  };
  for (;;) {
    const choice = await helpers.ui.askHunk(question);
    if (choice === "pause") return undefined;
    if (choice === "proposal") return proposal;
    if (choice !== "edit") return { text: hunk[choice].join(""), how: `kept ${labels[choice]}` };
    const edited = await helpers.ui.edit(basename(path), Buffer.from(withMarkers(hunk, labels), "latin1"));
    const text = edited.toString("latin1").replace(/[^\n]$/, "$&\n");
    if (markerLines(text, [hunk.onto.join(""), hunk.replayed.join("")]).length === 0) return { text, how: "edited" };
    helpers.session.reporter.warn("The edited text still has conflict markers.");
  }
}

function methodOf(chosen: ReadonlyMap<ConflictHunk, HunkChoice>): Method {
  if (chosen.size === 0) return "rule";
  return [...chosen.values()].some(({ method }) => method === "hand") ? "hand" : "proposal";
}

/** Takes the hard hunks of a file to the user, one question each. */
export async function settleText(textCase: TextCase, stop: Stop, helpers: Helpers): Promise<Settlement | Unsettled> {
  const { conflict } = textCase;
  const { path } = conflict.facts;
  const sides = await findSides(stop, path);
  const labelsOfAll = (hunks: readonly ConflictHunk[]) =>
    sum(hunks.map(({ ancestor, onto }) => ancestor.length + onto.length)) > MOST_TRACED_LINES
      ? sides.ofFile
      : sides.of(hunks);
  const labelsOf = (hunk: ConflictHunk) => labelsOfAll([hunk]);
  const hard = conflict.hunks.filter((hunk) => !textCase.answers.has(hunk));
  const proposals = await gatherProposals(textCase, { ...stop, labels: labelsOfAll(hard) }, helpers);
  const withRules = (chosen: ReadonlyMap<ConflictHunk, HunkChoice>) => new Map([...textCase.answers, ...chosen]);
  const settle = (chosen: ReadonlyMap<ConflictHunk, HunkChoice>): Settlement => ({
    ...settlementOf({ ...textCase, answers: withRules(chosen) }, stop, methodOf(chosen), labelsOf),
    memo: { answers: chosen },
  });

  const all = new Map(
    [...proposals].map(([hunk, answer]): [ConflictHunk, HunkChoice] => [hunk, { ...answer, method: "proposal" }]),
  );
  const isOffered = helpers.offersUnasked && all.size === hard.length && !(await conflict.findFault(withRules(all)));
  const chosen = new Map<ConflictHunk, HunkChoice>();
  for (const hunk of isOffered || !helpers.ui ? [] : hard) {
    const answer = await askAbout(hunk, conflict, proposals.get(hunk), labelsOf(hunk), helpers);
    if (!answer) break;
    chosen.set(hunk, { ...answer, method: answer === proposals.get(hunk) ? "proposal" : "hand" });
  }
  const answers = withRules(chosen);
  if (chosen.size === hard.length) {
    const fault = await conflict.findFault(answers);
    if (fault) helpers.session.reporter.warn(`Check ${path}: with these choices ${fault}.`);
    return settle(chosen);
  }
  const open = hard.filter((hunk) => !chosen.has(hunk));
  return {
    path,
    ...(conflict.tooCostly && { problem: "it is too large or too intricate to merge automatically" }),
    proposals: open
      .flatMap((hunk) => proposals.get(hunk) ?? [])
      .map(({ how, text }) => ({ how, text: readable(text) })),
    sides: labelsOfAll(open),
    partial: {
      account: accountOf(conflict, answers, labelsOf),
      method: methodOf(chosen),
      how: conflict.describe(answers),
    },
    memo: { answers: chosen },
    offer: isOffered ? settle(all) : undefined,
  };
}
