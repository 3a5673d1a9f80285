import { expect, test } from "vitest";
import { answersReview, isWip, toneAmong } from "../../src/messages/subject.ts";

const commit = (subject) => ({ subject, message: `${subject}\n` });

test.each(["a", " ", "1", "漢"])("a subject with a very long run of %j is judged by its marks alone", (character) => {
  const data = `${character.repeat(200_000)}~`;
  expect(toneAmong(commit(`Add ${data}`), [commit(`Add ${data}x`)])).toBe("deliberate");
  expect(toneAmong(commit(`fixup! Add ${data}`), [])).toBe("throwaway");
  expect([isWip(`Add ${data}`), isWip(`WIP: ${data}`)]).toEqual([false, true]);
  expect(answersReview(commit(`Add ${data}`))).toBe(false);
});
