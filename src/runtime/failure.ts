export type FailureKind = "failed" | "refused" | "unverified" | "interrupted";

interface FailureDetails {
  kind?: FailureKind;
  /** What another program printed, shown below the message. */
  output?: string;
  /** Extra fields for the JSON error object. */
  data?: object;
}

/** An error meant for the user: one sentence on what happened, and a next step. */
export class Failure extends Error {
  readonly kind: FailureKind;
  readonly hint: string;
  readonly output: string;
  readonly data: object;

  constructor(message: string, hint: string, { kind = "failed", output = "", data = {} }: FailureDetails = {}) {
    super(message);
    this.kind = kind;
    this.hint = hint;
    this.output = output;
    this.data = data;
  }

  /** The same failure, with a word on the state it leaves things in. */
  withAftermath(aftermath: string, data: object = {}): Failure {
    return new Failure(this.message, `${this.hint} ${aftermath}`, {
      // A refusal or a failed check promises that nothing has changed, which no longer holds.
      kind: this.kind === "interrupted" ? this.kind : "failed",
      output: this.output,
      data: { ...this.data, ...data },
    });
  }
}

/** Bad usage, or a reason not to start. Nothing has changed. */
export function refusal(message: string, hint: string, details: Omit<FailureDetails, "kind"> = {}): Failure {
  return new Failure(message, hint, { ...details, kind: "refused" });
}

export function interruption(): Failure {
  return new Failure("Interrupted.", "Nothing was lost. Run the command again when you are ready.", {
    kind: "interrupted",
  });
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function errorText(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  switch (errorCode(error)) {
    case "ABORT_ERR":
      return interruption();
    case "ENOSPC":
    case "EDQUOT":
    case "EFBIG":
      return new Failure(`The disk is full (${errorText(error)}).`, "Free some space, then run the command again.");
    case "EACCES":
    case "EPERM":
    case "EROFS":
      return new Failure(`A file is off limits (${errorText(error)}).`, "Check its owner and permissions.");
    default:
      return new Failure(`Unexpected error: ${errorText(error)}`, "Run again with --verbose, and report it as a bug.");
  }
}

/** For a value that the code around it guarantees. */
export function required<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Error(`${what} is missing`);
  return value;
}
