// What every call has: a deadline, a cancel, and errors that are HammockErrors.

import { Code, ConnectError, type CallOptions as ConnectOptions } from "@connectrpc/connect";

import type { Connection, Service } from "./connection.js";
import { fromConnectError, HammockError, tooOld } from "./errors.js";
import { checkTimeout } from "./options.js";

/** What every call takes. */
export interface CallOptions {
  /** Cancels the job. */
  signal?: AbortSignal;
  /** The call's deadline, in milliseconds from its start. Infinity is none. */
  timeoutMs?: number;
}

export type Open<Answer> = (service: Service, options: ConnectOptions) => Answer;

/** Timers overflow past this, and would fire at once. */
const longestTimeoutMs = 2 ** 31 - 1;

/** Yields the responses of one call. Leaving the loop early cancels it. */
export async function* responses<Response>(
  connection: Connection,
  open: Open<AsyncIterable<Response>>,
  { signal, timeoutMs = Infinity }: CallOptions,
): AsyncGenerator<Response, void> {
  const call = new AbortController();
  const end = performance.now() + timeoutMs;
  const cancel = () => {
    call.abort(signal?.reason);
  };
  if (signal?.aborted || connection.closed) cancel();
  signal?.addEventListener("abort", cancel);
  connection.calls.add(call);
  try {
    call.signal.throwIfAborted();
    // To Connect, a timeout of 0 is none.
    if (!(timeoutMs > 0)) throw timedOut();
    const deadline = timeoutMs <= longestTimeoutMs && { timeoutMs: Math.ceil(timeoutMs) };
    const options = { signal: call.signal, headers: connection.headers, ...deadline };
    for await (const response of connection.carry((service) => open(service, options))) {
      call.signal.throwIfAborted();
      yield response;
    }
  } catch (cause) {
    if (call.signal.aborted) throw cancelled(call.signal.reason);
    const error = asHammockError(cause);
    // At the deadline the server resets the stream, which may beat our timer.
    throw error.code === Code.Unavailable && performance.now() >= end ? timedOut(cause) : error;
  } finally {
    connection.calls.delete(call);
    signal?.removeEventListener("abort", cancel);
    call.abort();
  }
}

/** Makes a call that has one response. All such RPCs are about networks. */
export async function unary<Response>(
  connection: Connection,
  open: Open<Promise<Response>>,
  options: CallOptions,
): Promise<Response> {
  checkTimeout(options.timeoutMs);
  const answers: Response[] = [];
  async function* once(service: Service, call: ConnectOptions): AsyncGenerator<Response> {
    yield await open(service, call);
  }
  try {
    for await (const response of responses(connection, once, options)) answers.push(response);
  } catch (error) {
    throw asHammockError(error).code === Code.Unimplemented ? tooOld("cannot hold networks") : error;
  }
  return answers[0] as Response;
}

export function asHammockError(cause: unknown): HammockError {
  return cause instanceof HammockError ? cause : fromConnectError(ConnectError.from(cause));
}

function timedOut(cause?: unknown): HammockError {
  return new HammockError(Code.DeadlineExceeded, "the deadline has passed", { cause });
}

export function cancelled(cause?: unknown): HammockError {
  return cause instanceof Error && cause.name === "TimeoutError"
    ? timedOut(cause)
    : new HammockError(Code.Canceled, "the call was cancelled", { cause });
}
