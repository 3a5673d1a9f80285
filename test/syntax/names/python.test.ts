import { testMissing } from "./missing-in.ts";

const EVERY_BINDING = `import os.path, sys as system
from typing import Any
a, (b, *c) = d = 1, (2, 3)
def f[T](p, q: T, r=a, *s: int, t: Any = b, **u) -> T:
    global g
    g = [v for v in s if (w := v)]
    with open(p) as x, open(q) as (y, z):
        for i, j in u: print(x, y, z, i, j, w, end=t)
    try: pass
    except OSError as e: print(e, f"{r!r}", __name__, __file__.upper())
    match p:
        case K(size=m, other=[n, *o]) | {"k": m} as whole: print(m, n, o, whole)
    return lambda k, l=1: (k, l, os.path, system, c, d)
class K:
    size = 1
    double = size * 2
type Pair[V] = tuple[V, V]
print(g, Pair)
`;

testMissing([
  ["every form of binding", { "a.py": EVERY_BINDING }, []],
  ["a forgotten import", { "a.py": "print(json.dumps(f'{x}'))" }, ["json", "x"]],
  ["another function's local", { "a.py": "def f():\n  x = 1\ndef g():\n  return x" }, ["x"]],
  ["a class's name in its method", { "a.py": "class A:\n  x = 1\n  def f(self): return x" }, ["x"]],
  ["a feature's name", { "a.py": "from __future__ import annotations\nprint(annotations)" }, ["annotations"]],
  ["an absent sibling", { "bin/a.py": "import helper" }, ["file helper"]],
  ["a sibling", { "bin/a.py": "import helper\nhelper.f(helper.g)", "bin/helper.py": "f = 1" }, ["g"]],
  ["a relative import", { "p/a.py": "from .b import x, y\nfrom .c import z", "p/b.py": "x = 1" }, ["y", "file .c"]],
  ["a submodule", { "p/a.py": "from . import b, c\nb.x", "p/__init__.py": "", "p/b.py": "" }, ["c", "x"]],
  [
    "a src layout, through a star",
    { "tests/a.py": "from p import x, y", "src/p/__init__.py": "from .b import *", "src/p/b.py": "x = 1" },
    ["y"],
  ],
  [
    "a package that imports its module",
    { "a.py": "from p import b", "p/__init__.py": "from . import b", "p/b.py": "" },
    [],
  ],
  ["stars in a circle", { "a.py": "from b import *\nx, y", "b.py": "from a import *\nx = 1" }, ["y"]],
  ["an optional import", { "a.py": "try:\n  from .b import x\nexcept ImportError:\n  x = None" }, []],
  ["a name that is tried", { "a.py": "try:\n  y = x\nexcept NameError:\n  pass\ny" }, []],
  ["an own method", { "a.py": "class A:\n  def f(self):\n    self.h = 1\n    self.f(self.g(), self.h())" }, ["g"]],
  ["an inherited method", { "a.py": "class A(dict):\n  def f(self): self.g()" }, []],
]);
