import { testMissing } from "./missing-in.ts";

const EVERY_BINDING = `package p;
import java.util.List;
import static java.lang.Math.max;
class A<T> {
  enum E { X }
  record R(int size) { int twice() { return size * 2; } }
  List<T> items;
  @SuppressWarnings(value = "x")
  <U> int f(U u, E e, int... rest) {
    out: for (T item : this.items) { if (item instanceof R r) f(r, e); else break out; }
    try (var in = u) { items.forEach((a, b) -> max(a, b)); } catch (Exception x) { f(x, c -> c); }
    switch (e) { case X: return rest.length; }
    return new Thread() { public void run() { start(); } }.hashCode(String::valueOf);
  }
}
`;

testMissing([
  ["every form of binding", { "p/A.java": EVERY_BINDING }, []],
  [
    "the same package",
    { "src/test/java/p/A.java": "class A { B b; C c; }", "src/main/java/p/B.java": "class B {}" },
    ["C"],
  ],
  [
    "imports",
    {
      "src/p/A.java": "import q.B;\nimport q.C;\nclass A { int a = B.f() + B.g(); }",
      "src/q/B.java": "class B { static int f() {} }",
    },
    ["file q.C", "g"],
  ],
  ["a whole package", { "src/p/A.java": "import q.*;\nclass A { B b; C c; }", "src/q/B.java": "class B {}" }, ["C"]],
  ["own members", { "A.java": "class A { void f() { g(x, this.y); } }" }, ["g", "x", "y"]],
  [
    "inherited members",
    { "A.java": "class A extends Thread { void f() { start(MAX_PRIORITY, new Other()); } }" },
    ["Other"],
  ],
]);
