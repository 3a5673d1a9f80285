export interface Fixup {
  commit: string;
  into: string;
  reason: string;
}

export interface Reword {
  commit: string;
  message: string;
  reason: string;
}

/** A commit that was left as it is, and why. */
export interface Skip {
  commit: string;
  reason: string;
}

/** Plain data, whoever wrote it. Every id is that of an original commit. */
export interface Plan {
  fixups: Fixup[];
  rewords: Reword[];
}

/** Replaces each target that is itself folded with the commit that both end up in. */
export function withFinalTargets(fixups: readonly Fixup[]): Fixup[] {
  const targets = new Map(fixups.map(({ commit, into }) => [commit, into]));
  return fixups.map((fixup) => {
    let into = fixup.into;
    for (let next = targets.get(into); next !== undefined; next = targets.get(into)) into = next;
    return { ...fixup, into };
  });
}
