// The pieces that the visitors of most languages are made of.
import type { NamedNode } from "../language.ts";
import type { Visitor } from "./contract.ts";
import { NameScope } from "./scope.ts";

export function field(node: NamedNode | undefined, name: string): NamedNode | undefined {
  return node?.children.find((child) => child.field === name);
}

export function fields(node: NamedNode | undefined, name: string): NamedNode[] {
  return node?.children.filter((child) => child.field === name) ?? [];
}

export function childOfType(node: NamedNode | undefined, type: string): NamedNode | undefined {
  return node?.children.find((child) => child.type === type);
}

export const skip: Visitor = () => {};
export const use: Visitor = (node, scope, names) => names.use(node, scope);
export const block: Visitor = (node, scope, names) => names.visitChildren(node, new NameScope("block", scope));

export function allBut(...skipped: string[]): Visitor {
  return (node, scope, names) => names.visitChildren(node, scope, ...skipped);
}

/** For `a.b.c`, where `object` and `member` are the fields of each step. */
export function selection(object: string, member: string): Visitor {
  return (node, scope, names) => {
    const members: NamedNode[] = [];
    let start: NamedNode | undefined = node;
    for (; start?.type === node.type; start = field(start, object)) members.unshift(...fields(start, member));
    if (start?.type === "identifier") names.use(start, scope, members);
    else names.visit(start, scope);
  };
}
