import { testMissing } from "./missing-in.ts";

const EVERY_BINDING = `package p
import (y "gopkg.in/yaml.v3"; _ "embed"; "k8s.io/api/core/v1"; "net/url")
type L[T any] struct { next *L[T]; run func(n int) }
const (A, B = iota, 1)
func (l *L[T]) M(url *url.URL, rest ...T) (err error) {
	a, err := y.F(l.next, url, rest, v1.Pod{})
	for i, v := range a { _ = map[int]T{i: v} }
	switch t := a.(type) { case int: _ = t }
	select { case m, ok := <-a: _, _ = m, ok }
	if c := (L[T]{next: nil}); c.run != nil { goto end }
end:
	return func(z int) error { return l.M(z, A, B) }(1)
}
`;
const MODULE = { "go.mod": "module x.io/m\n" };

testMissing([
  ["every form of binding", { "a.go": EVERY_BINDING }, []],
  [
    "the package's other files",
    {
      "a.go": "package p\nvar v = f(g, h)",
      "b.go": "package p\nvar (\n f = 1\n)",
      "b_test.go": "package p\nvar g = 1",
    },
    ["g", "h"],
  ],
  ["another file's import", { "a.go": "package p\nvar v = os.Args", "b.go": 'package p\nimport "os"' }, ["os"]],
  ["what is unused", { "a.go": 'package p\nimport "os"\nfunc f(p int) {\n x := 1\n}' }, ["unused os", "unused x"]],
  [
    "the module's packages",
    {
      "a.go": 'package p\nimport ("x.io/m/b"; "x.io/m/c")\nvar v b.T = b.F(c.G)',
      "b/b.go": "package b\nfunc F() {}",
      ...MODULE,
    },
    ["file x.io/m/c", "T"],
  ],
  [
    "fields and methods",
    {
      "a.go": "package p\nfunc f(t *T) { t.m(t.x, t.y, T{z: 1}) }",
      "b.go": "package p\ntype T struct { x int }\nfunc (T) m() {}",
    },
    ["z", "y"],
  ],
  ["an embedded type", { "a.go": "package p\ntype T struct { error }\nfunc (t T) f() { t.Error() }" }, []],
]);
