import { expect, test } from "vitest";
import { suggestRestyling } from "../../src/advice/offline/rewords.ts";
import { answersReview, isWip, toneAmong, toneOf, topicWords } from "../../src/messages/subject.ts";

const commitOf = (subject) => ({
  subject,
  message: subject,
  parents: ["parent"],
  raw: { message: Buffer.from(subject) },
});
const list = (text) => text.trim().split(/\s*[|\n]\s*/);

test.each([
  [
    "throwaway",
    `corrección de un error tipográfico | ajustes após a revisão do código | исправил опечатку после ревью
    виправлено помилку | Correction d'une faute de frappe | Tippfehler behoben | corretto un refuso | poprawki po review
    yazım hatası düzeltildi | perbaiki salah ketik | sửa lỗi chính tả | 修复错别字 | 根据评审意见修改 | 誤字を修正しました
    レビュー指摘対応 | 오타수정 | 리뷰 반영 | Fix typo — again | Tests korrigiert`,
  ],
  ["correction", "Tippfehler in der Summe behoben | 修复缓存的拼写错误 | 캐시 오타를 수정 | Fix café typo"],
  ["terse", "Sort keys | Handle nulls | Shorter timeout"],
  [
    "deliberate",
    `为缓存条目增加十分钟过期时间以避免返回过期价格 | 古い価格を返さないようにキャッシュに十分間の有効期限を追加する
    添加测试 | 缓存过期 | 테스트 추가 | Добавил тесты | Agregar pruebas | Test erstellt | Сохранять комментарии после перезапуска сервера
    Välimuisti vanhenee | Prijzen verlopen | Cache verloopt | เพิ่มแคช | कैश जोड़ें | إضافة ذاكرة | fix: λήξη τιμών`,
  ],
])("in any language, the tone is %s", (tone, subjects) => {
  expect(list(subjects).filter((subject) => toneOf(commitOf(subject)) !== tone)).toEqual([]);
});

test.each([
  ["fix typo for chip10", "fix typo for chip20"],
  ["fix typo for chip-a", "fix typo for chip-b"],
  ["Добавил кеш", "Добавил поиск"],
  ["添加缓存", "添加搜索"],
])("%s and %s are different things", (first, second) => {
  expect(toneAmong(commitOf(second), [commitOf(first)])).not.toBe("repeat");
  expect(toneAmong(commitOf(first), [commitOf(first)])).toBe("repeat");
  expect(topicWords(first)).not.toEqual(topicWords(second));
});

test("unfinished work is told from work on temporary things", () => {
  const marked = list(`WIP: add parser | [wip] | Add parser (WIP) | tmp | DO NOT MERGE | checkpoint 2 | parser: wip
    Draft: add parser | Add parser, do not merge | 作業中 | черновик | trabajo en progreso`);
  const others = list(`Wipe the cache | Remove tmp files | Do not merge adjacent spans | Checkpoint the log on close
    Add draft posts | Flag WIP subjects | wip.py: add a limit | Добавил черновики`);
  expect([...marked, ...others].filter(isWip)).toEqual(marked);
});

test("an answer to a review or a checker is told from work on them", () => {
  const answers =
    list(`Address review: rename the cache and bound its size | Box the error to appease clippy | cargo fmt
    Fix eslint warnings in the parser | PR feedback | Fix CI | правки кеша после ревью | 캐시 리뷰 반영`);
  const others = list("Add a review page | Fix the CI badge | Run clippy on Windows | Add eslint | Fix the parser");
  expect([...answers, ...others].filter((subject) => answersReview({ subject }))).toEqual(answers);
});

function restyle(subjects, habits) {
  const style = { subjects: ["port to Redis"], areas: ["core"], areaShare: 0, periodShare: 0, ...habits };
  const history = subjects.map((subject) => ({ commit: commitOf(subject), original: { id: subject } }));
  const { edits, skipped } = suggestRestyling(history, style);
  return { messages: edits.map(({ message }) => message.trim()), flagged: skipped.map(({ commit }) => commit) };
}

test("a rule restyles all subjects or none", () => {
  const lower = { lowerCaseShare: 1 };
  expect(restyle(["Add paging", "Reject zero", "Redis needs a port"], lower).messages).toEqual([
    "add paging",
    "reject zero",
  ]);
  expect(restyle(["Add paging.", "Memoize the pages"], lower).messages).toEqual(["Add paging"]);
  expect(restyle(["[core] Add paging", "[web] Add sorting"], { areaShare: 1 }).messages).toEqual([]);
});

test("an unfinished subject is flagged, not restyled", () => {
  expect(restyle(["WIP: add parser"], { capitalShare: 1 })).toEqual({ messages: [], flagged: ["WIP: add parser"] });
});

test.each([
  [["Add paging", "Add tests"], true],
  [["Add paging", "Add tests for paging"], false],
  [["Add paging", "Add tests\n\nThey cover the last page."], false],
  [["Add docs"], true],
  [["Add the second file"], false],
  [["Update src/pages.py"], true],
  [["Update README.md"], true],
  [["Update Node.js"], false],
  [["Update README.md for paging"], false],
  [["Regenerate the client", "Regenerate the client"], true],
  [["Add step 1", "Add step 2"], false],
])("the last of %j needs its author: %s", (messages, isFlagged) => {
  expect(restyle(messages, {}).flagged).toEqual(isFlagged ? [messages.at(-1)] : []);
});

test.each([
  [["Add paging"], []],
  [["Add paging", "Cleanup: drop a cast"], []],
  [["Add paging", "core: Drop a cast"], ["Cleanup: Use nil for an empty slice"]],
])("after a prefix, the capital follows upstream's prefixed subjects in %j", (subjects, expected) => {
  expect(restyle(["Cleanup: use nil for an empty slice"], { subjects, capitalShare: 0.95 }).messages).toEqual(expected);
});

test("a repository's first commit needs no topic", () => {
  const commit = { ...commitOf("Add files"), parents: [] };
  expect(suggestRestyling([{ commit, original: commit }], undefined).skipped).toEqual([]);
});
