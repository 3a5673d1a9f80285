// The names and files that a file uses and its tree does not have.
import type { FileNames, Import, Mention, NameRules, Use } from "./contract.ts";
import { namesIn } from "./file-names.ts";
import { rulesFor } from "./languages.ts";
import { folderOf } from "./paths.ts";
import { anyOf, isPresent, Resolver, sourcesOf } from "./resolver.ts";
import { isSourceFile } from "./source-files.ts";
import type { SourceFile, SourceTree } from "./source-tree.ts";

export interface Missing {
  /** `unused` is an import or a local that lacks a use, in a language where that does not compile. */
  kind: "name" | "file" | "unused";
  file: string;
  /** Of its first mention, from 1. */
  line: number;
  /** As written in `file`. For a file, the specifier. */
  name: string;
  /** The other paths that would supply it. One that ends in "/" stands for any file of that folder. */
  sources: string[];
  /**
   * - `certain`: nothing outside the repository's source can supply it.
   * - `likely`: an installed package or an ambient declaration may.
   * - `doubtful`: so may something that the file takes in whole, such as a system header.
   */
  confidence: "certain" | "likely" | "doubtful";
}

type Lack = Omit<Missing, "file">;

interface Search {
  path: string;
  names: FileNames;
  tree: SourceTree;
  rules: NameRules;
  resolver: Resolver;
}

function lackOf({ name, line }: Mention, sources: string[], confidence: Missing["confidence"]): Lack {
  return { kind: "name", name, line, sources, confidence };
}

function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)));
}

const spell = (start: string, members: readonly Mention[]) => [start, ...members.map(({ name }) => name)].join("\0");

async function checkImport({ path, rules, resolver }: Search, imported: Import): Promise<Lack[]> {
  const { specifier: name, line, members } = imported;
  const module = await resolver.locate(imported, path);
  if (!module) return [];
  if (!isPresent(module))
    return [
      { kind: "file", name, line, sources: module.candidates, confidence: module.isCertain ? "certain" : "likely" },
    ];
  const lookup = await resolver.follow(module, members);
  if (!lookup.at) return [];
  if (lookup.state === "found") {
    const [{ definition }, next] = [lookup, members[members.indexOf(lookup.at) + 1]];
    const isAbsent =
      definition && next && (await resolver.lacksEnumMember(definition.path, definition.name, next.name));
    return isAbsent ? [lackOf(next, [definition.path], "likely")] : [];
  }
  const isCertain = rules.hasStaticExports && module.files.length > 0 && module.isCertain;
  return [
    lackOf(lookup.at, lookup.sources, lookup.state === "unknown" ? "doubtful" : isCertain ? "certain" : "likely"),
  ];
}

async function checkUnbound({ path, names, tree, rules, resolver }: Search, use: Use): Promise<Lack[]> {
  const neighbours = await rules.neighbours?.(path, use.name, tree);
  const beside = neighbours ? [await resolver.lookUp(neighbours, use.name)] : [];
  if (rules.includes) beside.push(await resolver.lookInIncludes(path, use.name));
  if (beside[0]?.state === "found") return [];
  const stars = names.imports.filter(({ star }) => star === "scope" || star === "both");
  const lookup = anyOf([...beside, await resolver.lookInStars(stars, path, use.name)]);
  if (lookup.state === "found") return [];
  if (lookup.state === "unknown") return [lackOf(use, lookup.sources, "doubtful")];
  // A package need not have the name that its path suggests, so an import that seems unused may be this one.
  const mayBeImport = use.members.length > 0 && names.unused.some((unused) => unused.import?.specifier.includes("."));
  return [lackOf(use, lookup.sources, rules.hasNoAmbientNames && !names.isOpen && !mayBeImport ? "certain" : "likely")];
}

async function checkMember(search: Search, use: Mention & { owner: string }): Promise<Lack[]> {
  const { path, names, tree, rules, resolver } = search;
  if (names.enums.has(use.owner))
    return (await resolver.lacksEnumMember(path, use.owner, use.name)) ? [lackOf(use, [], "likely")] : [];
  const neighbours = await rules.neighbours?.(path, use.owner, tree);
  const isAbsent = await resolver.lacksMember([...new Set([path, ...(neighbours?.files ?? [])])], use.owner, use.name);
  return isAbsent ? [lackOf(use, neighbours ? sourcesOf(neighbours) : [], "likely")] : [];
}

async function findLacks(search: Search, isWanted: (mention: Mention) => boolean): Promise<Lack[]> {
  const { names } = search;
  const imports = names.imports.map((each) => (each.members.some(isWanted) ? each : { ...each, members: [] }));
  const found = await Promise.all([
    ...firstOfEach(imports, (each) => spell(each.specifier, each.members)).map((each) => checkImport(search, each)),
    ...firstOfEach(names.unbound.filter(isWanted), ({ name }) => name).map((use) => checkUnbound(search, use)),
    ...firstOfEach(names.memberUses.filter(isWanted), (use) => spell(use.owner, [use])).map((use) =>
      checkMember(search, use),
    ),
  ]);
  const qualifiers = names.unused.length > 0 ? names.unbound.filter(({ members }) => members.length > 0) : [];
  const lacksQualifier = (await Promise.all(qualifiers.map((use) => checkUnbound(search, use)))).flat().length > 0;
  const unused = names.unused.map((each): Lack => {
    const isGuessed = lacksQualifier && each.import?.specifier.includes(".");
    return { ...lackOf(each, [], isGuessed ? "likely" : "certain"), kind: "unused" };
  });
  return [...found.flat(), ...unused];
}

async function missingIn(tree: SourceTree, path: string, isWanted: (mention: Mention) => boolean): Promise<Missing[]> {
  const file = await tree.read(path);
  const names = file && (await namesIn(path, file));
  if (!names) return [];
  const rules = rulesFor(path);
  const lacks = rules
    ? await findLacks({ path, names, tree, rules, resolver: new Resolver(tree, rules) }, isWanted)
    : names.unbound.filter(isWanted).map((use) => lackOf(use, [], "doubtful"));
  lacks.sort((a, b) => a.line - b.line);
  return firstOfEach(lacks, ({ kind, name }) => `${kind} ${name}`).map((lack) => ({
    ...lack,
    file: path,
    sources: lack.sources.filter((source) => source !== path),
    confidence: names.hasErrors && lack.confidence === "certain" ? "likely" : lack.confidence,
  }));
}

/**
 * Each lack once a file. An ambient global or an installed package is always missing, so compare two versions.
 * `only` saves looking up other names; missing files and unused names are reported whatever it holds.
 */
export async function findMissing(
  tree: SourceTree,
  paths: readonly string[],
  only?: ReadonlySet<string>,
): Promise<Missing[]> {
  const isWanted = ({ name }: Mention) => only?.has(name) ?? true;
  const sources = [...new Set(paths)].filter(isSourceFile);
  return (await Promise.all(sources.map((path) => missingIn(tree, path, isWanted)))).flat();
}

/** Whether a change to `path` may supply what is missing. */
export function maySupply({ file, sources }: Pick<Missing, "file" | "sources">, path: string): boolean {
  return path === file || sources.includes(path) || sources.includes(`${folderOf(path)}/`);
}

/** Every binding: imports, locals, parameters and members. */
export async function definitionsIn(path: string, file: SourceFile): Promise<Mention[]> {
  return (await namesIn(path, file))?.definitions.map(({ name, line }) => ({ name, line })) ?? [];
}
