// Walks a syntax tree by a language's visitors, and matches the uses that they report with the bindings.
import type { NamedNode } from "../language.ts";
import type { Definition, FileNames, Import, Mention, NameRules, Use, Visitor } from "./contract.ts";
import { type Binding, type BindingOptions, NameScope } from "./scope.ts";

const NEARBY = 120;

export class NameCollector {
  readonly top = new NameScope("file");
  /** For a language in which a member is looked up without its type. */
  readonly members = new NameScope("type");
  readonly found: FileNames = {
    definitions: [],
    exports: new Map(),
    imports: [],
    unbound: [],
    memberUses: [],
    closedTypes: new Set(),
    enums: new Map(),
    unused: [],
    isOpen: false,
    hasErrors: false,
  };
  private readonly source: string;
  private readonly rules: NameRules;
  private readonly visitors: Map<string, Visitor>;
  private readonly uses: { use: Use; scope: NameScope; offset: number; isOptional: boolean }[] = [];
  private readonly bindings: Binding[] = [];

  constructor(source: string, rules: NameRules) {
    this.source = source;
    this.rules = rules;
    this.visitors = new Map(
      Object.entries(rules.visitors).flatMap(([types, visitor]) => types.split(" ").map((type) => [type, visitor])),
    );
  }

  text(node: NamedNode | undefined): string {
    return node ? this.source.slice(node.start, node.end) : "";
  }

  /** Some of the source that leads up to a node. */
  before({ start }: NamedNode): string {
    return this.source.slice(Math.max(0, start - NEARBY), start);
  }

  after({ end }: NamedNode): string {
    return this.source.slice(end, end + NEARBY);
  }

  mention(node: NamedNode): Mention {
    return { name: this.text(node), line: node.line };
  }

  visit(node: NamedNode | undefined, scope: NameScope): void {
    if (!node) return;
    const visitor = this.visitors.get(node.type);
    if (node.type === "ERROR") this.bindUnparsed(node);
    else if (visitor) visitor(node, scope, this);
    else this.visitChildren(node, scope);
  }

  visitChildren(node: NamedNode | undefined, scope: NameScope, ...skippedFields: string[]): void {
    for (const child of node?.children ?? []) if (!skippedFields.includes(child.field ?? "")) this.visit(child, scope);
  }

  bind(what: NamedNode | Mention | undefined, scope: NameScope, options: BindingOptions = {}): void {
    if (!what) return;
    const mention = "name" in what ? what : this.mention(what);
    const binding = { ...mention, ...options };
    const others = scope.bindings.get(mention.name);
    if (others) others.push(binding);
    else scope.bindings.set(mention.name, [binding]);
    this.bindings.push(binding);
    const isMember = scope.kind === "class" || scope.kind === "type";
    const place: Definition["scope"] = isMember ? "member" : scope === this.top ? "file" : "local";
    const owner = isMember ? scope.owner : undefined;
    this.found.definitions.push({ ...mention, scope: place, owner, import: options.import });
    if (scope === this.top && !this.rules.exportsExplicitly)
      this.found.exports.set(mention.name, others ? undefined : options.import);
  }

  /** For a word that may be a definition. It is never missed, and is not listed as one. */
  assume(what: NamedNode | Mention, scope: NameScope): void {
    const mention = "name" in what ? what : this.mention(what);
    if (scope.bindings.has(mention.name)) return;
    scope.bindings.set(mention.name, [mention]);
    if (scope === this.top) this.found.exports.set(mention.name, undefined);
  }

  /** A member that is reached only through its owner. */
  declareMember(node: NamedNode | undefined, owner: string | undefined): void {
    if (node) this.found.definitions.push({ ...this.mention(node), scope: "member", owner });
  }

  use(what: NamedNode | undefined, scope: NameScope, members: NamedNode[] = [], isOptional = false): void {
    if (!what) return;
    const use = { ...this.mention(what), members: members.map((member) => this.mention(member)) };
    this.uses.push({ use, scope, offset: what.start, isOptional });
  }

  /** For a word that may be something other than a name in scope. */
  useIfBound(node: NamedNode | undefined, scope: NameScope): void {
    this.use(node, scope, [], true);
  }

  /** Nothing that `visit` uses is missed if it is unbound. */
  optionally(visit: () => void): void {
    const known = this.uses.length;
    visit();
    for (const each of this.uses.slice(known)) each.isOptional = true;
  }

  useMember(node: NamedNode | undefined, owner: string | undefined): void {
    if (node && owner) this.found.memberUses.push({ ...this.mention(node), owner });
  }

  addImport(specifier: string, at: NamedNode, members: NamedNode[] = [], star?: Import["star"]): Import {
    const added = { specifier, line: at.line, members: members.map((member) => this.mention(member)), star };
    this.found.imports.push(added);
    return added;
  }

  collect(root: NamedNode): FileNames {
    const { found } = this;
    this.visitChildren(root, this.top);
    for (const name of found.enums.keys()) if (this.top.bindings.get(name)?.length !== 1) found.enums.delete(name);
    for (const { use, scope, offset, isOptional } of this.uses) {
      const bindings = scope.find(use.name, offset);
      if (!bindings && !isOptional && use.name !== "" && !this.rules.builtins.has(use.name)) found.unbound.push(use);
      for (const binding of bindings ?? []) binding.isUsed = true;
      const [first] = bindings ?? [];
      const [member] = use.members;
      if (!first || !member) continue;
      const { import: from, type } = first;
      const isSameModule = (other: Binding) => other.import?.specifier === from?.specifier;
      if (from?.specifier && bindings?.every(isSameModule))
        found.imports.push({ ...from, members: [...from.members, ...use.members] });
      else if (found.enums.has(use.name) && first === this.top.bindings.get(use.name)?.[0])
        found.memberUses.push({ ...member, owner: use.name });
      else if (type && bindings?.length === 1) found.memberUses.push({ ...member, owner: type });
    }
    for (const { name, line, mustBeUsed, isUsed, import: from } of this.bindings)
      if (mustBeUsed && !isUsed && !found.hasErrors) found.unused.push({ name, line, import: from });
    return found;
  }

  /** Any word in what the grammar could not read may be a definition. */
  private bindUnparsed(node: NamedNode): void {
    this.found.hasErrors = true;
    for (const name of new Set(this.text(node).match(/[A-Za-z_$][\w$]*/g))) {
      this.assume({ name, line: node.line }, this.top);
      this.assume({ name, line: node.line }, this.members);
    }
  }
}
