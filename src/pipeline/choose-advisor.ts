import { type Advisor, planAdvisor } from "../advice/advisor.ts";
import type { ModelAdvisor } from "../advice/model/model-advisor.ts";
import type { ModelAccess } from "../model/model.ts";
import type { ParsedPlan } from "../plan/parse.ts";
import type { Plan } from "../plan/plan.ts";
import { gateWritten, parseWritten } from "../plan/read-written.ts";
import { scopeFor, type Workspace } from "../rewrite/workspace.ts";
import { refusal } from "../runtime/failure.ts";
import type { Prepared } from "./prepare.ts";

type AdvisorContext = Omit<Prepared, "mailmap">;

// The advisors are imported on demand, so that a run pays only for the one it uses.

export async function modelAdvisor(context: AdvisorContext, access: ModelAccess): Promise<ModelAdvisor> {
  const { session, scratch, branch, options, ui } = context;
  const { Model } = await import("../model/model.ts");
  const { ModelAdvisor } = await import("../advice/model/model-advisor.ts");
  const upstream = branch.upstream?.id;
  return new ModelAdvisor({
    session,
    model: new Model(access, session.repo, session.reporter, [branch.ref.id, upstream ?? [], branch.base ?? []].flat()),
    git: scratch.git,
    base: branch.base,
    upstream,
    instructions: options.instructions,
    grantFiles: ui.grantFiles,
  });
}

/** A plan from a file or an editor; undefined if it says nothing. */
export async function readPlan(workspace: Workspace, parsed: ParsedPlan, name: string): Promise<Plan | undefined> {
  return gateWritten(parsed, name, await scopeFor(workspace, parsed.edits));
}

export async function chooseAdvisor(
  context: AdvisorContext,
  workspace: Workspace,
  wanted: { rewords: boolean },
): Promise<Advisor> {
  const { session, branch, options } = context;
  if (options.planFile) {
    const { name, bytes } = options.planFile;
    const parsed = parseWritten(bytes, name);
    const plan = await readPlan(workspace, parsed, name);
    if (!plan) throw refusal(`${name} holds no plan.`, "Write one with --instruct --save-plan, then edit it.");
    return planAdvisor(plan, parsed.notes);
  }
  if (options.model) return modelAdvisor(context, options.model);
  const { offlineAdvisor } = await import("../advice/offline/offline-advisor.ts");
  return offlineAdvisor(session.repo.git, branch.upstream?.id, wanted);
}
