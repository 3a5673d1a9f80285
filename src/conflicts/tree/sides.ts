export const SIDES = ["onto", "replayed"] as const;

export type Side = (typeof SIDES)[number];
export type SideName = Side | "ancestor";
export type Three<T> = Record<SideName, T>;

export function mapVersions<A, B>(versions: Three<A>, change: (each: A, version: SideName) => B): Three<B> {
  const { ancestor, onto, replayed } = versions;
  return { ancestor: change(ancestor, "ancestor"), onto: change(onto, "onto"), replayed: change(replayed, "replayed") };
}

/** The value of whichever side changed it. If both did, that of the side being built on. */
export function changedOne<T>(ancestor: T | undefined, onto: T, replayed: T): T {
  return onto === ancestor ? replayed : onto;
}

export const VERSIONS = ["ancestor", ...SIDES] as const;
