import { Failure } from "../../runtime/failure.ts";
import { writeAtomically } from "../../store/stored-file.ts";
import type { SyncOptions, SyncResult } from "../../workflows/sync/contract.ts";
import { abortSync, requireState } from "../../workflows/sync/pausing/abort.ts";
import { toRebase } from "../../workflows/sync/planning/plan.ts";
import { BrokenAndUnverified } from "../../workflows/sync/running/verify.ts";
import { pendingJobs, reportPath, type SyncState } from "../../workflows/sync/state.ts";
import { continueSync, previewSync, sync } from "../../workflows/sync/sync.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { syncUi } from "../sync-ui.ts";
import { BLANK, PLAIN_WIDTH, prose, render } from "../text.ts";
import { brokenBranches, brokenJson, brokenLines, editedLinesJson } from "../views/broken.ts";
import { resolutionCounts, resolutionsJson } from "../views/resolutions.ts";
import { checkView, equivalentCommand, pauseView } from "../views/sync.ts";
import { keptWorkJson, reversalLines, reversalsJson } from "../views/undo.ts";

function readOptions(context: Context): SyncOptions {
  const { flags, settings } = context;
  const model = flags.check || flags["dry-run"] ? undefined : settings.model();
  return {
    ...context.rewriteOptions,
    base: context.operand ?? flags.base,
    parent: flags.parent,
    fetch: !flags["no-fetch"],
    push: flags["no-push"] ? false : flags.push,
    merges: flags.flatten ? "flatten" : flags["rebase-merges"] ? "keep" : undefined,
    resolve: !flags["no-resolve"],
    acceptVerified: flags["accept-verified"] === true,
    model: model && context.accessTo(model),
    verify: settings.verify({ configured: true }),
  };
}

async function abort({ session, terminal }: Context): Promise<ExitCode> {
  const { reversals, keptWork } = await abortSync(session, requireState(session.repo));
  terminal.show([
    prose(0, "Aborted. Your branches, checkout and uncommitted work are as they were."),
    ...reversalLines(reversals),
  ]);
  terminal.emit({ status: "aborted", branches: reversalsJson(reversals), kept: keptWorkJson(keptWork) });
  return EXIT.done;
}

async function dryRun(context: Context, options: SyncOptions): Promise<ExitCode> {
  const { plan } = await previewSync(context.session, options, syncUi(context), { check: false });
  const moving = toRebase(plan);
  context.terminal.show([BLANK, prose(0, moving.length > 0 ? "A dry run: nothing was changed." : "Already synced.")]);
  const branches = moving.map((branch) => ({
    branch: branch.name,
    onto: branch.parent?.name ?? plan.base.name,
    commits: branch.commits.map(({ id }) => id),
    behind: branch.behind,
    changed_on_both_sides: branch.overlap,
    command: equivalentCommand(branch, plan.base.name),
  }));
  context.terminal.emit({ status: "dry_run", dry_run: true, base: plan.base.name, branches });
  return EXIT.done;
}

async function check(context: Context, options: SyncOptions): Promise<ExitCode> {
  const { predictions } = await previewSync(context.session, options, syncUi(context), { check: true });
  const branches = predictions.map(({ branch, onto, uncertain, conflicts }) => ({
    branch,
    onto,
    uncertain,
    conflicts: conflicts.map(({ file, commit, resolution, proposal, uncertain }) => ({
      file,
      commit: commit.id,
      message: commit.subject,
      uncertain,
      resolves_itself: resolution !== undefined,
      ...(options.acceptVerified && { resolves_if_verified: proposal !== undefined }),
    })),
  }));
  const hasConflicts = branches.some(({ conflicts }) => conflicts.length > 0);
  context.terminal.show(checkView(predictions));
  context.terminal.emit({ check: true, has_conflicts: hasConflicts, branches, broken: brokenJson(predictions) });
  return hasConflicts ? EXIT.conflicts : EXIT.done;
}

function commonJson(state: SyncState): object {
  return {
    base: state.base.name,
    backup_id: state.jobs.some(({ moves }) => moves) ? state.id : null,
    skipped: state.skipped.map(({ name, reason }) => ({ name, reason })),
    resolved: resolutionCounts(state),
    resolutions: resolutionsJson(state),
    broken: brokenJson(brokenBranches(state)),
    edited_lines: editedLinesJson(state),
  };
}

function report(context: Context, result: SyncResult): ExitCode {
  const { terminal, session } = context;
  if (result.status === "declined") {
    terminal.show([prose(0, "Nothing was changed.")]);
    terminal.emit({ status: "unchanged", branches_synced: [], backup_id: null });
    return EXIT.done;
  }
  const { state } = result;
  const ids = (commits: readonly { id: string }[]) => commits.map(({ id }) => id);
  const synced = state.jobs.flatMap(({ name, landed, superseded = [], outcome }) =>
    outcome
      ? [
          {
            name,
            commits: outcome.commits,
            head: outcome.to,
            dropped: ids([...superseded, ...landed, ...outcome.emptied]),
            changed: ids(outcome.changed),
            superseded: ids(superseded),
            left_out: (outcome.leftOut ?? []).map(({ commit, paths }) => ({ commit: commit.id, files: paths })),
          },
        ]
      : [],
  );
  if (result.status === "complete") {
    if (synced.length > 0 && !state.options.verify) context.suggestVerification("--verify");
    terminal.emit({ status: "complete", branches_synced: synced, ...commonJson(state), pushed: result.pushed });
    return EXIT.done;
  }
  const { branch, conflicts, unaccepted } = result.pause;
  terminal.show(pauseView(state, result.pause, { inFull: false }));
  writeAtomically(
    reportPath(session.repo),
    render(pauseView(state, result.pause, { inFull: true }), { width: PLAIN_WIDTH }).trimStart(),
  );
  terminal.emit({
    status: "conflict",
    branch,
    files: conflicts.map(({ path }) => path),
    completed: synced.map(({ name }) => name),
    remaining: pendingJobs(state).flatMap(({ name }) => (name === branch ? [] : [name])),
    ...commonJson(state),
    conflicts: conflicts.map(({ path, ...details }) => ({ file: path, ...details })),
    unaccepted,
  });
  return EXIT.conflicts;
}

export async function syncCommand(context: Context): Promise<ExitCode> {
  const { flags, session } = context;
  if (flags.abort) return abort(context);
  const options = readOptions(context);
  if (flags["dry-run"]) return dryRun(context, options);
  if (flags.check) return check(context, options);
  try {
    return report(context, await (flags.continue ? continueSync : sync)(session, options, syncUi(context)));
  } catch (error) {
    if (!(error instanceof BrokenAndUnverified)) throw error;
    const { message, hint, kind, output, data, branches } = error;
    context.terminal.show([...brokenLines(branches, { isPreview: true }), BLANK]);
    throw new Failure(message, hint, { kind, output, data: { ...data, broken: brokenJson(branches) } });
  }
}
