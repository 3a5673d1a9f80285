// What is known of one file's names, and what has to be said of a language to know it.
import type { NamedNode } from "../language.ts";
import type { NameCollector } from "./collector.ts";
import type { NameScope } from "./scope.ts";
import type { SourceTree } from "./source-tree.ts";

export interface Mention {
  name: string;
  /** From 1. */
  line: number;
}

export interface Import {
  /** The module, as written. */
  specifier: string;
  line: number;
  /** The names that lead from the module to what is imported. None for the module itself. */
  members: Mention[];
  /** All of its names come into scope, or go to those who import this file, or both. */
  star?: "scope" | "exports" | "both";
}

export interface Definition extends Mention {
  scope: "file" | "member" | "local";
  /** The type that a member belongs to. */
  owner?: string | undefined;
  import?: Import | undefined;
}

/** A name and what is selected from it, as in `a.b.c`. */
export interface Use extends Mention {
  members: Mention[];
}

/** What one file says, without regard to any other. It holds nothing of the syntax tree. */
export interface FileNames {
  definitions: Definition[];
  /** What other files may ask for, with the import that it only passes on. */
  exports: Map<string, Import | undefined>;
  /** With each use of a member of an imported name as an import of its own. */
  imports: Import[];
  /** Bound in no scope of the file. */
  unbound: Use[];
  memberUses: (Mention & { owner: string })[];
  /** The types that inherit no members. */
  closedTypes: Set<string>;
  /** The members of each top-level enum that nothing else adds to. */
  enums: Map<string, Set<string>>;
  /** Where that does not compile. */
  unused: (Mention & { import: Import | undefined })[];
  /** It makes names in a way that its syntax does not show. */
  isOpen: boolean;
  hasErrors: boolean;
}

/** Where a module of the repository is, or would be. */
export interface Module {
  files: string[];
  /** The paths that would supply it. One that ends in "/" stands for any file of that folder. */
  candidates: string[];
  /** For a package, which exists even without files. */
  folder?: string | undefined;
  /** If it is absent, nothing outside the repository can stand in for it. */
  isCertain?: boolean;
}

/** Stands in for the default, which is to visit the node's children. */
export type Visitor = (node: NamedNode, scope: NameScope, names: NameCollector) => void;

export interface NameRules {
  /** By the type of the node. One key may list several, with spaces between. */
  visitors: Record<string, Visitor>;
  builtins: ReadonlySet<string>;
  /** Undefined for a module that cannot be the repository's. */
  locate(specifier: string, from: string, tree: SourceTree): Promise<Module | undefined>;
  /** A module that is a member of a package without being declared in it. */
  submodule?(parent: Module, name: string, tree: SourceTree): Promise<Module | undefined>;
  /** The files that may supply a name without an import. */
  neighbours?(from: string, name: string, tree: SourceTree): Promise<Module>;
  /** Captures a name that a file plainly exports, or a type and its member. To ask for those takes no parsing. */
  plainExports?: RegExp;
  /** Finds the specifiers of the files whose text is pasted in. Macros hide what those define, so any word counts. */
  includes?: RegExp;
  /** Only what a file says that it exports can be imported. */
  exportsExplicitly?: boolean;
  /** No name is in scope but the builtins and those that the source shows. */
  hasNoAmbientNames?: boolean;
  /** Some lacks are `certain`, so a file is worth parsing even if no later commit hints at one. */
  findsCertainLacks?: boolean;
  /** A module has no names but those that its source shows. */
  hasStaticExports?: boolean;
}

export function wordSet(words: string): Set<string> {
  return new Set(words.trim().split(/\s+/));
}
