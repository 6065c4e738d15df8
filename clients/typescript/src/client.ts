import { create, type Message } from "@bufbuild/protobuf";
import type { CallOptions as ConnectOptions } from "@connectrpc/connect";

import { Call, type CallOptions } from "./call.js";
import { Connection, type ClientOptions, type Service } from "./connection.js";
import * as decomposition from "./gen/hammock/v1/decomposition_pb.js";
import { DistancesOptionsSchema } from "./gen/hammock/v1/distances_pb.js";
import * as partition from "./gen/hammock/v1/partition_pb.js";
import * as reduction from "./gen/hammock/v1/reduction_pb.js";
import type * as pb from "./gen/hammock/v1/service_pb.js";
import * as verification from "./gen/hammock/v1/verification_pb.js";
import { asGraph, asUndirected, checkedIds, type Graph, type GraphLike } from "./graph.js";
import { LocalServer, type LocalOptions } from "./local.js";
import { checked, checkedSeed, checkedTimeLimit, sentEffort } from "./options.js";
import {
  add,
  CheckResult,
  ChopResult,
  DecomposeResult,
  DistancesResult,
  join,
  PartitionResult,
  ReduceResult,
  type Event,
} from "./results.js";
import { claimRequests, graphRequests, terminalRequests, type Claim } from "./upload.js";

/** The fields of an RPC's options in the schema, all optional. The client knows the vertices already. */
type Fields<Options> = Partial<Omit<Options, keyof Message | "omitVertices" | "withIds">> & CallOptions;

export type DecomposeOptions = Fields<decomposition.DecomposeOptions>;
export type ChopOptions = Fields<partition.ChopOptions> & { width: number };
export type PartitionOptions = Fields<partition.PartitionOptions> & { delta: number };
export type VerifyOptions = Fields<verification.VerifyOptions>;
export interface ReduceOptions extends Omit<Fields<reduction.ReduceOptions>, "seed" | "timeLimit"> {
  /** Multiplies the work of the searches. It is 1 by default, and 0 is the least. */
  effort?: number;
  /** Selects the random choices. It is a whole number from 0 to 2 ** 64 - 1. */
  seed?: number | bigint;
  /**
   * After this long the search returns its best so far, and the report has `timedOut`, and `trimmed` if that is only
   * the trimmed graph. After `timeoutMs`, in contrast, the call fails. 0 and Infinity are no limit.
   */
  timeLimitMs?: number;
}
export interface DistancesOptions extends CallOptions {
  /** If false, the rows are only in the events, so that the table need not fit in memory. */
  keepRows?: boolean;
}

/**
 * Calls one server, with any number of jobs at once. Each RPC has two methods
 * with the same arguments. One, such as `reduce`, returns the whole result. The
 * other, such as `streamReduce`, returns a {@link Call} that yields the events.
 */
export class Client {
  readonly #connection: Connection;

  /** Prepares to call HOST:PORT or unix:PATH, and connects at the first call. */
  constructor(address: string, options: ClientOptions = {}) {
    this.#connection = new Connection(address, options);
  }

  /**
   * Starts a server of this client's own, which has no limits and which no other user can call. It ends with
   * {@link close}, or with this process.
   */
  static async local(options: LocalOptions = {}): Promise<Client> {
    const server = new LocalServer(options);
    const { address, token } = await server.ready();
    try {
      const client = new Client(address, { token });
      client.#connection.server = server;
      return client;
    } catch (cause) {
      server.stop();
      throw cause;
    }
  }

  /** Closes the connection, cancels the calls on it, and stops a local server. */
  close(): void {
    this.#connection.close();
  }

  /** Closes the client at the end of a block with `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Tells whether a graph is series-parallel, with a witness if it is not. */
  async check(graph: GraphLike, options?: CallOptions): Promise<CheckResult> {
    return this.streamCheck(graph, options).result();
  }

  /** Finds the hammock decomposition. A graph that is not series-parallel fails with its branch vertices. */
  async decompose(graph: GraphLike, options?: DecomposeOptions): Promise<DecomposeResult> {
    return this.streamDecompose(graph, options).result();
  }

  /** Cuts a graph into annuli. A graph that is not series-parallel fails with its branch vertices. */
  async chop(graph: GraphLike, options: ChopOptions): Promise<ChopResult> {
    return this.streamChop(graph, options).result();
  }

  /** Splits any graph into connected parts of diameter at most `delta`. */
  async partition(graph: GraphLike, options: PartitionOptions): Promise<PartitionResult> {
    return this.streamPartition(graph, options).result();
  }

  /** Shrinks any graph to a minor on its terminals, and measures the distortion. */
  async reduce(graph: GraphLike, terminals: Iterable<string>, options?: ReduceOptions): Promise<ReduceResult> {
    return this.streamReduce(graph, terminals, options).result();
  }

  /** Judges a minor made anywhere. An invalid one is a verdict, and not an error. */
  async verify(
    graph: GraphLike,
    terminals: Iterable<string>,
    claim: Claim,
    options?: VerifyOptions,
  ): Promise<verification.Verdict> {
    return this.streamVerify(graph, terminals, claim, options).result();
  }

