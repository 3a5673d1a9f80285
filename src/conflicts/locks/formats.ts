import { basename } from "node:path";
import { parse as parseToml } from "smol-toml";
import { Composer, Lexer, Parser } from "yaml";
import { readYamlDocuments } from "../../syntax/formats/yaml-documents.ts";
import { NAMING, type NameSpelling } from "./names.ts";

/** One use of a package. A package that comes from a repository has its revision in `version`. */
export type Pin = readonly [name: string, version: string, origin?: string | undefined];

/** Which version of a package one of its dependents gets. */
export type Use = readonly [dependent: string, name: string, version: string];

type Table = Record<string, unknown>;

function table(value: unknown): Table {
  return typeof value === "object" && value !== null ? (value as Table) : {};
}

function rows(value: unknown): [string, Table][] {
  return Object.entries(table(value)).map(([key, row]) => [key, table(row)]);
}

function textIn(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** An address without its revision and its login. */
function bareAddress(address: string): string {
  return address
    .replace(/[?#].*/s, "")
    .replace(/\/\/[^/]*@/, "//")
    .replace(/\/$/, "");
}

function pin(name: unknown, version: unknown, source?: unknown, origin?: string): Pin {
  const revision = /(?:^|#|commit=|\/)([0-9a-f]{40})\b/.exec(textIn(source) ?? "")?.[1];
  const exact = [version, revision && `(${revision.slice(0, 12)})`].filter(Boolean).join(" ");
  return [String(name), exact, origin && bareAddress(origin)];
}

/** The registry that a tarball is on; for one with a layout of its own, the host. Yarn's is an alias of npm's. */
function registryOf(tarball: unknown): string | undefined {
  const address = textIn(tarball)?.replace("//registry.yarnpkg.com/", "//registry.npmjs.org/") ?? "";
  return (/^(https?:\/\/.+?)\/(?:@[^/]+\/)?[^/]+\/-\//.exec(address) ?? /^(https?:\/\/[^/]+)/.exec(address))?.[1];
}

/** Parts `name@rest`, where a scoped name starts with an @ of its own. */
function splitDescriptor(descriptor: string): [name: string, rest: string] {
  const at = descriptor.indexOf("@", 1);
  return at < 0 ? [descriptor, ""] : [descriptor.slice(0, at), descriptor.slice(at + 1)];
}

function npm(text: string): Pin[] {
  const { packages, dependencies } = table(JSON.parse(text));
  const nested = (level: unknown): Pin[] =>
    rows(level).flatMap(([name, row]) => [
      pin(name, row.version, undefined, registryOf(row.resolved)),
      ...nested(row.dependencies),
    ]);
  if (!packages) return nested(dependencies);
  return rows(packages)
    .filter(([place]) => place.includes("node_modules/"))
    .map(([place, { version = "link", resolved }]) =>
      pin(
        place.split("node_modules/").at(-1),
        version,
        String(resolved).startsWith("git") && resolved,
        registryOf(resolved),
      ),
    );
}

/** The packages that pnpm needs for itself can stand in a document of their own, before the project's. */
function pnpmDocuments(text: string): Table[] {
  return readYamlDocuments({ Composer, Lexer, Parser }, text, { schema: "failsafe" }).map((document) => {
    if (document.errors[0]) throw document.errors[0];
    return table(document.toJS());
  });
}

function withoutPeers(version: string): string {
  return version.replace(/\(.*/, "").replace(/^(\d[^_]*)_.*/, "$1");
}

function pnpmUsesOf(dependents: readonly [string, Table][]): Use[] {
  return dependents.flatMap(([dependent, row]) =>
    [row.dependencies, row.devDependencies, row.optionalDependencies]
      .flatMap((group) => Object.entries(table(group)))
      .map(([name, use]): Use => [withoutPeers(dependent), name, withoutPeers(String(table(use).version ?? use))]),
  );
}

function pnpm(text: string): Pin[] {
  return pnpmDocuments(text).flatMap((lock) => {
    const packages = rows(lock.packages).map(([key, { resolution }]) => {
      const [, oldName, oldVersion] = /^\/((?:@[^/]+\/)?[^/@]+)\/(\d.*)$/.exec(key) ?? [];
      const [name, version] = oldName && oldVersion ? [oldName, oldVersion] : splitDescriptor(key.replace(/^\//, ""));
      return pin(name, withoutPeers(version), undefined, registryOf(table(resolution).tarball) ?? "the registry");
    });
    // A project can move to a version that the file had already.
    const direct = pnpmUsesOf([[".", lock], ...rows(lock.importers)]);
    return [...packages, ...direct.map(([, name, version]): Pin => [name, version])];
  });
}

function pnpmUses(text: string): Use[] {
  return pnpmDocuments(text).flatMap((lock) =>
    pnpmUsesOf([lock.importers, lock.packages, lock.snapshots].flatMap(rows)),
  );
}

function pnpmSettings(text: string): Table {
  return table(pnpmDocuments(text).at(-1)?.settings);
}

/** Yarn 1 writes `version "1.0.0"`, and later ones `version: 1.0.0`. */
function yarn(text: string): Pin[] {
  return text.split(/\n(?=\S)/).flatMap((block) => {
    const field = (name: string) => new RegExp(`^  ${name}:? "?([^"\\n]+)`, "m").exec(block)?.[1];
    const [heading = ""] = block.split("\n", 1);
    const version = field("version");
    if (!version || !heading.includes("@")) return [];
    // A registry's address ends in a checksum, which looks like a revision.
    const source = field("(?:resolved|resolution)")?.replace(/\.tgz#.*/, "");
    const origin = registryOf(field("resolved"));
    return heading
      .split(", ")
      .map((wanted) => pin(splitDescriptor(wanted.replaceAll('"', ""))[0], version, source, origin));
  });
}

/** Cargo, uv and Poetry. `unstated` is where a package with no source comes from. */
function tomlPackages(unstated: string): (text: string) => Pin[] {
  return (text) =>
    rows(parseToml(text).package).map(([, { name, version, source }]) => {
      const { resolved_reference, git, registry, url, path, directory, editable, virtual } = table(source);
      const origin = textIn(git ?? registry ?? url ?? path ?? directory ?? editable ?? virtual ?? source);
      return pin(name, version, resolved_reference ?? git ?? source, origin ?? unstated);
    });
}

/** Cargo writes `name version`, and uv a table. Both leave the version out where only one is locked. */
function tomlUses(text: string): Use[] {
  const packages = rows(parseToml(text).package).map(([, row]) => row);
  const locked = new Map(packages.map(({ name, version }) => [name, version]));
  return packages.flatMap((row) =>
    [
      row.dependencies,
      ...[row["optional-dependencies"], row["dev-dependencies"]].flatMap((groups) => Object.values(table(groups))),
    ]
      .flatMap((group) => Object.values(table(group)))
      .map((use): Use => {
        const [name, version] = textIn(use)?.split(" ") ?? [table(use).name, table(use).version];
        return [[row.name, row.version].filter(Boolean).join(" "), String(name), String(version ?? locked.get(name))];
      }),
  );
}

/** A cut-off that is given as a span moves with the day. */
function uvSettings(text: string): Table {
  const options = table(parseToml(text).options);
  return "exclude-newer-span" in options ? { ...options, "exclude-newer": undefined } : options;
}

/** A module with only a `/go.mod` line was looked at, but is not built. */
function goSum(text: string): Pin[] {
  return [...text.matchAll(/^(\S+) (v[^\s/]+) /gm)].map(([, name, version]) => pin(name, version));
}

function goMod(text: string): Pin[] {
  const lines = text.matchAll(/^(?:require)?[ \t]+(\S+) (v\d\S*)[ \t]*(?:\/\/.*)?$/gm);
  return [...lines].map(([, name, version]) => pin(name, version));
}

function bundler(text: string): Pin[] {
  return text.split(/\n(?=\S)/).flatMap((section) => {
    const revision = /^ {2}revision: (\w+)/m.exec(section)?.[1];
    const remote = /^ {2}remote: (\S+)/m.exec(section)?.[1];
    return [...section.matchAll(/^ {4}(\S+) \((.+)\)$/gm)].map(([, name, version]) =>
      pin(name, version, revision, remote),
    );
  });
}

function composer(text: string): Pin[] {
  const lock = table(JSON.parse(text));
  return [...rows(lock.packages), ...rows(lock["packages-dev"])].map(([, { name, version, source, dist }]) =>
    pin(
      name,
      version,
      /^dev-|-dev$/.test(String(version)) && table(source ?? dist).reference,
      registryOf(table(dist).url),
    ),
  );
}

export interface LockFormat {
  /** Throws if the text is not in the format. */
  read(text: string): Pin[];
  /** The names of the files where people ask for packages. */
  manifests: RegExp;
  naming: NameSpelling;
  /** For a format in which a dependent can change version while the list of packages stays the same. */
  uses?(text: string): Use[];
  /** The options that the file was locked with. */
  settings?(text: string): Table;
}

const NODE = { manifests: /^(package\.json|pnpm-workspace\.yaml)$/, naming: NAMING.node };
const PYTHON = { manifests: /^pyproject\.toml$/, naming: NAMING.python };
const FORMATS = new Map<string, LockFormat>([
  ["package-lock.json", { ...NODE, read: npm }],
  ["npm-shrinkwrap.json", { ...NODE, read: npm }],
  ["pnpm-lock.yaml", { ...NODE, read: pnpm, uses: pnpmUses, settings: pnpmSettings }],
  ["yarn.lock", { ...NODE, read: yarn }],
  [
    "Cargo.lock",
    { read: tomlPackages("a local folder"), uses: tomlUses, manifests: /^Cargo\.toml$/, naming: NAMING.cargo },
  ],
  ["uv.lock", { ...PYTHON, read: tomlPackages("a local folder"), uses: tomlUses, settings: uvSettings }],
  ["poetry.lock", { ...PYTHON, read: tomlPackages("PyPI") }],
  ["go.sum", { read: goSum, manifests: /^go\.mod$/, naming: NAMING.exact }],
  ["go.mod", { read: goMod, manifests: /^go\.work$/, naming: NAMING.exact }],
  ["Gemfile.lock", { read: bundler, manifests: /^Gemfile$|\.gemspec$/, naming: NAMING.exact }],
  ["composer.lock", { read: composer, manifests: /^composer\.json$/, naming: NAMING.composer }],
]);

export function formatOf(path: string): LockFormat | undefined {
  return FORMATS.get(basename(path));
}

/** A generated file before the commit, on the base, after the commit, and as its command made it anew. */
export type Versions<T> = Record<"ancestor" | "onto" | "replayed" | "result", T>;

/** Undefined if one of them is not what the file's name promises. */
export function readVersions<T>(
  texts: Versions<string>,
  read: (text: string) => T,
  ofEmpty: T,
): Versions<T> | undefined {
  const one = (text: string) => (text.trim() ? read(text.replace(/^\ufeff|\r/g, "")) : ofEmpty);
  try {
    return {
      ancestor: one(texts.ancestor),
      onto: one(texts.onto),
      replayed: one(texts.replayed),
      result: one(texts.result),
    };
  } catch {
    return undefined;
  }
}
