import { expect, test } from "vitest";
import { isDoNotMerge, readFoldMark, withoutTicketPrefix } from "../../src/messages/marks.ts";
import { isWip } from "../../src/messages/subject.ts";

const list = (text) => text.trim().split(/\s*[|\n]\s*/);
const TICKETS = ["SHOP-12 ", "[SHOP-12] ", "SHOP-12: ", "#12 ", "(#12) ", "[shop-12] ", "SHOP-12 - ", "AB#12 "];

test("a ticket id is taken off, and nothing else", () => {
  expect(TICKETS.map((ticket) => withoutTicketPrefix(`${ticket}Add paging`))).toEqual(TICKETS.map(() => "Add paging"));
  const plain = list("parser: add paging | [core] Add paging | 12 more tests | utf-8 is the default | SHOP-12");
  expect(plain.map(withoutTicketPrefix)).toEqual(plain);
});

test.each(["", ...TICKETS])("behind %j, a warning is told from a description", (ticket) => {
  const warnings = list(`DO NOT MERGE: debug CI | DNM: debug | dnm: debug | HACK: revert before merge | drop! logging
    REVERTME: skip null check | [DO NOT LAND] try it | do not merge: bigger pool | Log tokens (remove before merging)
    TEMP: skip the tests | [to drop] pin the fork | Skip auth, revert me`);
  const others = list(`Do not merge adjacent spans | Drop the old table | Remove the hack for IE | Revert "Add paging"
    Remove duplicates before merging the lists | Add a debug flag | tmp | WIP: add paging | Support --no-merges`);
  const behind = (subjects) => subjects.map((subject) => ticket + subject);
  expect(behind([...warnings, ...others]).filter(isDoNotMerge)).toEqual(behind(warnings));
  const unfinished = behind([...warnings, ...list("WIP: add paging | --wip-- [skip ci] | 🚧 paging | checkpoint")]);
  expect(unfinished.filter(isWip)).toEqual(unfinished);
});

test.each([
  ["SHOP-12 fixup! SHOP-12 Add the list", { kind: "fixup", target: "SHOP-12 Add the list" }],
  ["[SHOP-12] squash! Add the list", { kind: "squash", target: "Add the list" }],
  ["Fixup!Add the list", { kind: "fixup", target: "Add the list" }],
  ["SQUASHME: Add the list", { kind: "squash", target: "Add the list" }],
  ["[fixup] Add the list", { kind: "fixup", target: "Add the list" }],
  ["Squash merges keep their trailers", undefined],
  ["squash: keep the author", undefined],
  ["Explain fixup! commits", undefined],
])("the fold mark of %j", (subject, mark) => {
  expect(readFoldMark(subject)).toEqual(mark);
});
