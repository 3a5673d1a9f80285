import { testMissing } from "./missing-in.ts";

const EVERY_BINDING = `#include <stdio.h>
#define TWICE(x) ((x) * 2)
#ifdef FEATURE
typedef struct node { struct other *next; int (*visit)(int depth); } node_t;
#endif
enum { A, B = A };
static int table[B], *last;
static char *f(node_t *n, int sizes[]) {
  for (int i = 0; i < TWICE(B); i++) n->visit(sizes[i] + table[*last]);
  goto end;
end:
  return f(n->next, NULL);
}
`;

testMissing([
  ["every form of binding", { "a.c": EVERY_BINDING }, []],
  [
    "headers, and theirs",
    {
      "src/a.c": '#include "a.h"\nint f(T *t) { return g(t->x, t->y) + k(); }',
      "src/a.h": "#include <b.h>\nint g();",
      "include/b.h": "typedef struct { int x; } T;",
    },
    ["y", "k"],
  ],
  ["an absent header", { "a.c": '#include "a.h"\n#include <stdio.h>' }, ["file a.h"]],
  ["line patterns, for another language", { "a.rb": "def f(x)\n  f(g(x.h(1))) # Note\nend" }, ["g"]],
  ["no language", { "a.txt": "g(x)" }, []],
]);
