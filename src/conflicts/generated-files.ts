// Decides on the conflicted files that a command makes: asks, has them regenerated, and keeps what came of it.
import { readBlob } from "../git/objects.ts";
import type { Scratch } from "../git/scratch.ts";
import type { UnmergedFile } from "../git/staging.ts";
import type { Session } from "../store/session.ts";
import { type ConflictUi, type Decision, keyOf, type Stop } from "./contract.ts";
import { byHand, RecipeBook, type RecipeJob } from "./recipes.ts";
import { type Regenerated, refused, regenerate } from "./regenerate.ts";
import { fitsStop, type KeptCompanion } from "./side-effects.ts";

export interface Generated {
  file: UnmergedFile;
  decision: Decision;
  /** The other files that its command wrote. */
  companions: KeptCompanion[];
}

interface Options {
  ui: ConflictUi | undefined;
  predictOnly: boolean;
}

const PREDICTED: Regenerated = { kind: "made", content: Buffer.alloc(0), companions: [] };

async function decisionOn(stop: Stop, { file, recipe }: RecipeJob, made: Regenerated | undefined): Promise<Generated> {
  const { path, onto } = file;
  if (made?.kind !== "made" || !onto) {
    const steps = `take the version of ${stop.labels.onto} (git checkout --ours), then ${byHand(recipe)}`;
    const problem = made?.kind === "refused" ? made.problem : `it is generated: ${steps}`;
    return { file, decision: { path, problem, proposals: [] }, companions: [] };
  }
  const { content } = made;
  const how = `regenerated with \`${recipe.command}\``;
  const method = recipe.configured ? "rule" : "proposal";
  const account = { hunks: [], before: await readBlob(stop.site.git, onto.id), after: content };
  return {
    file,
    decision: { files: new Map([[path, { mode: onto.mode, content }]]), method, how, account },
    companions: made.companions.map((other) => ({ ...other, method, how: `${how}, along with ${path}` })),
  };
}

export class GeneratedFiles {
  private readonly session: Session;
  private readonly scratch: Scratch;
  private readonly options: Options;
  private readonly recipes: RecipeBook;
  /** No command is run twice for one conflict. */
  private readonly decided = new Map<string, Generated>();

  constructor(session: Session, scratch: Scratch, options: Options) {
    this.session = session;
    this.scratch = scratch;
    this.options = options;
    this.recipes = new RecipeBook(session.repo.config);
  }

  covers({ path, onto, replayed }: UnmergedFile): boolean {
    return Boolean(onto && replayed && this.recipes.covers(path));
  }

  forget(stop: Stop, files: readonly UnmergedFile[]): void {
    for (const file of files) this.decided.delete(keyOf(stop, file));
  }

  /** Nothing is run while `sourcesOpen`. */
  async decide(stop: Stop, files: readonly UnmergedFile[], sourcesOpen: boolean): Promise<Generated[]> {
    const { git } = stop.site;
    const known = files.flatMap((file) => this.decided.get(keyOf(stop, file)) ?? []);
    const companions = known.flatMap((each) => each.companions);
    if (known.length === files.length && (await fitsStop(git, companions))) return known;

    const jobs: RecipeJob[] = [];
    for (const file of files) jobs.push(await this.recipes.jobFor(git, file));
    const results = sourcesOpen ? undefined : await this.run(stop, jobs);
    const fresh: Generated[] = [];
    for (const job of jobs) {
      const { file, recipe } = job;
      const made = recipe.obstacle ? refused(recipe.obstacle, recipe) : results?.get(file.path);
      const generated = await decisionOn(stop, job, made);
      this.decided.set(keyOf(stop, file), generated);
      fresh.push(generated);
    }
    return fresh;
  }

  /** Undefined if there is nothing to run, or the user does not allow all of it. */
  private async run(stop: Stop, jobs: readonly RecipeJob[]): Promise<Map<string, Regenerated> | undefined> {
    const { ui, predictOnly } = this.options;
    const runnable = jobs.filter(({ recipe }) => !recipe.obstacle);
    if (runnable.length === 0) return undefined;
    for (const { file, recipe } of runnable)
      if (!recipe.configured && !(await ui?.confirmCommand(file.path, recipe.command))) return undefined;
    if (predictOnly) return new Map(runnable.map(({ file }) => [file.path, PREDICTED]));
    return regenerate(this.session, this.scratch, stop, jobs);
  }
}