  /** Gives the exact distance from each terminal to each, in the order given. */
  async distances(graph: GraphLike, terminals: Iterable<string>, options?: DistancesOptions): Promise<DistancesResult> {
    return this.streamDistances(graph, terminals, options).result();
  }

  /** Yields the events of {@link check}. */
  streamCheck(graph: GraphLike, options: CallOptions = {}): Call<pb.CheckResponse, CheckResult> {
    const result = new CheckResult(asGraph(graph));
    const requests = graphRequests(result.graph, { omitVertices: true });
    return this.#call(result, options, (service, call) => service.check(upload(requests), call));
  }

  /** Yields the events of {@link decompose}. */
  streamDecompose(graph: GraphLike, options: DecomposeOptions = {}): Call<pb.DecomposeResponse, DecomposeResult> {
    const result = new DecomposeResult(asUndirected(graph, "the hammock decomposition"));
    const requests = graphRequests(
      result.graph,
      checked(decomposition.DecomposeOptionsSchema, { ...options, omitVertices: true }),
    );
    return this.#call(result, options, (service, call) => service.decompose(upload(requests), call));
  }

  /** Yields the events of {@link chop}. */
  streamChop(graph: GraphLike, options: ChopOptions): Call<pb.ChopResponse, ChopResult> {
    const undirected = asUndirected(graph, "a chop");
    const asked = checked(partition.ChopOptionsSchema, { ...options, omitVertices: true });
    const result = new ChopResult(undirected, asked);
    const requests = graphRequests(result.graph, asked);
    return this.#call(result, options, (service, call) => service.chop(upload(requests), call));
  }

  /** Yields the events of {@link partition}. */
  streamPartition(graph: GraphLike, options: PartitionOptions): Call<pb.PartitionResponse, PartitionResult> {
    const result = new PartitionResult(asUndirected(graph, "a scattering partition"));
    const requests = graphRequests(
      result.graph,
      checked(partition.PartitionOptionsSchema, { ...options, omitVertices: true }),
    );
    return this.#call(result, options, (service, call) => service.partition(upload(requests), call));
  }

  /** Yields the events of {@link reduce}. */
  streamReduce(
    graph: GraphLike,
    terminals: Iterable<string>,
    options: ReduceOptions = {},
  ): Call<pb.ReduceResponse, ReduceResult> {
    const result = new ReduceResult(asGraph(graph));
    const { seed = 0, timeLimitMs, ...rest } = options;
    const fields = checked(reduction.ReduceOptionsSchema, {
      ...rest,
      effort: sentEffort(rest.effort),
      seed: checkedSeed(seed),
      timeLimit: checkedTimeLimit(timeLimitMs),
      omitVertices: true,
    });
    const requests = upload(graphRequests(result.graph, fields), terminalRequests(terminals));
    return this.#call(result, options, (service, call) => service.reduce(requests, call));
  }

  /** Yields the events of {@link verify}. */
  streamVerify(
    graph: GraphLike,
    terminals: Iterable<string>,
    claim: Claim,
    options: VerifyOptions = {},
  ): Call<pb.VerifyResponse, verification.Verdict> {
    const input = asGraph(graph);
    const verdict = create(verification.VerdictSchema);
    const fields = checked(verification.VerifyOptionsSchema, options);
    const requests = upload(graphRequests(input, fields), [
      ...terminalRequests(terminals),
      ...claimRequests(input, claim),
    ]);
    const open = (service: Service, call: ConnectOptions) => service.verify(requests, call);
    const addVerdict = (event: Event) => {
      if (event.case === "summary") join<Message>(verdict, event.value);
    };
    return new Call(this.#connection, { graph: input, open, result: verdict, add: addVerdict }, options);
  }

  /** Yields the events of {@link distances}. */
  streamDistances(
    graph: GraphLike,
    terminals: Iterable<string>,
    options: DistancesOptions = {},
  ): Call<pb.DistancesResponse, DistancesResult> {
    const { keepRows = true, ...rest } = options;
    const result = new DistancesResult(asGraph(graph), checkedIds(terminals, "terminals"), keepRows);
    const fields = checked(DistancesOptionsSchema, rest as object);
    const requests = upload(graphRequests(result.graph, fields), terminalRequests(result.terminals));
    return this.#call(result, options, (service, call) => service.distances(requests, call));
  }

  #call<Response extends { event: Event }, Result extends { graph: Graph; [add]: (event: Event) => void }>(
    result: Result,
    options: CallOptions,
    open: (service: Service, call: ConnectOptions) => AsyncIterable<Response>,
  ): Call<Response, Result> {
    return new Call(this.#connection, { graph: result.graph, open, result, add: result[add].bind(result) }, options);
  }
}

// eslint-disable-next-line @typescript-eslint/require-await -- Connect takes only an asynchronous iterable.
async function* upload<First, Rest = never>(first: Iterable<First>, rest: Rest[] = []): AsyncGenerator<First | Rest> {
  yield* first;
  yield* rest;
}
