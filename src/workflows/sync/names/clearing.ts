// Drops the suspects that the text of the files plainly clears, before any grammar is loaded. Whatever is in doubt stays.
import type { BlobReader } from "../../../git/blob-reader.ts";
import { rulesFor } from "../../../syntax/names/languages.ts";
import { folderOf } from "../../../syntax/names/paths.ts";
import {
  definesAtTop,
  definingBlocks,
  type ImportStatement,
  importsAtTop,
  importsOf,
  lists,
  partsWith,
} from "../../../syntax/names/unparsed/bindings.ts";
import { type Code, type Occurrence, occurrences, readCode } from "../../../syntax/names/unparsed/code.ts";
import { allCallsFit, signaturesOf, takesAllThat } from "../../../syntax/names/unparsed/lists.ts";
import { LARGEST_PARSED } from "../../../syntax/parsers.ts";
import type { Suspect } from "./suspects.ts";

/** A replayed commit, and the two sides that it came from. */
interface Versions {
  merged: string;
  base: string;
  branch: string;
}

const MOST_REEXPORTS = 3;
const SELECTION = /(?<!\.)\.\s*#?$/;

const isStar = ({ names }: ImportStatement) => names.trim() === "*";

/** A Go file of another package, which does not import the source's. It can still call that one's methods. */
function isOutOfReach(source: string, { language, path, raw }: Code): boolean {
  const folder = folderOf(source);
  return (
    language === "go" && folder !== "" && folder !== folderOf(path) && !raw.includes(`/${folder.split("/").at(-1)}"`)
  );
}

const mayBeMethod = (code: Code, name: string) =>
  occurrences(code, name).some(({ before }) => /^(func \(.*\) |\t)$/.test(before));

export class Clearing {
  private readonly blobs: BlobReader;
  /** By path and text, since most commits share a file's version. */
  private readonly codes = new Map<string, Map<string, Code | undefined>>();
  private readonly reads = new Map<string, Promise<Code | undefined>>();

  constructor(blobs: BlobReader) {
    this.blobs = blobs;
  }

  async remaining(suspects: readonly Suspect[], versions: Versions): Promise<Suspect[]> {
    const cleared = await Promise.all(suspects.map((suspect) => this.clears(suspect, versions)));
    const left = suspects.filter((_, index) => !cleared[index]);
    // A module that is gone looks like an installed one here, so the names in its importers are left to the grammar.
    const lacksFile = (path: string) => left.some(({ kind, file }) => kind === "file" && file === path);
    return suspects.filter((each) => left.includes(each) || (each.kind === "name" && lacksFile(each.file)));
  }

  private read(commit: string, path: string): Promise<Code | undefined> {
    const name = `${commit}:${path}`;
    const decode = (bytes: Buffer) => {
      if (bytes.length > LARGEST_PARSED) return undefined;
      const [known, text] = [this.codes.get(path) ?? new Map<string, Code | undefined>(), bytes.toString()];
      if (!known.has(text)) this.codes.set(path, known.set(text, readCode(path, text)));
      return known.get(text);
    };
    // A file that is absent or unreadable clears nothing.
    const read =
      this.reads.get(name) ??
      this.blobs
        .fileOf(name)
        .content()
        .then(decode, () => undefined);
    this.reads.set(name, read);
    return read;
  }

  private async clears(suspect: Suspect, versions: Versions): Promise<boolean> {
    const { kind, file, source, name, changer } = suspect;
    const { merged } = versions;
    if (kind === "file" && source.endsWith(".go")) {
      const left = await this.blobs.treeOf(merged).list(folderOf(source));
      return source !== file && left.some((each) => /(?<!_test)\.go$/.test(each));
    }
    if (kind === "file" || kind === "unused") return false;
    const [user, supplier, oldSupplier] = await Promise.all([
      this.read(merged, file),
      kind === "name" ? undefined : this.read(kind === "member" ? versions[changer] : merged, source),
      kind === "call" ? this.read(changer === "base" ? versions.branch : versions.base, source) : undefined,
    ]);
    if (!user) return false;
    if (kind === "name") return this.stillResolves(suspect, user, versions);
    if (!supplier) return false;
    // A member counts as lost only if the side that removed it has the word nowhere.
    if (kind === "member") return occurrences(supplier, name).length > 0;
    if (kind === "call" && isOutOfReach(source, user) && !mayBeMethod(supplier, name)) return true;
    if (kind === "call") return oldSupplier !== undefined && callsStillFit(user, name, oldSupplier, supplier);
    if (source === file) return this.addsNoRepeat(user, name, versions);
    const blocks = definingBlocks(user, name);
    // Only the top level and methods are shared within a Go package.
    return !definingBlocks(supplier, name).some((block) => !/^\d/.test(block) && blocks.includes(block));
  }

