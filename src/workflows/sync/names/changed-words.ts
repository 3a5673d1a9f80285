// What a diff does to names, as far as its words show. No grammar is loaded.
import type { Git } from "../../../git/git.ts";
import { sum } from "../../../runtime/collections.ts";
import { LIMITS } from "../../../runtime/limits.ts";
import {
  codeOf,
  type Declared,
  declaredOn,
  isImportLine,
  LONGEST_LINE,
  wordsOf,
} from "../../../syntax/names/declaring-lines.ts";
import { isSourceFile, isTestData } from "../../../syntax/names/source-files.ts";
import { LARGEST_PARSED } from "../../../syntax/parsers.ts";

/** Enough to see the start of most lists of parameters or arguments. */
const CONTEXT = 8;
const CONSTRUCTOR = /^(constructor|__init__)$/;

interface Words {
  /** Declared on a line that went, and not again in that hunk. */
  lost: Map<string, Declared["kind"]>;
  gained: Map<string, Declared["kind"]>;
  /** Functions whose parameters may have changed. A constructor goes by the name of its class. */
  reshaped: Set<string>;
  /** The words of the new lines, and the calls that those may be arguments of. */
  used: Set<string>;
  called: Set<string>;
  selected: Set<string>;
  imported: Set<string>;
  /** What the new lines and those around them declare, but for imports. */
  bound: Set<string>;
  /** The `x` of each `x.y` that went. */
  droppedQualifiers: Set<string>;
}

const signed = (hunk: readonly string[], sign: string) =>
  hunk.flatMap((line) => (line[0] === sign ? line.slice(1) : []));
const depthOf = (code: string) => code.split("(").length - code.split(")").length;

/** Undefined unless the list is all on this line, and has no parentheses inside. */
function parametersOn(code: string, name: string): string | undefined {
  return /^[^(]*(\([^()]*\))/.exec(code.slice(code.indexOf(name)))?.[1];
}

export class ChangedFile {
  readonly path: string;
  status: "added" | "deleted" | "modified" = "modified";
  /** Each starts with git's guess at the enclosing function, marked "@". */
  readonly hunks: string[][] = [];
  private known: Words | undefined;

  constructor(path: string) {
    this.path = path;
  }

  lines(sign: "+" | "-"): string[] {
    return this.hunks.flatMap((hunk) => signed(hunk, sign));
  }

  /** A quick test, to spare reading the words of most files. */
  adds(text: string): boolean {
    return this.hunks.some((hunk) => hunk.some((line) => line[0] === "+" && line.includes(text)));
  }

  /** The same change, with only some of its hunks. */
  filter(isKept: (hunk: readonly string[]) => boolean): ChangedFile {
    const part = new ChangedFile(this.path);
    part.status = this.status;
    for (const hunk of this.hunks) if (isKept(hunk)) part.hunks.push(hunk);
    return part;
  }

  get words(): Words {
    if (this.known) return this.known;
    const words: Words = {
      lost: new Map(),
      gained: new Map(),
      reshaped: new Set(),
      used: new Set(),
      called: new Set(),
      selected: new Set(),
      imported: new Set(),
      bound: new Set(),
      droppedQualifiers: new Set(),
    };
    for (const hunk of isSourceFile(this.path) ? this.hunks : []) {
      this.readDeclarations(hunk, words);
      this.readUses(hunk, words);
    }
    // It moved within the file, or was one of several overloads.
    for (const [name, kind] of words.lost)
      if (kind === "function" && (words.gained.has(name) || this.path.endsWith(".java"))) words.reshaped.add(name);
    this.known = words;
    return words;
  }

  private readDeclarations(hunk: readonly string[], words: Words): void {
    const declared = (sign: string) => signed(hunk, sign).flatMap((line) => declaredOn(this.path, line));
    const [before, after] = [declared("-"), declared("+")];
    const compare = (these: Declared[], those: Declared[], into: Words["lost"]) => {
      const kept = new Set(those.map(({ name, kind }) => `${kind} ${name}`));
      for (const { name, kind } of these)
        if (!kept.has(`${kind} ${name}`) && (into.get(name) ?? "local") === "local") into.set(name, kind);
    };
    compare(before, after, words.lost);
    compare(after, before, words.gained);
    for (const { name, kind } of [...after, ...declared(" ")])
      if (kind !== "import" && kind !== "field") words.bound.add(name);
    // What is no longer exported is lost to other files.
    const exported = (sign: string) =>
      signed(hunk, sign).flatMap((line) => (line.startsWith("export ") ? declaredOn(this.path, line).slice(0, 1) : []));
    compare(exported("-"), exported("+"), words.lost);
  }

  private readUses(hunk: readonly string[], words: Words): void {
    let open: { line: string; names: string[]; depth: number; isNew: boolean }[] = [];
    let type = "";
    const reshape = (name: string) => words.reshaped.add(CONSTRUCTOR.test(name) ? type : name);
    const written = signed(hunk, "+");
    for (const each of hunk) {
      const [sign, line] = [each[0], each.slice(1)];
      if (line.length > LONGEST_LINE) continue;
      const code = codeOf(line);
      type = /\bclass ([\w$]+)/.exec(code)?.[1] ?? type;
      const called = code.includes("(")
        ? wordsOf(code.match(/(?<![\w$])[\w$]+(?=(<[^()]*>)?\()/g)?.join(" ") ?? "")
        : [];
      if (sign === "+" || sign === "-")
        for (const { line: start, names, isNew } of open) {
          const [first] = declaredOn(this.path, start);
          if (isNew) continue;
          if (first?.kind === "function") reshape(first.name);
          else for (const name of names) words.called.add(name);
        }
      if (sign === "-") {
        const [first] = declaredOn(this.path, line);
        const old = first?.kind === "function" ? parametersOn(code, first.name) : undefined;
        const differs = (other: string) =>
          other.includes(first?.name ?? "") &&
          declaredOn(this.path, other)[0]?.name === first?.name &&
          (!old || parametersOn(codeOf(other), first?.name ?? "") !== old);
        if (first?.kind === "function" && written.some(differs)) reshape(first.name);
        for (const name of code.match(/(?<![\w.])\w+(?=\.)/g) ?? []) words.droppedQualifiers.add(name);
        continue;
      }
      if (sign === "+") {
        for (const word of wordsOf(code)) words.used.add(word);
        for (const word of called) words.called.add(word);
        for (const word of code.match(/(?<=[\w)\]?!]\.|^\s*\.|->|::)[\w$]+/g) ?? []) words.selected.add(word);
        if (isImportLine(line)) for (const word of line.match(/[\w$]+/g) ?? []) words.imported.add(word);
      }
      const depth = depthOf(code);
      const last = open.at(-1);
      if (depth > 0 && !code.endsWith("{")) open.push({ line, names: called, depth, isNew: sign === "+" });
      else if (last) last.depth += depth;
      open = open.filter((each) => each.depth > 0);
    }
  }
}

