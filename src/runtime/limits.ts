const MB = 1024 * 1024;

/** Bounds well above real use. Past them a run refuses at once instead of running out of time or memory. */
export const LIMITS = {
  commitsInRange: 5000,
  diffBytes: 1024 * MB,
  replyBytes: 4 * MB,
  planBytes: 16 * MB,
  /** The entries of a plan, and the commits and hunks that they list. */
  planItems: 200_000,
  /** A longer subject is pasted data, and is not read as language. */
  subjectCharacters: 1000,
  /** A larger conflicted file is left to the user. */
  conflictFileBytes: 4 * MB,
  /** Processor time for the rules and checks on one conflicted file. What they have not settled by then is the user's. */
  conflictFileSeconds: 3,
  /** Processor time for one parse, which a grammar can spend on recovering from errors. The file is then plain text. */
  parseSeconds: 3,
  yamlDepth: 200,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB)} MB`;
}

/** Processor time, so that a busy machine gives the same results as a quiet one. */
export function secondsUsed(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
