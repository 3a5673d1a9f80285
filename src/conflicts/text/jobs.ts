// All the work on a conflict whose time can grow faster than its size. Each job takes and gives plain data, so that
// it can run on another thread and be cut short.
import { type Conflict, findFault, proposeMerges, resolveHunks } from "../tree/resolve.ts";
import { abridge } from "./abridge.ts";

const JOBS = { resolveHunks, proposeMerges, findFault };

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
type JobValue<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type JobResult<Name extends JobName> = { kind: "done"; value: JobValue<Name> } | { kind: "too-costly" };
/** The part of an input that is costly to read, and so is read only for a job that will run. */
export type RestOfInput<Name extends JobName> = () => Promise<Partial<JobInput<Name>>>;
export type JobRunner = <Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  readRest?: RestOfInput<Name>,
) => Promise<JobResult<Name>>;

/** A job with as little to read as will give the same result. */
interface Narrowed<Name extends JobName> {
  input: JobInput<Name>;
  conflict: Conflict;
  /** Gives the value for the whole file. */
  widen?: (value: JobValue<Name>) => JobValue<Name>;
}

const NARROWERS: { [Name in JobName]: (input: JobInput<Name>) => Narrowed<Name> } = {
  resolveHunks(input) {
    const abridged = abridge(input);
    if (!abridged) return { input, conflict: input };
    const { conflict, restore } = abridged;
    return {
      input: { ...input, ...conflict },
      conflict,
      widen(value) {
        const pieces = value && restore(value.pieces);
        return pieces && { ...value, pieces };
      },
    };
  },
  proposeMerges(input) {
    const { conflict } = abridge(input.conflict) ?? input;
    return { input: { ...input, conflict }, conflict };
  },
  findFault(input) {
    const { conflict, merged } = abridge(input.conflict, input.merged) ?? input;
    return { input: { ...input, conflict, merged }, conflict };
  },
};

export function narrow<Name extends JobName>(name: Name, input: JobInput<Name>): Narrowed<Name> {
  return NARROWERS[name](input);
}

/** Runs a job on this thread, for as long as it takes. */
export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  readRest?: RestOfInput<Name>,
): Promise<JobResult<Name>> {
  const whole = { ...input, ...(await readRest?.()) };
  const jobs: { [Each in JobName]: (input: JobInput<Each>) => Promise<unknown> } = JOBS;
  try {
    return { kind: "done", value: (await jobs[name](whole)) as JobValue<Name> };
  } catch (error) {
    // Nested too deeply for the stack, or grown too long for a string.
    if (error instanceof RangeError) return { kind: "too-costly" };
    throw error;
  }
}
