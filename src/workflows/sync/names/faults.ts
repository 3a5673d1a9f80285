// Holds suspects against the syntax trees of one commit.
import { BlobReader } from "../../../git/blob-reader.ts";
import type { Git } from "../../../git/git.ts";
import { unique } from "../../../runtime/collections.ts";
import { findMisfits } from "../../../syntax/names/calls.ts";
import { codeOf, declaredOn, isDefinition, isDistinctive, wordsOf } from "../../../syntax/names/declaring-lines.ts";
import { namesIn } from "../../../syntax/names/file-names.ts";
import { findMissing } from "../../../syntax/names/missing.ts";
import { findDefinedTwice } from "../../../syntax/names/twice.ts";
import { parses } from "../../../syntax/parsers.ts";
import { endingsLike, isSamePackage, moduleWords, type Suspect } from "./suspects.ts";

export interface Fault {
  kind: Suspect["kind"] | "syntax";
  name: string;
  line: number;
  /** Something that cannot be read may supply the name. */
  isDoubtful?: boolean;
  /** Tells apart the faults of one name. */
  variant?: string;
}

const selects = (line: string, name: string) =>
  codeOf(line)
    .split(/\.|->|::/)
    .slice(1)
    .some((part) => /^[\w$]+/.exec(part)?.[0] === name);

export class FaultFinder {
  readonly blobs: BlobReader;
  private readonly git: Git;
  private readonly maySearch: boolean;
  private readonly searches = new Map<string, Promise<{ path: string; line: string }[]>>();

  /** A search of a whole tree would make a partial clone fetch every file. */
  constructor(git: Git, { isPartialClone }: { isPartialClone: boolean }) {
    this.git = git;
    this.blobs = new BlobReader(git);
    this.maySearch = !isPartialClone;
  }

  async textOf(commit: string, path: string, encoding: BufferEncoding = "utf8"): Promise<string | undefined> {
    return (await (await this.blobs.treeOf(commit).read(path))?.content())?.toString(encoding);
  }

  async parses(commit: string, path: string): Promise<boolean | undefined> {
    const text = await this.textOf(commit, path, "latin1");
    return text === undefined ? undefined : parses(path, () => text);
  }

  async faultsIn(commit: string, path: string, suspects: readonly Suspect[]): Promise<Fault[]> {
    const tree = this.blobs.treeOf(commit);
    const named = (...kinds: string[]) =>
      new Set(suspects.flatMap(({ kind, name }) => (kinds.includes(kind) ? name : [])));
    const missing = named("name", "file", "unused").size > 0 ? await findMissing(tree, [path], named("name")) : [];
    const misfits = await findMisfits(tree, path, named("call"), (name) => this.findDeclaring(commit, path, name));
    const twice = await findDefinedTwice(tree, path, named("twice"));
    return [
      ...missing.map(({ kind, name, line, confidence }) => ({
        kind,
        name,
        line,
        isDoubtful: confidence === "doubtful",
      })),
      ...misfits.map(
        ({ name, line, positional, keywords }): Fault => ({
          kind: "call",
          name,
          line,
          variant: `${positional} ${keywords}`,
        }),
      ),
      ...twice.map((each): Fault => ({ kind: "twice", ...each })),
    ];
  }

  /**
   * For `x.name`, where the type of `x` is not known: the old base defined the name, and the side that removed it has
   * the word nowhere in its code, so it is no library's either. The file must name the owner or its module.
   */
  async findLostMember(
    { file, name, source }: Suspect,
    commits: { ancestor: string; changer: string; merged: string },
  ): Promise<Fault[]> {
    const text = (await this.textOf(commits.merged, file)) ?? "";
    const line = text.split("\n").findIndex((each) => each.includes(name) && selects(each, name)) + 1;
    if (!this.maySearch || line === 0 || !isDistinctive(name, true)) return [];
    const left = await this.search(commits.changer, file, name);
    if (left.some((each) => wordsOf(codeOf(each.line)).includes(name))) return [];
    const old = await this.blobs.treeOf(commits.ancestor).read(source);
    const definition = (old && (await namesIn(source, old)))?.definitions.find(
      (each) => each.name === name && each.scope !== "local" && !each.import,
    );
    if (definition?.scope === "file" && !(await this.selectsFromImport(commits.merged, file, name))) return [];
    const words = new Set(wordsOf(text));
    const module = moduleWords(source);
    const isNamed =
      words.has(definition?.owner ?? "") || (module.length > 0 && module.every((word) => words.has(word)));
    if (!definition || !(isNamed || file === source || isSamePackage(file, source))) return [];
    return (await this.findDeclaring(commits.merged, file, name))?.length === 0 ? [{ kind: "member", name, line }] : [];
  }

  private async selectsFromImport(commit: string, path: string, name: string): Promise<boolean> {
    const file = await this.blobs.treeOf(commit).read(path);
    const names = file && (await namesIn(path, file));
    return names?.imports.some(({ members }) => members.at(-1)?.name === name) === true;
  }

  private async findDeclaring(commit: string, like: string, name: string): Promise<string[] | undefined> {
    if (!this.maySearch) return undefined;
    const declaring = (await this.search(commit, like, name)).filter(({ path, line }) =>
      declaredOn(path, line).some((each) => each.name === name && isDefinition(each.kind)),
    );
    return unique(declaring.map(({ path }) => path));
  }

  /** The lines with a word, in the files of one language. */
  private search(commit: string, like: string, word: string) {
    const args = [
      "grep",
      "-I",
      "-z",
      "-w",
      "-F",
      "-e",
      word,
      commit,
      "--",
      ...endingsLike(like).map((each) => `*.${each}`),
    ];
    const found =
      this.searches.get(args.join(" ")) ??
      this.git
        .query(args)
        .then((output = "") =>
          Array.from(output.matchAll(/^\w+:([^\0]*)\0(.*)/gm), ([, path = "", line = ""]) => ({ path, line })),
        );
    this.searches.set(args.join(" "), found);
    return found;
  }
}
