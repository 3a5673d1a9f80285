import { testMissing } from "./missing-in.ts";

const EVERY_BINDING = `import d, * as ns from "x"; import { type A, b as c } from "y";
export default function f<T extends A>(p: T, { q = d, r: [s, ...t] }: any, ...u: T[]): p is T {
  for (const [k, v] of t) console.log(k, v, q, s, u, hoisted, ns.z, c);
  { var hoisted = 1; }
  try {} catch ({ message }) { return message; }
  outer: for (let i = 0; i < 1; i++) break outer;
  return typeof ambient === "string" && (function own() { return own; }) && (x => x);
}
type M<O> = { [K in keyof O]: O[K] extends Array<infer E> ? E : (arg: K) => typeof arg };
type Row = [first: string, second?: number];
interface I { [key: string]: unknown; m<V>(a: V): M<Row> }
enum E { One, Two = One }
namespace N { export const n = E.Two; }
abstract class C<G> implements I { #p = N.n; constructor(private w: () => G) { this.w(); this.m(this.#p); } abstract m(a): void }
`;

testMissing([
  ["every form of binding", { "a.ts": EVERY_BINDING }, []],
  ["values and types", { "a.ts": "const a: T = { b, c: d.e };\n{ let f; }\nf();" }, ["T", "b", "d", "f"]],
  ["a component, but no tag", { "a.tsx": "<div id={x}><Row /></div>" }, ["x", "Row"]],
  [
    "an absent file",
    { "a.js": "import './b.js'; require('./c'); import('./d'); import 'e'" },
    ["file ./b.js", "file ./c", "file ./d"],
  ],
  [
    "an unexported name",
    { "a.ts": "import { x, y } from './b.js'", "b.ts": "export const { x } = {}; const y = 1" },
    ["y"],
  ],
  [
    "through an index",
    {
      "a.ts": "import * as m from './m'; m.x(m.z, m.y)",
      "m/index.ts": "export * from './b'; export { w as z } from './b'",
      "m/b.ts": "let x, w; export { x, w }",
    },
    ["y"],
  ],
  [
    "CommonJS",
    { "a.js": "const { x, y, z } = require('./b')", "b.js": "module.exports = { x: 1 }; exports.z = 2" },
    ["y"],
  ],
  ["data", { "a.js": "const b = require('./b.json'); b.x", "b.json": "{}" }, []],
  ["an own method", { "a.js": "class A { f() { this.f(() => this.g(), { h() { this.i() } }) } }" }, ["g"]],
  ["an inherited method", { "a.js": "class A extends Map { f() { this.get() } }" }, []],
]);
