import { rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod/mini";
import type { Repository } from "../../git/repository.ts";
import { SYNC_STATE_FILE } from "../../publish/unfinished.ts";
import { branchName, objectId, StoredFile, storeDir } from "../../store/stored-file.ts";

const commitSchema = z.object({ id: objectId, subject: z.string() });

const methodSchema = z.enum(["rule", "proposal", "hand"]);
const entrySchema = z.optional(z.object({ mode: z.string(), id: objectId }));
const unmergedSchema = z.object({ path: z.string(), ancestor: entrySchema, onto: entrySchema, replayed: entrySchema });

const brokenSchema = z.object({
  kind: z.enum(["name", "member", "file", "call", "twice", "unused", "syntax"]),
  commit: commitSchema,
  file: z.string(),
  line: z.number(),
  name: z.string(),
  /** The side that took the name away or changed it. The other one uses it. */
  changer: z.enum(["base", "branch"]),
  /** The base's commit, and the file in which that did its part. */
  by: z.optional(commitSchema),
  source: z.optional(z.string()),
  /** The edit that would fix it. */
  cure: z.optional(z.object({ from: z.string(), to: z.string() })),
});

const editedLineSchema = z.object({
  commit: commitSchema,
  file: z.string(),
  line: z.number(),
  before: z.string(),
  after: z.string(),
});

const outcomeSchema = z.object({
  to: objectId,
  onto: objectId,
  commits: z.number(),
  /** Old id and new id, for notes and the post-rewrite hook. Empty if git's own rebase has seen to those. */
  rewrites: z.array(z.tuple([objectId, objectId])),
  /** Commits that had nothing left to add. */
  emptied: z.array(commitSchema),
  /** Commits whose patch is not what it was. */
  changed: z.array(commitSchema),
  /** Changes that the user left out during a pause. */
  leftOut: z.optional(z.array(z.object({ commit: commitSchema, paths: z.array(z.string()) }))),
  /** It went through the user's hands. */
  byHand: z.optional(z.boolean()),
  /** Where git's own rebase took the branch, if the user finished that. */
  reached: z.optional(objectId),
  /** Whether any of the new commits changes a source file. */
  changesSource: z.optional(z.boolean()),
  /** Undefined until its names have been checked. */
  broken: z.optional(z.array(brokenSchema)),
  /** The lines that an accepted fix edited. */
  cured: z.optional(z.array(editedLineSchema)),
});

const jobSchema = z.object({
  name: branchName,
  from: objectId,
  /** The job that it goes onto, or null for the base. */
  parent: z.nullable(branchName),
  cut: z.optional(objectId),
  /** What is replayed, merges included. */
  commits: z.array(objectId),
  landed: z.array(commitSchema),
  /** Left out as old versions of its parent's or the base's commits. */
  superseded: z.optional(z.array(commitSchema)),
  /** What replaced those, if not the branch that it goes onto. */
  formerParent: z.optional(z.string()),
  /** False for a branch that is already where it should be. */
  moves: z.boolean(),
  hasMerges: z.optional(z.boolean()),
  keepMerges: z.boolean(),
  /** If `commits` are the result of flattening: the commit that each of them was. */
  flattenedFrom: z.optional(z.array(objectId)),
  /** The files that both sides changed. */
  overlap: z.array(z.string()),
  /** Those that it changes, so that the check of its names can start before the replay ends. */
  sourceFiles: z.optional(z.array(z.string())),
  remote: z.optional(z.object({ id: z.optional(objectId), push: z.array(z.string()) })),
  /** Its remote branch, if that was merged and deleted. */
  mergedAs: z.optional(z.string()),
  /** Written before the branch is moved there. */
  outcome: z.optional(outcomeSchema),
});

const stateSchema = z.object({
  /** Its journal entry and backups have this id too. */
  id: z.string(),
  workTree: z.string(),
  /** The branch that the user was on. */
  current: branchName,
  base: z.object({ name: z.string(), id: objectId }),
  fastForward: z.optional(z.object({ branch: branchName, from: objectId, to: objectId })),
  /** Parents before children. */
  jobs: z.array(jobSchema),
  skipped: z.array(z.object({ name: branchName, reason: z.string(), merged: z.boolean() })),
  resolutions: z.array(
    z.object({
      commit: objectId,
      path: z.string(),
      method: methodSchema,
      how: z.string(),
      vouched: z.optional(z.boolean()),
      hunks: z.optional(z.array(z.object({ line: z.number(), method: methodSchema, how: z.string() }))),
      blobs: z.optional(z.array(objectId)),
      /** The blob whose lines `hunks` name, once that is no longer the last of `blobs`. */
      linesIn: z.optional(objectId),
      partial: z.optional(z.boolean()),
      unasked: z.optional(z.boolean()),
    }),
  ),
  /** The branch being rebased in the user's work tree, and the files last left to the user. */
  inWorkTree: z.optional(
    z.object({
      branch: branchName,
      onto: objectId,
      commit: z.optional(objectId),
      files: z.array(z.string()),
      /** The conflicts as git gave them, since `git add` takes their sides out of the index. */
      met: z.optional(z.object({ head: objectId, files: z.array(unmergedSchema) })),
      /** How we left it. Whatever differs is the user's work. */
      left: z.optional(z.object({ head: objectId, index: objectId, files: objectId, conflicts: z.array(z.string()) })),
    }),
  ),
  /** Some branch went through the user's work tree, so verification has to wait for the end. */
  usedWorkTree: z.boolean(),
  options: z.object({
    push: z.optional(z.boolean()),
    resolve: z.boolean(),
    acceptVerified: z.optional(z.boolean()),
    sign: z.boolean(),
    hooks: z.boolean(),
    verify: z.optional(
      z.object({
        command: z.string(),
        each: z.boolean(),
        image: z.optional(z.string()),
        network: z.optional(z.string()),
        timeoutSeconds: z.number(),
      }),
    ),
  }),
});

export type SyncState = z.infer<typeof stateSchema>;
export type Broken = z.infer<typeof brokenSchema>;
export type EditedLine = z.infer<typeof editedLineSchema>;
export type Job = z.infer<typeof jobSchema>;
export type JobOutcome = z.infer<typeof outcomeSchema>;

export function stateFile(repo: Repository): StoredFile<SyncState> {
  return new StoredFile(repo, {
    name: SYNC_STATE_FILE,
    version: 2,
    schema: stateSchema,
    recovery: "Delete the file, end any rebase with `git rebase --abort`, then run `ai-rebase undo`.",
  });
}

export function reportPath(repo: Repository): string {
  return join(storeDir(repo), "conflicts.txt");
}

export function clearState(repo: Repository): void {
  rmSync(reportPath(repo), { force: true });
  stateFile(repo).remove();
}

/** What a job goes onto; undefined while its parent is unfinished. */
export function ontoOf(state: SyncState, job: Job): string | undefined {
  const parent = state.jobs.find(({ name }) => name === job.parent);
  if (!parent) return state.base.id;
  return parent.moves ? parent.outcome?.to : parent.from;
}

export function pausedJob(state: SyncState): Job | undefined {
  return state.jobs.find(({ name }) => name === state.inWorkTree?.branch);
}

export function pendingJobs(state: SyncState): Job[] {
  return state.jobs.filter((job) => job.moves && !job.outcome);
}

export function hasHandResolutions({ jobs, resolutions }: SyncState, branch: string): boolean {
  const commits = new Set(jobs.find(({ name }) => name === branch)?.commits);
  return resolutions.some(({ commit, method }) => method === "hand" && commits.has(commit));
}

/** The id by which the user knows one of a job's commits. */
export function knownId({ commits, flattenedFrom }: Job, id: string): string {
  return flattenedFrom?.[commits.indexOf(id)] ?? id;
}
