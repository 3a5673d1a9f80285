// Calls whose arguments fit none of the functions that they can mean.
import type { FileNames, NameRules } from "./contract.ts";
import { isDistinctive } from "./declaring-lines.ts";
import { namesIn, shapesIn, skim } from "./file-names.ts";
import { rulesFor } from "./languages.ts";
import { type Lookup, Resolver } from "./resolver.ts";
import { type Call, fits, type Signature } from "./signatures.ts";
import type { SourceTree } from "./source-tree.ts";

/** The files of a tree that seem to declare a name; undefined if that is not known. */
export type FindDeclaring = (name: string) => Promise<string[] | undefined>;

interface Caller {
  tree: SourceTree;
  path: string;
  names: FileNames;
  words: ReadonlySet<string>;
  rules: NameRules;
  resolver: Resolver;
  findDeclaring: FindDeclaring;
}

const MOST_DECLARING = 8;

async function signaturesIn(tree: SourceTree, path: string, name: string): Promise<Signature[]> {
  const file = await tree.read(path);
  return (file && (await shapesIn(path, file)))?.signatures.filter((each) => each.name === name) ?? [];
}

async function functionsAt({ tree }: Caller, lookup: Lookup, method?: string): Promise<Signature[]> {
  if (lookup.state !== "found" || !lookup.definition) return [];
  const { path, name } = lookup.definition;
  const found = await signaturesIn(tree, path, method ?? name);
  return found.filter(({ owner }) => owner === (method && name) || (path.endsWith(".java") && !method));
}

/** Without the receiver's type, every function of the name in the repository is a candidate. */
async function byNameAlone({ tree, words, findDeclaring }: Caller, { name, receiver }: Call): Promise<Signature[]> {
  const paths = await findDeclaring(name);
  if (!paths || paths.length > MOST_DECLARING) return [];
  const all = (await Promise.all(paths.map((path) => signaturesIn(tree, path, name)))).flat();
  const found = receiver === undefined ? all : all.filter(({ owner }) => owner !== undefined);
  return receiver === undefined ||
    isDistinctive(
      name,
      found.some(({ owner }) => words.has(owner ?? "")),
    )
    ? found
    : [];
}

async function candidatesFor(caller: Caller, call: Call): Promise<Signature[]> {
  const { tree, path, names, rules, resolver } = caller;
  const { name, line, receiver, within } = call;
  const own = await signaturesIn(tree, path, name);
  const isJava = path.endsWith(".java");
  if (/^(self|this|cls|Self)$/.test(receiver ?? (isJava ? "this" : ""))) {
    const methods = own.filter(({ owner }) => owner === within);
    // Java's other overloads may be inherited.
    if (methods.length > 0 && (!isJava || names.closedTypes.has(within ?? ""))) return methods;
    if (receiver !== undefined || methods.length > 0) return byNameAlone(caller, { ...call, receiver: "this" });
  }
  const [first = name, ...members] = [...(receiver?.split(/\.|::/) ?? []), name];
  const bindings = names.definitions.filter((each) => each.name === first && each.scope !== "member");
  const imported = bindings.length === 1 ? bindings[0]?.import : undefined;
  if (imported) {
    const module = await resolver.locate(imported, path);
    const steps = [...imported.members, ...members.map((member) => ({ name: member, line }))];
    if (!module) return [];
    if (isJava && module.files[0]) return signaturesIn(tree, module.files[0], name);
    const lookup = await resolver.follow(module, steps);
    if (lookup.at === steps.at(-1)) return functionsAt(caller, lookup);
    const methods = lookup.at === steps.at(-2) ? await functionsAt(caller, lookup, name) : [];
    return methods.length > 0 ? methods : byNameAlone(caller, call);
  }
  if (receiver !== undefined) return byNameAlone(caller, call);
  if (bindings.some((each) => each.scope === "local" || each.import)) return [];
  if (bindings.length > 0) return own.filter(({ owner }) => owner === undefined);
  if (rules.includes) return byNameAlone(caller, call);
  const neighbours = await rules.neighbours?.(path, name, tree);
  const stars = names.imports.filter(({ star }) => star === "scope" || star === "both");
  return functionsAt(
    caller,
    await (neighbours ? resolver.lookUp(neighbours, name) : resolver.lookInStars(stars, path, name)),
  );
}

/** The file's calls of the names in `only` that do not fit. Types are not compared. */
export async function findMisfits(
  tree: SourceTree,
  path: string,
  only: ReadonlySet<string>,
  findDeclaring: FindDeclaring,
): Promise<Call[]> {
  const rules = rulesFor(path);
  const file = rules && only.size > 0 ? await tree.read(path) : undefined;
  const names = file && (await namesIn(path, file));
  if (!rules || !file || !names) return [];
  const { words } = await skim(path, file, rules);
  const caller = { tree, path, names, words, rules, resolver: new Resolver(tree, rules), findDeclaring };
  const aliases = names.definitions.filter((each) => only.has(each.import?.members.at(-1)?.name ?? ""));
  const misfits: Call[] = [];
  for (const call of (await shapesIn(path, file))?.calls ?? []) {
    if (!only.has(call.name) && !aliases.some(({ name }) => name === call.name)) continue;
    const candidates = await candidatesFor(caller, call);
    if (candidates.length > 0 && !candidates.some((signature) => fits(call, signature))) misfits.push(call);
  }
  return misfits;
}
