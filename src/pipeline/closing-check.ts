import type { Entry, History } from "../branches/history.ts";
import { isStandIn } from "../hunks/branch-hunks.ts";
import { type Finding, findProblems } from "../inspect/findings.ts";
import { readFoldMark } from "../messages/marks.ts";
import type { Prepared } from "./prepare.ts";

interface Verdict {
  /** The commits that it is about. */
  ids: string;
  findings: Promise<Finding[]>;
}

const idsOf = (history: History) => history.map(({ commit }) => commit.id).join();

/** "fixup! topic~3" means another commit once the branch has moved. */
const mayNameRef = ({ commit }: Entry) => /^\S+$/.test(readFoldMark(commit.subject)?.target ?? "");

/** What `check` says of the history that a run ends with. */
export class ClosingCheck {
  private readonly prepared: Prepared;
  private last: Verdict | undefined;
  private hasLookedAhead = false;

  constructor(prepared: Prepared) {
    this.prepared = prepared;
  }

  /** Most runs end with their first rehearsal, so that one is checked while git still carries it out. */
  lookAhead(readExpected: () => Promise<History>): void {
    if (this.hasLookedAhead) return;
    this.hasLookedAhead = true;
    readExpected()
      .then((history) => {
        const commits = history.filter(({ original }) => !isStandIn(original));
        return commits.some(mayNameRef) ? [] : this.findingsFor(commits, { isRewritten: true });
      })
      .catch(() => {
        // If it matters, the check proper fails in the same way.
        this.last = undefined;
      });
  }

  /** The journal knows a rewritten branch by its new commits only once it has moved. Until then it goes by its name. */
  findingsFor(history: History, { isRewritten } = { isRewritten: false }): Promise<Finding[]> {
    const { session, scratch, branch } = this.prepared;
    if (this.last?.ids === idsOf(history)) return this.last.findings;
    // With their old dates, as our own rewrite is no sign that their author polished them.
    const commits = history
      .filter(({ original }) => !branch.frozen.has(original.id))
      .map(({ commit, original }) => ({ ...commit, committedAt: original.committedAt }));
    const rewrittenBranches = isRewritten ? branch.tips.map(({ name }) => name) : [];
    const findings = findProblems(session.repo, scratch.git, { commits, upstream: branch.upstream, rewrittenBranches });
    this.last = { ids: idsOf(history), findings };
    return findings;
  }
}
