// What has to be said of a language for its files to be merged.
import type { Node, RawNode } from "./node.ts";

/** What tells one member of a list from the others, in any version of the file. */
export interface Identity {
  name: string;
  /** Tells apart members of one name. */
  signature?: string | undefined;
  /** Another of this name, with another signature, may be added beside it. */
  overloads?: boolean;
  /** The names that other code knows it by. */
  declares?: string[];
  /** What else it takes up that no other member of the list may, such as a value or an exported name. */
  claims?: string[];
  isImport?: boolean;
  /** It can be edited by itself, but where it stands carries meaning. */
  isPositional?: boolean;
  /** Among additions at one place, lower ranks go first. */
  rank?: number;
}

/** Undefined for a statement, which has no identity but its place. */
export type Identify = (node: Node) => Identity | undefined;

/** Says that a node's children are a list of members. */
export interface ListRule {
  identify: Identify;
  /** What stands between members; "" where that is optional. */
  separator?: string;
  /** The token that the members follow, if no bracket does. */
  after?: string;
  /** The type of a child that ends the members before the bracket does. */
  until?: string;
  /** Whether this node is such a list at all. */
  when?: (list: Node) => boolean;
  /** Its members are plain values, so whether their order matters has to be judged. */
  holdsValues?: boolean;
  /** Tools keep such lists sorted, so even a short one that is in order is meant to be. */
  isOftenSorted?: boolean;
  /** No two members may have one number. */
  isNumbered?: boolean;
  /** Where both sides bring the whole list, the result has the members of both. */
  joins?: boolean;
}

/** A node as plain data, without the keywords and punctuation among its children. */
export interface NamedNode {
  type: string;
  field: string | undefined;
  start: number;
  end: number;
  /** From 1. */
  line: number;
  children: NamedNode[];
}

export interface Parsed {
  root: RawNode;
  /** The whole tree in one pass, for work that visits all of it. */
  namedNodes?: () => NamedNode;
  /** Gives back its memory. No more of it can be read afterwards. */
  free?: () => void;
}

/** Undefined if the text is not of this language. */
export type Parse = (text: string) => Parsed | undefined;

export interface Language {
  load: () => Promise<Parse>;
  /** By the type of the node. */
  lists: Record<string, ListRule>;
  /** Besides comments, the nodes that belong to the member after them. */
  attaches?: RegExp;
  /** The text of what works only at the top of its list, such as a docstring. */
  preamble?: RegExp;
  /** Whether a node belongs to the member before it, as a docstring does to an attribute. */
  trails?: (node: Node, member: Node) => boolean;
  /** The parts of a definition that can change without regard to the rest, such as its visibility. */
  dressing?: RegExp;
  /** Wrappers whose children count as children of the list. */
  spliced?: RegExp;
  /** Whether the members after this one stand under it, as they do under `private:`. */
  opensSection?: (node: Node) => boolean;
  /** Nodes whose extent only indentation shows. */
  indented?: RegExp;
  /** Whether an imported name may do its work without being spelt again in the file, as a trait does. */
  worksUnspelt?: (name: string, statement: Node) => boolean;
  /** For a list that must have every field of a record, what the record is called. */
  recordOf?: (list: Node) => string | undefined;
  /** What the grammar accepts and the language does not. */
  isMalformed?: (node: Node) => boolean;
  isProse?: boolean;
}