/** Reads the patches of `git log` or `git diff-tree`, by commit. What lies beyond the limit on diffs is left out. */
export async function readChangedFiles(git: Git, command: readonly string[], paths: readonly string[], input = "") {
  const options = ["-p", `-U${CONTEXT}`, "--no-renames", "--no-ext-diff", "--no-textconv", "--no-prefix", "--no-color"];
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of git.stream([...command, ...options, "--", ...paths], {
    input,
    config: ["core.quotePath=false"],
  })) {
    pieces.push(piece);
    size += piece.length;
    if (size > LIMITS.diffBytes) break;
  }
  const commits = new Map<string, ChangedFile[]>();
  let files: ChangedFile[] = [];
  let file: ChangedFile | undefined;
  for (const line of Buffer.concat(pieces).toString().split(/\r?\n/)) {
    const sign = line[0];
    if (sign === " " || sign === "+" || sign === "-") file?.hunks.at(-1)?.push(line);
    else if (sign === "@") file?.hunks.push([`@${line.replace(/^@@.*?@@ ?/, "")}`]);
    else if (line.startsWith("diff --git ")) {
      // Both names are the same, so each is half of the rest. One that git has to quote is passed over.
      const path = line.slice(11, 11 + (line.length - 12) / 2);
      file = path.startsWith('"') || isTestData(path) ? undefined : new ChangedFile(path);
      if (file) files.push(file);
    } else if (file && /^(new|deleted) file/.test(line)) file.status = sign === "n" ? "added" : "deleted";
    else if (/^[0-9a-f]{40,}$/.test(line)) {
      [files, file] = [[], undefined];
      commits.set(line, files);
    }
  }
  // Such a file will not be parsed, so its words would be read for nothing.
  for (const { hunks } of [...commits.values()].flat())
    if (sum(hunks.map((hunk) => sum(hunk.map(({ length }) => length)))) > 2 * LARGEST_PARSED) hunks.length = 0;
  return commits;
}
