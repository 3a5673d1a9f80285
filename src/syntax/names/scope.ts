import type { Import, Mention } from "./contract.ts";

export interface BindingOptions {
  import?: Import | undefined;
  /** The name of its type, where the source says. */
  type?: string | undefined;
  /** The offset before which it is not in scope. */
  from?: number;
  mustBeUsed?: boolean;
}

export type Binding = BindingOptions & Mention & { isUsed?: boolean };

export class NameScope {
  /** The names of a `class` are hidden from the functions in it. Those of a `type` are not. */
  readonly kind: "file" | "class" | "type" | "function" | "block";
  readonly parent: NameScope | undefined;
  /** The type that `self` or `this` has here. */
  readonly owner: string | undefined;
  readonly bindings = new Map<string, Binding[]>();
  /** The names that may come into it from a supertype. */
  inherited: RegExp | undefined;

  constructor(kind: NameScope["kind"], parent?: NameScope, owner = parent?.owner) {
    this.kind = kind;
    this.parent = parent;
    this.owner = owner;
  }

  /** The nearest scope that is more than a block. */
  get outsideBlocks(): NameScope {
    return this.kind === "block" && this.parent ? this.parent.outsideBlocks : this;
  }

  within(owner: string): boolean {
    return this.owner === owner || this.parent?.within(owner) === true;
  }

  find(name: string, offset: number, seesClass = true): Binding[] | undefined {
    const isHidden = this.kind === "class" && !seesClass;
    const found = isHidden ? undefined : this.bindings.get(name)?.filter(({ from = 0 }) => from <= offset);
    if (found?.length) return found;
    const outer = this.parent?.find(name, offset, seesClass && this.kind !== "function");
    return outer ?? (this.inherited?.test(name) ? [] : undefined);
  }
}
