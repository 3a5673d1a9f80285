// Follows names from file to file within one tree.
import type { FileNames, Import, Mention, Module, NameRules } from "./contract.ts";
import { namesIn, skim } from "./file-names.ts";
import { rulesFor } from "./languages.ts";
import type { SourceTree } from "./source-tree.ts";

export type Lookup =
  /** With the module, if the name is one, or else where it is defined, if that is known. */
  | { state: "found"; module?: Module; definition?: { path: string; name: string } }
  /** `unknown` if something that cannot be read may supply it. */
  | { state: "absent" | "unknown"; sources: string[] };

const FOUND: Lookup = { state: "found" };
const UNKNOWN: Lookup = { state: "unknown", sources: [] };

export function isPresent({ files, folder }: Module): boolean {
  return files.length > 0 || folder !== undefined;
}

/** With the folder of a package, where a file that is not there yet may supply a name. */
export function sourcesOf(module: Module): string[] {
  return isPresent(module)
    ? [...module.files, ...module.candidates.filter((path) => path.endsWith("/"))]
    : module.candidates;
}

/** What several places say together. */
export function anyOf(lookups: readonly Lookup[]): Lookup {
  const sources = [...new Set(lookups.flatMap((lookup) => ("sources" in lookup ? lookup.sources : [])))];
  const state = lookups.some((lookup) => lookup.state === "unknown") ? "unknown" : "absent";
  return lookups.find((lookup) => lookup.state === "found") ?? { state, sources };
}

export class Resolver {
  private readonly tree: SourceTree;
  private readonly rules: NameRules;
  private readonly modules = new Map<string, Promise<Module | undefined>>();
  private readonly included = new Map<string, Promise<Map<string, Set<string>>>>();

  constructor(tree: SourceTree, rules: NameRules) {
    this.tree = tree;
    this.rules = rules;
  }

  locate({ specifier }: Pick<Import, "specifier">, from: string): Promise<Module | undefined> {
    const key = `${from}\0${specifier}`;
    const module = this.modules.get(key) ?? this.rules.locate(specifier, from, this.tree);
    this.modules.set(key, module);
    return module;
  }

  /** Goes from a module through its members for as long as they are modules. `at` is the member where that ends. */
  async follow(
    start: Module,
    members: readonly Mention[],
    seen = new Set<string>(),
  ): Promise<Lookup & { at?: Mention }> {
    const [at, ...rest] = members;
    if (!at) return { state: "found", module: start };
    const lookup = await this.lookUp(start, at.name, seen);
    return lookup.state === "found" && lookup.module ? this.follow(lookup.module, rest, seen) : { ...lookup, at };
  }

  async lookUp(module: Module, name: string, seen = new Set<string>()): Promise<Lookup> {
    const files = await this.skimAll(module.files);
    const plain = files.find(({ plainExports }) => plainExports.has(name));
    if (plain) return { state: "found", definition: { path: plain.path, name } };
    const lookups: Lookup[] = [{ state: "absent", sources: sourcesOf(module) }];
    for (const { path, words } of files) {
      if (files.length > 1 && !words.has(name)) continue;
      const lookup = await this.lookInFile(path, name, seen);
      if (lookup.state === "found") return lookup;
      lookups.push(lookup);
    }
    const submodule = await this.rules.submodule?.(module, name, this.tree);
    if (submodule && isPresent(submodule)) return { state: "found", module: submodule };
    return anyOf([...lookups, { state: "absent", sources: submodule?.candidates ?? [] }]);
  }

  /** Asks the modules that a file imports whole. */
  async lookInStars(stars: readonly Import[], from: string, name: string, seen = new Set<string>()): Promise<Lookup> {
    const lookups: Lookup[] = [];
    for (const star of stars) {
      const lookup = await this.through({ ...star, members: [...star.members, { name, line: star.line }] }, from, seen);
      if (lookup.state === "found") return lookup;
      lookups.push(lookup);
    }
    return anyOf(lookups);
  }

