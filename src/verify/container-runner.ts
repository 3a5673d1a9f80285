import { availableParallelism } from "node:os";
import { posix } from "node:path";
import { Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import type Docker from "dockerode";
import type { Git } from "../git/git.ts";
import type { Repository } from "../git/repository.ts";
import { listSubmodules } from "../git/submodules.ts";
import { errorText, Failure } from "../runtime/failure.ts";
import { interruptSignal } from "../runtime/interrupt.ts";
import type { Reporter } from "../runtime/reporter.ts";
import { isLeftover } from "../store/owner.ts";
import { findEngine } from "./docker-engine.ts";
import { OutputTail, type Runner, type RunResult } from "./runner.ts";

const LABEL = "ai-rebase.repository";
const WORK_DIR = "work";

export interface ContainerJob {
  repo: Repository;
  git: Git;
  image: string;
  command: string;
  network: string | undefined;
  timeoutSeconds: number;
  /** Marks this run's containers. */
  tag: string;
}

function dockerFailure(message: string, hint: string): (error: unknown) => never {
  return (error) => {
    interruptSignal().throwIfAborted();
    throw error instanceof Failure ? error : new Failure(message, hint, { output: errorText(error) });
  };
}

async function pull(docker: Docker, image: string, reporter: Reporter): Promise<void> {
  await reporter.during(`Pulling ${image}`, async (relabel) => {
    const stream = await docker.pull(image, { abortSignal: interruptSignal() });
    await new Promise((resolve, reject) => {
      docker.modem.followProgress(
        stream,
        (error, events: { error?: string }[]) => {
          const fault = error ?? events.find((event) => event.error)?.error;
          return fault ? reject(fault) : resolve(undefined);
        },
        ({ status = "", progress = "" }: { status?: string; progress?: string }) =>
          relabel(`Pulling ${image}: ${status} ${progress.replace(/^\[.*\] */, "")}`),
      );
    });
  });
}

async function runContainer(docker: Docker, job: ContainerJob, commit: string): Promise<RunResult> {
  const container = await docker.createContainer({
    Image: job.image,
    Entrypoint: ["sh", "-c"],
    Cmd: [job.command],
    WorkingDir: `/${WORK_DIR}`,
    Labels: { [LABEL]: job.tag },
    HostConfig: { NetworkMode: job.network },
  });
  const deadline = AbortSignal.timeout(job.timeoutSeconds * 1000);
  const tail = new OutputTail();
  try {
    // An archive, not a mount, so that a remote engine works too. No umask, as the image's user may not be root.
    const abortSignal = AbortSignal.any([deadline, interruptSignal()]);
    const parts = [{ path: "", id: commit, clone: job.git }, ...(await listSubmodules(job.repo, job.git, commit))];
    for (const { path, id, clone } of parts) {
      const archive = clone?.stream(["archive", `--prefix=${posix.join(WORK_DIR, path)}/`, id], {
        config: ["tar.umask=0"],
      });
      if (archive) await container.putArchive(Readable.from(archive), { path: "/", abortSignal });
    }
    const output = await container.attach({ stream: true, stdout: true, stderr: true });
    const sink = new Writable({
      write(piece: Buffer, _encoding, done) {
        tail.add(piece);
        done();
      },
    });
    docker.modem.demuxStream(output, sink, sink);
    const drained = finished(output).catch(() => {});
    await container.start();
    const { StatusCode }: { StatusCode: number } = await container.wait({ abortSignal });
    await drained;
    return { passed: StatusCode === 0, output: tail.toString(), timedOut: false };
  } catch (error) {
    if (deadline.aborted) return { passed: false, output: tail.toString(), timedOut: true };
    throw error;
  } finally {
    await container.remove({ force: true, v: true });
  }
}

/** Runs the command in throwaway containers, which get the commit's files and nothing else: no keys, no mounts. */
export async function containerRunner(job: ContainerJob, reporter: Reporter): Promise<Runner> {
  const docker = new (await import("dockerode")).default(await findEngine());
  const labelled = await docker
    .listContainers({ all: true, filters: { label: [LABEL] }, abortSignal: interruptSignal() })
    .catch(
      dockerFailure(
        "No Docker engine answers.",
        "Start one, check `docker context ls` and DOCKER_HOST, or leave out --verify-image.",
      ),
    );
  const leftovers = labelled.filter(({ Labels, Created }) => isLeftover(job.tag, Labels[LABEL] ?? "", Created * 1000));
  await Promise.all(leftovers.map(({ Id }) => docker.getContainer(Id).remove({ force: true, v: true })));
  const inspect = () => docker.getImage(job.image).inspect();
  const { Id } = await inspect()
    .catch(() => pull(docker, job.image, reporter).then(inspect))
    .catch(dockerFailure(`The image ${job.image} could not be pulled.`, "Check its name, or `docker pull` it first."));
  return {
    parallelism: Math.min(4, Math.max(2, availableParallelism())),
    environmentId: Id,
    run: (commit) =>
      runContainer(docker, job, commit).catch(
        dockerFailure(`A container of ${job.image} could not be run.`, "Check that the image has `sh`."),
      ),
  };
}
