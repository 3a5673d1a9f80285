import { testMissing } from "./missing-in.ts";

const EVERY_BINDING = `use std::{fmt::{self, Display}, io as i};
#[derive(Clone)]
struct S<'a, T: Display = u8, const N: usize = 1> { t: &'a [T; N] }
enum E { A(u8), B { x: u8 } }
impl<T> S<T> where T: Iterator<Item = u8> {
    fn f(&self, (a, mut b): (u8, u8)) -> fmt::Result {
        let c = |d, e: u8| d + e + a + b;
        if let Some(E::B { x }) = c(self.t) { self.f(x); }
        'l: for g in i::stdin() { match g { h @ E::A(j) if j > 0 => drop(h), None => break 'l } }
        println!("{}", a.pow(2));
        Self::f(S { t: c })
    }
}
made! { static MADE: u8 = 1; }
mod tests { use super::*; fn t() -> E { MADE } }
`;

testMissing([
  ["every form of binding", { "src/lib.rs": EVERY_BINDING }, []],
  [
    "constants, types and calls",
    { "src/lib.rs": "fn f(a: T) { assert!(g(a)); HashMap::new(MAX); }" },
    ["T", "g", "HashMap", "MAX"],
  ],
  [
    "modules",
    { "src/lib.rs": 'mod a; mod b;\n#[path = "x.rs"]\nmod c;\nfn f() { a::g() }', "src/a/mod.rs": "" },
    ["file mod b", "g"],
  ],
  [
    "paths from the crate",
    {
      "src/a.rs": "use crate::b::{X, Y};\nuse super::c::Z;",
      "src/lib.rs": "mod a; mod b;",
      "src/b.rs": "pub struct X;",
    },
    ["Y", "c"],
  ],
  ["a glob", { "src/a.rs": "use super::*;\nfn f(x: X, y: Y) {}", "src/lib.rs": "mod a; use other::X;" }, ["Y"]],
  ["an own field", { "src/lib.rs": "struct S { a: u8 }\nimpl S { fn f(&self) { self.a + self.b; } }" }, ["b"]],
]);
