// What a diff does to names, as far as its words show. No grammar is loaded. Reading a line is slow beside searching for
// a word, so each question reads only the lines that can answer it.
import {
  codeOf,
  type Declared,
  declaredOn,
  isImportLine,
  LONGEST_LINE,
  wordsOf,
} from "../../../syntax/names/declaring-lines.ts";
import { isSourceFile } from "../../../syntax/names/source-files.ts";
import {
  changedCalls,
  changedSignatures,
  classesBefore,
  type Hunk,
  removedDeclarations,
  signed,
} from "./hunk-lines.ts";

const CONSTRUCTOR = /^(constructor|__init__)$/;
const CALLED = /(?<![\w$])[\w$]+(?=(<[^()]*>)?\()/g;
const SELECTED = /(?<=[\w)\]?!]\.|^\s*\.|->|::)[\w$]+/g;

type Kinds = Map<string, Declared["kind"]>;

const matches = (line: string, pattern: RegExp): string[] =>
  line.length > LONGEST_LINE ? [] : (codeOf(line).match(pattern) ?? []);

/** Undefined unless the list is all on this line, and has no parentheses inside. */
function parametersOn(line: string, name: string): string | undefined {
  return /^[^(]*(\([^()]*\))/.exec(codeOf(line.slice(line.indexOf(name))))?.[1];
}

export class ChangedFile {
  readonly path: string;
  readonly status: "added" | "deleted" | "modified";
  readonly hunks: readonly Hunk[];
  /** If given, only the loss or reshaping of these names is of interest, and not that of a local. */
  private readonly wanted: ReadonlySet<string> | undefined;
  private readonly known = new Map<string, unknown>();

  constructor(path: string, status: ChangedFile["status"], hunks: readonly Hunk[], wanted?: ReadonlySet<string>) {
    this.path = path;
    this.status = status;
    this.hunks = hunks;
    this.wanted = wanted;
  }

  lines(sign: "+" | "-" | " "): string[] {
    return this.once(sign, () => this.hunks.flatMap((hunk) => signed(hunk, sign)));
  }

  adds(text: string): boolean {
    return this.addedWith(text).length > 0;
  }

  /** Declared on a line that went, and not again in that hunk. */
  get lost(): Kinds {
    return this.once("lost", () => {
      const lost = this.onlyOn("-", "+");
      // What is no longer exported is lost to other files.
      for (const hunk of this.code.filter((each) => each.includes("\n-export "))) {
        const exported = (sign: "+" | "-") =>
          signed(hunk, sign).flatMap((line) => (line.startsWith("export ") ? this.declared(line).slice(0, 1) : []));
        const kept = exported("+");
        for (const { name, kind } of exported("-"))
          if (!kept.some((each) => each.name === name && each.kind === kind)) lost.set(name, kind);
      }
      return lost;
    });
  }

  get gained(): Kinds {
    return this.once("gained", () => this.onlyOn("+", "-"));
  }

  gains(name: string): Declared["kind"] | undefined {
    return this.once(`gains ${name}`, () => this.onlyOn("+", "-", name).get(name));
  }

  /** Functions whose parameters may have changed. A constructor goes by the name of its class. */
  get reshaped(): Set<string> {
    return this.once("reshaped", () => {
      const reshaped = new Set(this.code.flatMap((hunk) => this.reshapedIn(hunk)));
      // It moved within the file, or was one of several overloads.
      for (const [name, kind] of this.lost)
        if (kind === "function" && (this.gains(name) || this.path.endsWith(".java"))) reshaped.add(name);
      return reshaped;
    });
  }

  /** All that `uses`, `calls` and `imports` may say yes to. */
  get mentioned(): Set<string> {
    return this.once("mentioned", () => {
      const lines = isSourceFile(this.path) ? [...this.lines("+"), ...this.lists] : [];
      return new Set(lines.join("\n").match(/[\w$\u00c0-\uffff]+/g));
    });
  }

  uses(name: string): boolean {
    return this.addedWith(name).some((line) => line.length <= LONGEST_LINE && wordsOf(codeOf(line)).includes(name));
  }

  /** On a new line, or with an argument that changed. */
  calls(name: string): boolean {
    const callsIt = (line: string) => line.includes(name) && matches(line, CALLED).includes(name);
    return (
      this.addedWith(name).some(callsIt) ||
      (this.has(name) && this.lists.some((line) => callsIt(line) && this.declared(line)[0]?.kind !== "function"))
    );
  }

  selects(name: string): boolean {
    return this.addedWith(name).some((line) => matches(line, SELECTED).includes(name));
  }

  /** Without a word: whether any new line imports. */
  imports(word?: string): boolean {
    return this.addedWith(word ?? "").some(
      (line) => isImportLine(line) && (word === undefined || line.split(/[^\w$]+/).includes(word)),
    );
  }

  /** Whether the new lines or those around them declare it, but for an import. */
  binds(name: string): boolean {
    return [...this.addedWith(name), ...this.lines(" ").filter((line) => line.includes(name))].some((line) =>
      this.declared(line).some((each) => each.name === name && each.kind !== "import" && each.kind !== "field"),
    );
  }

  /** Whether a line with the name went from what seems to be a TypeScript enum. */
  losesEnumMember(name: string): boolean {
    const inEnum = (hunk: Hunk) => hunk.includes(name) && /\benum [\w$]+/.test(hunk);
    return /\.[cm]?tsx?$/.test(this.path) && this.hunks.some(inEnum);
  }

  /** The `x` of each `x.y` that went. */
  get droppedQualifiers(): Set<string> {
    return this.once(
      "dropped",
      () => new Set(this.lines("-").flatMap((line) => matches(line, /(?<![\w.])\w+(?=\.)/g))),
    );
  }

  private once<T>(key: string, read: () => T): T {
    if (!this.known.has(key)) this.known.set(key, read());
    return this.known.get(key) as T;
  }

  private get code(): readonly Hunk[] {
    return this.once("code", () => (isSourceFile(this.path) ? this.hunks : []));
  }

  private get lists(): string[] {
    return this.once("lists", () => this.code.flatMap(changedCalls));
  }

  private has(text: string): boolean {
    return this.code.some((hunk) => hunk.includes(text));
  }

  private addedWith(text: string): string[] {
    return this.has(text) ? this.lines("+").filter((line) => line.includes(text)) : [];
  }

  private declared(line: string): Declared[] {
    return this.once(`\n${line}`, () => declaredOn(this.path, line));
  }

  private removedFrom(hunk: Hunk): string[] {
    return this.wanted ? removedDeclarations(this.path, hunk, this.wanted) : signed(hunk, "-");
  }

  /** What the lines of one sign declare and those of the other, in the same hunk, do not. */
  private onlyOn(sign: "+" | "-", opposite: "+" | "-", only = ""): Kinds {
    const found: Kinds = new Map();
    for (const hunk of this.code.filter((each) => each.includes(only))) {
      const lines = sign === "-" ? this.removedFrom(hunk) : signed(hunk, sign);
      const others = lines.length > 0 ? signed(hunk, opposite) : [];
      for (const line of lines)
        for (const { name, kind } of line.includes(only) ? this.declared(line) : []) {
          if ((only && name !== only) || (sign === "-" && this.wanted?.has(name) === false)) continue;
          if ((found.get(name) ?? "local") !== "local") continue;
          const isSame = (each: Declared) => each.name === name && each.kind === kind;
          if (!others.some((other) => other.includes(name) && this.declared(other).some(isSame))) found.set(name, kind);
        }
    }
    return found;
  }

  private reshapedIn(hunk: Hunk): string[] {
    const functionOn = (line: string) => {
      const [first] = this.declared(line);
      return first?.kind === "function" ? [{ line, name: first.name }] : [];
    };
    const rewritten = this.removedFrom(hunk)
      .flatMap(functionOn)
      .filter(({ line, name }) => {
        const old = parametersOn(line, name);
        return signed(hunk, "+").some(
          (other) =>
            other.includes(name) &&
            this.declared(other)[0]?.name === name &&
            (!old || parametersOn(other, name) !== old),
        );
      });
    const open = changedSignatures(this.path, hunk)
      .flatMap(functionOn)
      .filter(({ line, name }) => !parametersOn(line, name));
    return [...rewritten, ...open].flatMap(({ line, name }) =>
      CONSTRUCTOR.test(name) ? classesBefore(hunk, line) : name,
    );
  }
}
