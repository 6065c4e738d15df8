import { create } from "@bufbuild/protobuf";
import { Code } from "@connectrpc/connect";

import type { Connection } from "./connection.js";
import { IncompleteStreamError, tooOld, type HammockError } from "./errors.js";
import { ClawedCycleSchema } from "./gen/hammock/v1/graph_pb.js";
import type { Obeyed } from "./gen/hammock/v1/network_pb.js";
import type { Graph } from "./graph.js";
import { ignored, ignoring } from "./obeyed.js";
import { checkTimeout } from "./options.js";
import { join, type Event } from "./results.js";
import { asHammockError, cancelled, responses, unary, type CallOptions, type Open } from "./transport.js";

/** What tells one RPC's calls from another's. */
export interface Job<Response, Result> {
  graph: Graph;
  open: Open<AsyncIterable<Response>>;
  result: Result;
  add: (event: Event) => void;
  /** What the server must say that it obeyed, before any other event is passed on. */
  asked?: Obeyed;
}

/**
 * A job, which starts when it is first read. Iterate for its events, as they
 * are computed; `event.case` tells their kind. Leaving the loop early cancels
 * the job. A failure, a cancel and a stream without its summary all throw a
 * {@link HammockError}.
 */
export class Call<Response extends { event: Event }, Result> implements AsyncIterable<Response["event"]> {
  /** The graph that the events' indexes refer to, unless the call has a kernel. It is empty for a network. */
  readonly graph: Graph;
  readonly #result: Result;
  readonly #events: AsyncGenerator<Response["event"], void>;
  readonly #clawedCycle = create(ClawedCycleSchema);
  #hasSummary = false;
  #error?: HammockError;

  constructor(connection: Connection, job: Job<Response, Result>, options: CallOptions) {
    checkTimeout(options.timeoutMs);
    this.graph = job.graph;
    this.#result = job.result;
    this.#events = this.#run(connection, job, options);
  }

  [Symbol.asyncIterator](): AsyncIterator<Response["event"], void> {
    return this.#events;
  }

  /** Waits for the events that are left, and returns all of them, joined. */
  async result(): Promise<Result> {
    while (!(await this.#events.next()).done);
    if (this.#error) throw this.#error;
    if (!this.#hasSummary) throw cancelled();
    return this.#result;
  }

  async *#run(
    connection: Connection,
    job: Job<Response, Result>,
    options: CallOptions,
  ): AsyncGenerator<Response["event"], void> {
    let unconfirmed = job.asked ? ignored(job.asked) : [];
    try {
      for await (const { event } of responses(connection, job.open, options)) {
        if (job.asked && unconfirmed.length > 0 && event.case !== "progress") {
          unconfirmed = ignored(job.asked, event.case === "obeyed" ? event.value : undefined);
          if (unconfirmed.length > 0) throw ignoring(unconfirmed);
        }
        if (event.case === "summary") this.#checkMode(event.value);
        job.add(event);
        if (event.case === "clawedCycle") join(this.#clawedCycle, event.value);
        this.#hasSummary ||= event.case === "summary";
        yield event;
      }
      if (!this.#hasSummary) throw new IncompleteStreamError();
    } catch (cause) {
      this.#error = this.#withWitness(asHammockError(cause));
      // An older server finds fault with what is left of the call.
      const isRefusal = [Code.InvalidArgument, Code.Unimplemented].includes(this.#error.code);
      if (unconfirmed.length > 0 && isRefusal && (await isOld(connection, options))) {
        this.#error = ignoring(unconfirmed);
      }
      throw this.#error;
    }
  }

  #checkMode(summary: object): void {
    if (!this.graph.directed || Reflect.get(summary, "directed")) return;
    throw tooOld("ignored the graph's directions, so its answer would be wrong");
  }

  #withWitness(error: HammockError): HammockError {
    const { firstPath, secondPath, thirdPath } = this.#clawedCycle;
    const branches = [firstPath[0], firstPath.at(-1), secondPath.at(-1), thirdPath.at(-1)];
    if (error.branchVertices && branches.every((vertex) => vertex !== undefined)) {
      // The status shortens long ids.
      error.branchVertices = branches.map((vertex) => this.graph.id(vertex));
      error.clawedCycle = this.#clawedCycle;
    }
    return error;
  }
}

async function isOld(connection: Connection, options: CallOptions): Promise<boolean> {
  try {
    await unary(connection, (service, call) => service.listNetworks({}, call), options);
    return false;
  } catch (error) {
    return asHammockError(error).code === Code.Unimplemented;
  }
}
