import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { Socket } from "node:net";
import { resolve } from "node:path";
import { platform } from "node:process";
import { createInterface } from "node:readline";

import { Code } from "@connectrpc/connect";

import { checkedObject, refuseOthers } from "./checks.js";
import { HammockError, invalidArgument, show } from "./errors.js";

/** How to start a private server. */
export interface LocalOptions {
  /** The path of the `hammock` program. By default it is found on the PATH. */
  binary?: string;
  /** The networks to hold: for each name, a file that `hammock prepare` wrote. */
  networks?: Readonly<Record<string, string>>;
}

/** How long the server gets to start, and to end. It needs a fraction of a second. */
const startMs = 60_000;
const stopMs = 5_000;
/** How much of its standard error an error repeats. */
const longestLog = 2_000;

/** `hammock serve --private`, as a child of this process. It ends by itself when this process does. */
export class LocalServer {
  readonly #child: ChildProcessWithoutNullStreams;
  #log = "";

  constructor({ binary = "hammock", networks = {}, ...others }: LocalOptions) {
    refuseOthers(others, "");
    if (typeof binary !== "string" || binary === "")
      throw invalidArgument("binary", "it must be the path of a program");
    // In a session of its own, no signal to our group reaches it. On Windows it would get a window.
    this.#child = spawn(binary, ["serve", "--private", ...networkFlags(networks)], { detached: platform !== "win32" });
  }

  /** Waits until the server is ready, and tells how to call it. */
  async ready(): Promise<{ address: string; token?: string }> {
    const child = this.#child;
    try {
      await once(child, "spawn");
    } catch (cause) {
      const advice = "put hammock on the PATH, or give Client.local({ binary })";
      throw new HammockError(Code.Unavailable, `cannot run ${child.spawnfile}: ${advice}`, { cause });
    }
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.#log = (this.#log + text).slice(0, longestLog);
    });
    const closed = once(child, "close");
    const lines = createInterface({ input: child.stdout, signal: AbortSignal.timeout(startMs) });
    const first = await lines[Symbol.asyncIterator]().next();
    lines.close();
    const invitation = first.done ? undefined : parseInvitation(first.value);
    if (invitation === undefined) {
      this.stop();
      await closed;
      throw this.#failure("did not start; it may be too old, or another program");
    }
    // An idle server must not keep this process alive.
    child.unref();
    for (const pipe of child.stdio) if (pipe instanceof Socket) pipe.unref();
    return invitation;
  }

  /** Says why the server is not running, if it is not. */
  ended(): HammockError | undefined {
    const isRunning = this.#child.exitCode === null && this.#child.signalCode === null;
    return isRunning ? undefined : this.#failure("has ended, so make a new client");
  }

  stop(): void {
    if (this.#child.killed) return; // a second signal would end it before it has removed its socket
    this.#child.stdin.destroy();
    this.#child.stdout.destroy();
    this.#child.kill("SIGTERM");
    setTimeout(() => {
      this.#child.kill("SIGKILL");
      this.#child.stderr.destroy();
    }, stopMs).unref();
  }

  #failure(what: string): HammockError {
    const { spawnfile, exitCode, signalCode } = this.#child;
    const message = `${spawnfile} serve --private ${what} (${signalCode ?? `exit code ${String(exitCode)}`})`;
    const said = this.#log.trim();
    return new HammockError(Code.Unavailable, said ? `${message}: ${said}` : message);
  }
}

function networkFlags(networks: Readonly<Record<string, string>>): string[] {
  if (Symbol.iterator in checkedObject(networks, "networks")) throw invalidArgument("networks", "give a plain object");
  return Object.entries(networks).map(([name, file]) => {
    if (!/^[^=]+$/.test(name))
      throw invalidArgument("networks", `${show(name)} is no name: it must be text with no '='`);
    if (typeof file !== "string" || !existsSync(file)) throw invalidArgument("networks", `${show(file)} is no file`);
    return `--network=${name}=${resolve(file)}`;
  });
}

function parseInvitation(line: string): { address: string; token?: string } | undefined {
  try {
    const { address, token } = JSON.parse(line) as Record<string, unknown>;
    return typeof address === "string" ? { address, token: typeof token === "string" ? token : undefined } : undefined;
  } catch {
    return undefined;
  }
}