  private async stillResolves({ file, source, name }: Suspect, user: Code, versions: Versions): Promise<boolean> {
    const isKeyword = ({ at, before }: Occurrence) =>
      user.language === "python" &&
      /(^|[(,])\s*$/.test(before) &&
      /^=[^=]/.test(user.text.slice(at + name.length, at + name.length + 2));
    const uses = occurrences(user, name).filter((each) => !isKeyword(each));
    if (uses.length === 0) return true;
    const selected = uses.filter(({ before }) => SELECTION.test(before));
    if (user.language === "go") {
      if (folderOf(source) !== folderOf(file)) return isOutOfReach(source, user);
      const mayBeField = selected.length > 0 || uses.some(({ at }) => user.text[at + name.length] === ":");
      if (mayBeField) return false;
      if (rulesFor(file)?.builtins.has(name)) return true;
      return definesAtTop(user, name) || (source === file && (await this.changedApart(user, name, versions)));
    }
    const imports = importsOf(user);
    for (const { before } of selected) {
      const [root = "", ...between] = /[\w$.]*(?=[?!]?\.\s*#?$)/.exec(before)?.[0].split(".") ?? [];
      const isOwn = between.length === 0 && (/^(self|this|)$/.test(root) || definesAtTop(user, root));
      if ((isOwn && source === file && root !== "") || before.endsWith("#")) return false;
      for (const each of imports) if (lists(each, root) && (await this.locate(each, user, versions))) return false;
    }
    if (selected.length === uses.length) return true;
    if (source === file)
      return definesAtTop(user, name) || importsAtTop(user, name) || this.changedApart(user, name, versions);
    const suppliers = imports.filter((each) => lists(each, name));
    if (suppliers.length === 0) return !imports.some(isStar);
    return (await Promise.all(suppliers.map((each) => this.supplies(each, user, name, versions)))).every(Boolean);
  }

  private async addsNoRepeat(merged: Code, name: string, { base, branch }: Versions): Promise<boolean> {
    const repeatsIn = (code: Code | undefined) => {
      const blocks = code ? definingBlocks(code, name) : [];
      return blocks.length - new Set(blocks).size;
    };
    const repeats = repeatsIn(merged);
    const sides = repeats > 0 ? await Promise.all([base, branch].map((side) => this.read(side, merged.path))) : [];
    return repeats <= Math.max(0, ...sides.map(repeatsIn));
  }

  /** Undefined for a module that is not the repository's. */
  private async locate({ specifier }: ImportStatement, { path }: Code, { merged }: Versions) {
    const module = await rulesFor(path)?.locate(specifier, path, this.blobs.treeOf(merged));
    return module && (module.files.length > 0 || module.folder || module.isCertain) ? module : undefined;
  }

  private async supplies(
    from: ImportStatement,
    user: Code,
    name: string,
    versions: Versions,
    depth = 0,
  ): Promise<boolean> {
    const module = await this.locate(from, user, versions);
    if (!module) return lists(from, name);
    const code = module.files[0] ? await this.read(versions.merged, module.files[0]) : undefined;
    if (!code || depth > MOST_REEXPORTS) return false;
    if (definesAtTop(code, name, true)) return true;
    // Python passes on what it imports, and a script what it exports.
    const passing = importsOf(code).filter(({ isAtTop }) => isAtTop === (code.language === "python"));
    const named = passing.filter((each) => lists(each, name) && !each.names.includes(`${name} as `));
    const next = named.length > 0 ? named : passing.filter(isStar);
    return (await Promise.all(next.map((each) => this.supplies(each, code, name, versions, depth + 1)))).includes(true);
  }

  /** For a local: no function that mentions the name was changed by both sides, and nothing else that does by either. */
  private async changedApart(merged: Code, name: string, { base, branch }: Versions): Promise<boolean> {
    const sides = await Promise.all([base, branch].map((commit) => this.read(commit, merged.path)));
    const [ours, theirs] = sides.map((side) => side && partsWith(side, name));
    if (!ours || !theirs || merged.text.includes("global ")) return false;
    const parts = partsWith(merged, name);
    const [inOurs, inTheirs, inMerged] = [ours, theirs, parts].map((some) => new Set(some.map(({ text }) => text)));
    return (
      parts.every(({ text }) => inOurs?.has(text) || inTheirs?.has(text)) &&
      [...ours, ...theirs].every(({ text, isFunction }) => isFunction || inMerged?.has(text)) &&
      !(merged.language === "go" && sides.some((side) => side?.raw.includes(`${name}"`)))
    );
  }
}

function callsStillFit(user: Code, name: string, oldSupplier: Code, supplier: Code): boolean {
  const [old, now] = [oldSupplier, supplier].map((code) => signaturesOf(code, name));
  if (!old || !now || now.length === 0) return false;
  const narrowed = now.filter((each, index) => {
    const before = old.length === now.length ? old[index] : undefined;
    return !before || !takesAllThat(before, each);
  });
  return narrowed.length === 0 || allCallsFit(user, name, narrowed);
}
