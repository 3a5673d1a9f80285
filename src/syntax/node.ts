import { required } from "../runtime/failure.ts";
/** What a parser says of one node. Children are read only when they are wanted. */
export interface RawNode {
  type: string;
  start: number;
  end: number;
  /** Its role in its parent, such as "name" or "body". */
  field?: string | undefined;
  /** There is a syntax error in it. */
  isBroken?: boolean;
  children?: () => RawNode[];
}

const SPACE = 32;
/** Inside these, every space is meaning. */
const LITERAL = /string|heredoc|regex|comment|^(jsx_)?text$|char(acter)?_literal/;
/** What a parser passes over between nodes: comments, punctuation, and anything else. */
const PASSED_OVER = /(#.*|\/\/.*|\/\*[\s\S]*?\*\/)|[{}[\],:=]|[^\s{}[\],:=]+/g;

/** A node of any language's syntax tree. Only white space lies between its children, and none at its ends. */
export class Node {
  readonly source: string;
  readonly parent: Node | undefined;
  readonly type: string;
  readonly field: string | undefined;
  readonly isBroken: boolean;
  readonly start: number;
  readonly end: number;
  private readonly readRawChildren: (() => RawNode[]) | undefined;
  private knownChildren: Node[] | undefined;
  private knownEssence: string | undefined;

  constructor(source: string, rawNode: RawNode, parent?: Node) {
    let { start, end } = rawNode;
    while (start < end && source.charCodeAt(start) <= SPACE) start++;
    while (end > start && source.charCodeAt(end - 1) <= SPACE) end--;
    this.source = source;
    this.parent = parent;
    this.type = rawNode.type;
    this.field = rawNode.field;
    this.isBroken = rawNode.isBroken === true;
    this.start = start;
    this.end = end;
    this.readRawChildren = LITERAL.test(rawNode.type) ? undefined : rawNode.children;
  }

  /** Neighbours as one node, such as a definition and its decorators. */
  static group(nodes: Node[], type: string): Node {
    const { source, start, parent } = required(nodes[0], "the first node of a group");
    const group = new Node(source, { type, start, end: nodes.at(-1)?.end ?? start }, parent);
    group.knownChildren = nodes;
    return group;
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  /** Its text without what a formatter may add or take away. */
  get essence(): string {
    this.knownEssence ??= this.text.replace(/[\s,;]+/g, "");
    return this.knownEssence;
  }

  get isComment(): boolean {
    return this.type.includes("comment");
  }

  get children(): Node[] {
    this.knownChildren ??= this.readChildren();
    return this.knownChildren;
  }

  /** The white space that its line begins with. */
  get indent(): string {
    const lineStart = this.source.lastIndexOf("\n", this.start - 1) + 1;
    return /^[ \t]*/.exec(this.source.slice(lineStart, this.start))?.[0] ?? "";
  }

  child(field: string): Node | undefined {
    return this.children.find((child) => child.field === field);
  }

  childOfType(type: RegExp): Node | undefined {
    return this.children.find((child) => type.test(child.type));
  }

  /** The outermost nodes of a type, this one included. */
  findAll(type: RegExp): Node[] {
    return type.test(this.type) ? [this] : this.children.flatMap((child) => child.findAll(type));
  }

  private readChildren(): Node[] {
    const { source } = this;
    const rawNodes = this.readRawChildren?.() ?? [];
    const children: Node[] = [];
    const fillUpTo = (end: number) => {
      const from = children.at(-1)?.end ?? this.start;
      const between = source.slice(from, end);
      if (!/\S/.test(between)) return;
      for (const { 0: text, 1: comment, index } of between.matchAll(PASSED_OVER)) {
        const rawNode = { type: comment ? "comment" : text, start: from + index, end: from + index + text.length };
        children.push(new Node(source, rawNode, this));
      }
    };
    for (const rawNode of rawNodes) {
      const child = new Node(source, rawNode, this);
      if (child.start === child.end) continue;
      fillUpTo(child.start);
      children.push(child);
    }
    if (children.length > 0 || /^[{[]\s*[}\]]$/.test(this.readRawChildren ? this.text : "")) fillUpTo(this.end);
    return children;
  }
}

/** A last semicolon, or a comma that ends the last line of a list. A formatter may add it or not. */
export function isOptional(node: Node, index: number, siblings: readonly Node[]): boolean {
  const next = siblings[index + 1];
  if (node.type === ";") return !next && index > 0;
  return node.type === "," && next !== undefined && /^\s*\n\s*[)\]}>]$/.test(node.source.slice(node.end, next.end));
}

/** The text of a leaf, as far as it means something. */
export function tokenOf(leaf: Node): string {
  return leaf.isComment ? leaf.text.replace(/\s+/g, " ") : leaf.text;
}

/** Whether two nodes differ in nothing but formatting. */
export function haveSameShape(a: Node, b: Node): boolean {
  if (a.type !== b.type) return false;
  if (a.text === b.text) return true;
  if (a.essence !== b.essence || a.type === "ERROR") return false;
  const [first = [], second = []] = [a, b].map(({ children }) => children.filter((...at) => !isOptional(...at)));
  if (first.length !== second.length) return false;
  if (first.length === 0) return tokenOf(a) === tokenOf(b);
  return first.every((child, index) => haveSameShape(child, second[index] ?? b));
}

/** How many places a parser could make no sense of. */
export function countErrors(node: Node): number {
  if (!node.isBroken) return 0;
  const inside = node.children.reduce((total, child) => total + countErrors(child), 0);
  return node.type === "ERROR" ? inside + 1 : Math.max(1, inside);
}
