import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../src/rewrite/solver.ts";

/** A hunk is [its own place, where it is wanted]. "a>b" says that a needs b, and "a>>b" that b may come along. */
function solved(hunks, needs) {
  const boundsOf = (name) => {
    const [own, wanted = own] = hunks[name];
    return { earliest: Math.min(own, wanted), wanted, latest: Math.max(own, wanted) };
  };
  const dependencies = needs.map((text) => ({
    hunk: text.split(">")[0],
    need: text.split(">").at(-1),
    pulls: text.includes(">>"),
  }));
  return solve(Object.keys(hunks), boundsOf, dependencies);
}

test.each([
  ["goes earlier", { a: [3, 0] }, [], { a: 0 }],
  ["goes later", { a: [0, 3] }, [], { a: 3 }],
  ["is held back by what it needs", { a: [3, 0], b: [1] }, ["a>b"], { a: 1, b: 1 }],
  ["follows a need that moves too", { a: [3, 0], b: [2, 1] }, ["a>b"], { a: 1, b: 1 }],
  ["brings a need along if it may", { a: [3, 0], b: [3] }, ["a>>b"], { a: 0, b: 0 }],
  ["brings it no further than it goes itself", { a: [3, 0], b: [3], c: [2] }, ["a>>b", "a>c"], { a: 2, b: 2, c: 2 }],
  ["is held back by the needs of what it brings", { a: [3, 0], b: [3], c: [1] }, ["a>>b", "b>c"], { a: 1, b: 1, c: 1 }],
  ["leaves a need that is early enough", { a: [3, 2], b: [3, 1] }, ["a>>b"], { a: 2, b: 1 }],
  ["goes no later than what needs it", { a: [0, 3], b: [2] }, ["b>a"], { a: 2, b: 2 }],
  ["goes later together with what needs it", { a: [0, 3], b: [2, 3] }, ["b>a"], { a: 3, b: 3 }],
  ["stays with its other half", { a: [3, 0], b: [3, 2] }, ["a>b", "b>a"], { a: 2, b: 2 }],
  ["takes its other half along", { a: [3, 0], b: [3, 2] }, ["a>>b", "b>>a"], { a: 0, b: 0 }],
])("a hunk %s", (_, hunks, needs, places) => {
  const solution = solved(hunks, needs);
  expect([Object.fromEntries(solution.places), solution.conflicts]).toEqual([places, []]);
});

test("it says what held a hunk back, and what pulled one along", () => {
  const { heldBy, pulledBy } = solved({ a: [3, 0], b: [3], c: [1] }, ["a>>b", "a>c"]);
  expect([[...heldBy], [...pulledBy]]).toMatchObject([[["a", { need: "c" }]], [["b", { hunk: "a" }]]]);
});

test("an order of commits that the lines do not allow names the two hunks", () => {
  expect(solved({ a: [0], b: [1] }, ["a>b"]).conflicts).toMatchObject([{ hunk: "a", need: "b" }]);
});

test("whatever is wished, dependencies that held before still hold, and nothing moves without a cause", () => {
  const place = fc.nat(5);
  const edge = fc.tuple(fc.nat(7), fc.nat(7), fc.constantFrom(">", ">>"));
  fc.assert(
    fc.property(fc.array(fc.tuple(place, place), { minLength: 8, maxLength: 8 }), fc.array(edge), (hunks, edges) => {
      const held = edges.filter(([hunk, need]) => hunks[need][0] <= hunks[hunk][0]);
      const { places, conflicts, heldBy, pulledBy } = solved(
        hunks,
        held.map(([hunk, need, sign]) => hunk + sign + need),
      );
      expect(conflicts).toEqual([]);
      for (const [hunk, need] of held) expect(places.get(`${need}`)).toBeLessThanOrEqual(places.get(`${hunk}`));
      for (const [hunk, at] of places) {
        const cause = heldBy.get(hunk)?.need ?? pulledBy.get(hunk)?.hunk;
        expect(at).toBe(cause === undefined ? hunks[hunk][1] : places.get(cause));
      }
    }),
    { numRuns: 2000, seed: 1 },
  );
});