  /** Never absent, since a system header may have it. */
  async lookInIncludes(from: string, name: string): Promise<Lookup> {
    const reading = this.included.get(from) ?? this.readIncludes(from);
    this.included.set(from, reading);
    const headers = await reading;
    for (const words of headers.values()) if (words.has(name)) return FOUND;
    return { state: "unknown", sources: [...headers.keys()] };
  }

  /** False unless the file declares `owner` as an enum. */
  async lacksEnumMember(path: string, owner: string, name: string): Promise<boolean> {
    const [skimmed] = await this.skimAll([path]);
    const names = skimmed?.words.has("enum") ? await namesIn(path, skimmed.file) : undefined;
    return !names?.hasErrors && !(name in Object.prototype) && names?.enums.get(owner)?.has(name) === false;
  }

  /** Only if the type is declared in these files, and inherits nothing. */
  async lacksMember(paths: readonly string[], owner: string, name: string): Promise<boolean> {
    const files = (await this.skimAll(paths)).filter(({ words }) => words.has(owner));
    if (files.some(({ plainExports }) => plainExports.has(`${owner}.${name}`))) return false;
    const declaring = files.filter(({ plainExports }) => plainExports.has(owner));
    const read = (some: typeof files) => Promise.all(some.map(({ path, file }) => namesIn(path, file)));
    const mayHave = (names: FileNames | undefined) =>
      !names ||
      names.hasErrors ||
      names.definitions.some(
        (each) => each.name === name && each.scope === "member" && (each.owner ?? owner) === owner,
      );
    const owners = await read(declaring.length > 0 ? declaring : files);
    if (owners.some(mayHave) || !owners.some((names) => names?.closedTypes.has(owner))) return false;
    const others = await read(files.filter(({ words }) => words.has(name)));
    return !others.some(mayHave);
  }

  /** The words of each file that one includes, directly or not. */
  private async readIncludes(from: string): Promise<Map<string, Set<string>>> {
    const headers = new Map<string, Set<string>>();
    for (let paths = [from]; paths.length > 0; ) {
      const files = await this.skimAll(paths);
      for (const { path, words } of files) headers.set(path, words);
      const modules = files.flatMap(({ path, includes }) =>
        includes.map((specifier) => this.locate({ specifier }, path)),
      );
      const next = (await Promise.all(modules)).flatMap((module) => module?.files ?? []);
      paths = [...new Set(next)].filter((path) => !headers.has(path));
    }
    headers.delete(from);
    return headers;
  }

  private async through(imported: Import, from: string, seen: Set<string>): Promise<Lookup> {
    const module = await this.locate(imported, from);
    if (!module || !isPresent(module)) return { state: "unknown", sources: module?.candidates ?? [] };
    const lookup = await this.follow(module, imported.members, seen);
    // What a star takes from something other than a module, such as an enum, is not known.
    const stoppedEarly = lookup.state === "found" && lookup.at && lookup.at !== imported.members.at(-1);
    return imported.star && stoppedEarly ? UNKNOWN : lookup;
  }

  private async lookInFile(path: string, name: string, seen: Set<string>): Promise<Lookup> {
    const key = `${path}\0${name}`;
    if (seen.has(key)) return { state: "absent", sources: [] };
    seen.add(key);
    const file = rulesFor(path) === this.rules ? await this.tree.read(path) : undefined;
    const names = file && (await namesIn(path, file));
    if (!names) return FOUND;
    if (names.exports.has(name)) {
      const passedOn = names.exports.get(name);
      if (!passedOn) return { state: "found", definition: { path, name } };
      const lookup = await this.through(passedOn, path, seen);
      return lookup.state === "unknown" ? FOUND : lookup;
    }
    const stars = names.imports.filter(({ star }) => star === "exports" || star === "both");
    return anyOf([await this.lookInStars(stars, path, name, seen), ...(names.isOpen ? [UNKNOWN] : [])]);
  }

  private async skimAll(paths: readonly string[]) {
    const skims = paths.map(async (path) => {
      const file = await this.tree.read(path);
      return file ? [{ path, file, ...(await skim(path, file, this.rules)) }] : [];
    });
    return (await Promise.all(skims)).flat();
  }
}
