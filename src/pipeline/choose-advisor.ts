import { type Advisor, planAdvisor } from "../advice/advisor.ts";
import type { ModelAdvisor } from "../advice/model/model-advisor.ts";
import type { ModelAccess } from "../model/model.ts";
import type { Workspace } from "../rewrite/workspace.ts";
import type { Prepared } from "./prepare.ts";
import { readPlanOption } from "./written-plan.ts";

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

export async function chooseAdvisor(context: AdvisorContext, workspace: Workspace): Promise<Advisor> {
  const { session, branch, options } = context;
  if (options.planFile) {
    const { plan, notes } = await readPlanOption(session.repo.git, workspace, options.planFile);
    return planAdvisor(plan, notes);
  }
  if (options.model) return modelAdvisor(context, options.model);
  const { offlineAdvisor } = await import("../advice/offline/offline-advisor.ts");
  return offlineAdvisor(session.repo.git, branch.upstream?.id);
}
