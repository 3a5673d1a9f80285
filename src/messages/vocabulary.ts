/** Crude on purpose: it only has to make "fixes", "fixed" and "fixing" meet. */
export function stem(word: string): string {
  return word
    .replace(/(?<=.{3})(ing|ed|es|s)$/, "")
    .replace(/(?<=.{3})[eiy]$/, "")
    .replace(/(?<=.{2})(.)\1$/, "$1");
}

function stems(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/).map(stem));
}

/** Words that say something was wrong or unfinished. */
export const CORRECTION_WORDS = stems(`
  fix fixup bugfix hotfix quickfix correct correction repair unbreak amend amendment squash
  oops ops whoops woops doh derp ugh argh sigh sorry mistake accidental accidentally wrong broken bad stupid silly
  typo spelling misspelling grammar nit nitpick forgot forgotten missed missing leftover stray unused
  lint linter delint appease satisfy placate pacify silence happy tweak touchup followup
  fmt format reformat rustfmt gofmt gofumpt clippy prettier eslint flake8 pylint mypy pep8 ruff rubocop shellcheck
  black isort clang golint ocamlformat autofix autoformat
`);

/** Words of a reply to a review. */
export const REVIEW_WORDS = stems(`
  review reviewer feedback comment suggestion suggested remark requested discussed discussion finding concern pr cr mr
`);

/** Work and places so general that they name no change. */
export const CHORE_WORDS = stems(`
  wip tmp temp todo draft progress checkpoint snapshot save commit stuff misc miscellaneous thing work asdf foo blah
  update change edit adjust adjustment modify modification improve improvement polish clean cleanup tidy rework revise
  refine simplify finish finalize continue done try retry attempt trigger rerun run apply address resolve respond
  response handle incorporate implement add remove delete drop revert undo make use get go let see check follow touch
  test testing spec ci build compile compilation compiler pipeline travis precommit pre hook green red pass fail failure
  error warning bug issue problem case edge regression flaky debug log logging print output conflict merge rebase
  style styling whitespace space indent indentation newline trailing blank wording naming rename import type
  code file line doc documentation refactor cargo npm auto round part piece bit one two
`);

export const FILLER_WORDS = stems(`
  a an the this that these those it its my our your i we me some any all few couple several various other another
  more even still again also just now too very really actually hopefully maybe finally final last latest previous prior
  earlier above first second next new old small minor tiny little quick slight further extra additional remaining
  unnecessary unneeded better proper properly for from to of in on at by with per as after before and or but up out
  off back is are was be been do did does not no should will so please ok okay yet according based around hmm meh
`);
