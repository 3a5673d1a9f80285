import { execFile, spawn } from "node:child_process";
import { Agent } from "node:http";
import { Duplex } from "node:stream";
import { promisify } from "node:util";
import type Docker from "dockerode";
import { childEnvironment } from "../runtime/child-environment.ts";
import { errorCode, errorText, Failure } from "../runtime/failure.ts";
import { interruptSignal } from "../runtime/interrupt.ts";

async function askClient(...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)("docker", args, { env: childEnvironment(), signal: interruptSignal() });
  return stdout.trim();
}

/** Podman's client has no contexts, but knows where its service listens. */
function podmanAddress(): Promise<string> {
  return askClient("info", "--format", "{{.Host.RemoteSocket.Path}}").catch(() => "");
}

/** Empty when there is no client to ask, as in the launcher's container. */
async function contextAddress(): Promise<string> {
  try {
    return (await askClient("context", "inspect", "--format", "{{.Endpoints.docker.Host}}")) || (await podmanAddress());
  } catch (error) {
    if (errorCode(error) === "ENOENT") return "";
    const address = await podmanAddress();
    interruptSignal().throwIfAborted();
    if (address) return address;
    // The default socket may be another engine than the one that the user means.
    throw new Failure("Docker's current context cannot be read.", "Check `docker context ls` and DOCKER_CONTEXT.", {
      output: errorText(error),
    });
  }
}

/** Makes each connection through Docker's own client, which has the context's certificates and SSH settings. */
class ClientAgent extends Agent {
  override createConnection(): Duplex {
    const client = spawn("docker", ["system", "dial-stdio"], { env: childEnvironment() });
    const connection = new Duplex({
      read: () => client.stdout.resume(),
      write: (piece, _encoding, done) => client.stdin.write(piece, () => done()),
      final: (done) => client.stdin.end(() => done()),
      destroy(error, done) {
        client.kill();
        done(error);
      },
    });
    let complaint = "";
    client.stderr.on("data", (piece) => {
      complaint += piece;
    });
    client.stdout.on("data", (piece) => connection.push(piece) || client.stdout.pause());
    // A write fails because the client has gone, and its own last words say more.
    client.stdin.on("error", () => {});
    client.on("error", (error) => connection.destroy(error));
    client.on("close", (code) => (code ? connection.destroy(new Error(complaint.trim())) : connection.push(null)));
    return connection;
  }
}

/** How to reach the engine that `docker` would use. dockerode reads DOCKER_HOST by itself, but knows no contexts. */
export async function findEngine(): Promise<Docker.DockerOptions & { agent?: Agent }> {
  if (process.env.DOCKER_HOST) return {};
  const address = await contextAddress();
  if (address === "") return {};
  const [, socketPath] = /^(?:unix:\/\/|npipe:\/\/|(?=\/))(.+)/s.exec(address) ?? [];
  return socketPath ? { socketPath } : { protocol: "http", host: "localhost", agent: new ClientAgent() };
}
