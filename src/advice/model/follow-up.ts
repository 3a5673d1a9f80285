// The one further turn in which a model hears what came of its answer.

import { BYTES_PER_TOKEN, estimateTokens, type Prompt } from "../../model/client.ts";
import type { Model } from "../../model/model.ts";
import { type ParsedPlan, parsePlan } from "../../plan/parse.ts";
import { commitsOf, type Edit } from "../../plan/plan.ts";
import type { Scope } from "../../plan/scope.ts";
import { lookUp } from "../../plan/scope.ts";
import type { Objection } from "../advisor.ts";
import type { Exchange } from "./consult.ts";

const MOST_OBJECTIONS = 20;
/** Of the model's own answer. With less, it could not tell what it is asked to change. */
const SHORTEST_ECHO = 200;
const KEEP = /^\W{0,4}KEEP\W{1,6}([0-9a-f]{4,64})\b/gim;

const REQUEST = `Look at these commits again. Give entries, in the same format, only for commits that you now want to treat \
differently: they replace all your earlier entries for the same commit, and the others stand. To withdraw your entries \
for a commit, write "KEEP: <commit id>". If your answer is still the best one, answer NO_CHANGES. No files can be sent.`;

/** The first plan, with the entries of `reply` in place of those for the same commits. Undefined if there are none. */
export function amended(first: ParsedPlan, reply: string, scope: Scope): ParsedPlan | undefined {
  const idOf = (written: string) => {
    const found = lookUp(scope, written);
    return "id" in found ? found.id : written;
  };
  const { edits } = parsePlan(reply);
  const kept = [...reply.matchAll(KEEP)].map(([, id = ""]) => id);
  const replaced = new Set([...edits.flatMap(commitsOf), ...kept].map(idOf));
  const stands = (edit: Edit) => !commitsOf(edit).some((id) => replaced.has(idOf(id)));
  return replaced.size > 0 ? { ...first, edits: [...first.edits.filter(stands), ...edits] } : undefined;
}

async function promptFor(
  model: Model,
  budget: number,
  { prompt, reply }: Exchange,
  objections: readonly Objection[],
): Promise<Prompt | undefined> {
  const listed = objections.slice(0, MOST_OBJECTIONS).map(({ text }) => `- ${text}`);
  const text = ["Your answer was tried out, and this came of it:", ...listed, "", REQUEST].join("\n");
  const room = (budget - estimateTokens(prompt) - 1) * BYTES_PER_TOKEN - Buffer.byteLength(text);
  if (room < SHORTEST_ECHO) return undefined;
  const clean = Buffer.from(await model.redactor.clean(reply));
  const turns = [
    { role: "model", text: clean.subarray(0, room).toString() },
    { role: "user", text },
  ] as const;
  return { ...prompt, turns: [...prompt.turns, ...turns] };
}

/**
 * Takes up again the request with the most objections. Undefined if nothing changes: a reply that cannot be read is
 * not worth a third request.
 */
export async function followUp(
  model: Model,
  budget: number,
  exchanges: readonly Exchange[],
  objections: readonly Objection[],
  scope: Scope,
): Promise<Exchange[] | undefined> {
  const about = ({ ids }: Exchange) =>
    objections.filter(({ commit }) => exchanges.length === 1 || ids.includes(commit));
  const [worst] = exchanges.toSorted((a, b) => about(b).length - about(a).length);
  if (!worst || about(worst).length === 0) return undefined;
  const prompt = await promptFor(model, budget, worst, about(worst));
  if (!prompt) return undefined;
  const { reply } = await model.ask(prompt, () => ({}));
  const plan = amended(worst.plan, reply, scope);
  return plan && exchanges.map((exchange) => (exchange === worst ? { ...worst, plan } : exchange));
}
