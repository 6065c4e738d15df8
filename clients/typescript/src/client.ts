import { emitWarning } from "node:process";

import { create, type Message } from "@bufbuild/protobuf";

import { Call, type Job } from "./call.js";
import { checkedId } from "./checks.js";
import { Connection, type ClientOptions } from "./connection.js";
import { invalidArgument, show } from "./errors.js";
import * as decomposition from "./gen/hammock/v1/decomposition_pb.js";
import { DistancesOptionsSchema } from "./gen/hammock/v1/distances_pb.js";
import type { Network } from "./gen/hammock/v1/network_pb.js";
import * as partition from "./gen/hammock/v1/partition_pb.js";
import * as reduction from "./gen/hammock/v1/reduction_pb.js";
import * as routes from "./gen/hammock/v1/routes_pb.js";
import type * as pb from "./gen/hammock/v1/service_pb.js";
import * as verification from "./gen/hammock/v1/verification_pb.js";
import { asGraph, asUndirected, type Graph, type GraphLike } from "./graph.js";
import { LocalServer, type LocalOptions } from "./local.js";
import { checked, checkedSeed, checkedTimeLimit, sentEffort } from "./options.js";
import { Question, type TripOptions } from "./question.js";
import {
  add,
  CheckResult,
  ChopResult,
  DecomposeResult,
  join,
  PartitionResult,
  ReduceResult,
  type Event,
} from "./results.js";
import type { Pair, Terminal } from "./terminals.js";
import { unary, type CallOptions, type Open } from "./transport.js";
import { DistancesResult, RoutesResult } from "./trips.js";
import { claimRequests, graphRequests, type Claim } from "./upload.js";

/** The fields of an RPC's options in the schema, all optional. The client knows the vertices already. */
type Fields<Options> = Partial<Omit<Options, keyof Message | "omitVertices" | "withIds">> & CallOptions;
type TripFields<Options> = Omit<Fields<Options>, "snap" | "sendKernel"> & TripOptions;

export type DecomposeOptions = Fields<decomposition.DecomposeOptions>;
export type ChopOptions = Fields<partition.ChopOptions> & { width: number };
export type PartitionOptions = Fields<partition.PartitionOptions> & { delta: number };
export type VerifyOptions = TripFields<verification.VerifyOptions>;
export interface ReduceOptions extends Omit<TripFields<reduction.ReduceOptions>, "seed" | "timeLimit"> {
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
export interface DistancesOptions extends TripOptions {
  /** The terminals that have a row, in order. By default all do. */
  sources?: Iterable<Terminal>;
  /** The terminals that have a column, likewise. */
  targets?: Iterable<Terminal>;
  /** The names of other attributes, to add up along the same shortest paths. */
  sums?: Iterable<string>;
  /** If false, the rows are only in the events, so that the table need not fit in memory. */
  keepRows?: boolean;
}
export interface RoutesOptions extends TripFields<routes.RoutesOptions> {
  /** The pairs to find a route for. */
  pairs: Iterable<Pair>;
  /** If false, the routes are only in the events, so that they need not fit in memory. */
  keepRoutes?: boolean;
}

/**
 * Calls one server, with any number of jobs at once. Each RPC has two methods
 * with the same arguments. One, such as `reduce`, returns the whole result. The
 * other, such as `streamReduce`, returns a {@link Call} that yields the events.
 * Where there are terminals, the graph may be the name of a network that the server holds.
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
  async reduce(graph: GraphLike | string, terminals: Iterable<string>, options?: ReduceOptions): Promise<ReduceResult> {
    return this.streamReduce(graph, terminals, options).result();
  }

  /** Judges a minor made anywhere. An invalid one is a verdict, and not an error. */
  async verify(
    graph: GraphLike | string,
    terminals: Iterable<string>,
    claim: Claim,
    options?: VerifyOptions,
  ): Promise<verification.Verdict> {
    return this.streamVerify(graph, terminals, claim, options).result();
  }

  /** Gives the exact distance from each terminal to each, in the order given. */
  async distances(
    graph: GraphLike | string,
    terminals: Iterable<string>,
    options?: DistancesOptions,
  ): Promise<DistancesResult> {
    return this.streamDistances(graph, terminals, options).result();
  }

  /** Gives a shortest path for each pair, in order, with its edge ids, sums and line. */
  async routes(graph: GraphLike | string, terminals: Iterable<string>, options: RoutesOptions): Promise<RoutesResult> {
    return this.streamRoutes(graph, terminals, options).result();
  }

  /** Describes the networks that the server holds, by name. */
  async listNetworks(options: CallOptions = {}): Promise<Map<string, Network>> {
    const { networks } = await unary(this.#connection, (service, call) => service.listNetworks({}, call), options);
    return new Map(networks.map((network) => [network.name, network]));
  }

  /** Finds a street by its name. Returns the ids of its edges, each with its full name. */
  async findEdges(network: string, name: string, options: CallOptions = {}): Promise<Map<string, string>> {
    const request = { network: checkedId(network, "network"), name: checkedId(name, "name") };
    const found = await unary(this.#connection, (service, call) => service.findEdges(request, call), options);
    if (found.leftOut > 0) emitWarning(`${found.leftOut} more edges match ${show(name)}`, "HammockWarning");
    // Or closing the street would do nothing, in silence.
    if (found.edges.length === 0)
      emitWarning(`no edge of ${show(network)} has the name ${show(name)}`, "HammockWarning");
    return new Map(found.edges.map((edge) => [edge.edgeId, edge.name]));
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
    graph: GraphLike | string,
    terminals: Iterable<string>,
    options: ReduceOptions = {},
  ): Call<pb.ReduceResponse, ReduceResult> {
    const question = new Question(graph, terminals, options);
    const { seed = 0, timeLimitMs, ...rest } = question.rest;
    if ("sendKernel" in rest) throw invalidArgument("options.sendKernel", "there is no such option");
    const sums = question.sums(rest.sums);
    const fields = checked(reduction.ReduceOptionsSchema, {
      ...rest,
      effort: sentEffort(rest.effort),
      seed: checkedSeed(seed),
      timeLimit: checkedTimeLimit(timeLimitMs),
      omitVertices: !question.hasKernel || rest.omitAssignment,
      snap: question.snap,
      paths: sums.length > 0 || rest.paths,
      sums,
    });
    const { slack, maxNonTerminals, fewestEdges, omitAssignment } = fields;
    const keepEdges = fields.keepEdges.length + fields.keepEdgeIds.length;
    Object.assign(question.asked, { slack, maxNonTerminals, fewestEdges, omitAssignment, keepEdges });
    if (fields.keepEdgeIds.length > 0) question.needDetails();
    const requests = upload(question.requests(fields));
    return this.#ask(question, new ReduceResult(question), options, (service, call) => service.reduce(requests, call));
  }

  /** Yields the events of {@link verify}. */
  streamVerify(
    graph: GraphLike | string,
    terminals: Iterable<string>,
    claim: Claim,
    options: VerifyOptions = {},
  ): Call<pb.VerifyResponse, verification.Verdict> {
    const question = new Question(graph, terminals, options);
    const fields = checked(verification.VerifyOptionsSchema, { ...question.rest, snap: question.snap });
    question.asked.slack = fields.slack;
    const requests = upload(question.requests(fields), claimRequests(question.graph, claim, question.hasKernel));
    const verdict = create(verification.VerdictSchema);
    const job: Job<pb.VerifyResponse, verification.Verdict> = {
      graph: question.graph,
      asked: question.asked,
      open: (service, call) => service.verify(requests, call),
      result: verdict,
      add: (event) => {
        question.add(event);
        if (event.case === "summary") join<Message>(verdict, event.value);
      },
    };
    return new Call(this.#connection, job, options);
  }

  /** Yields the events of {@link distances}. */
  streamDistances(
    graph: GraphLike | string,
    terminals: Iterable<string>,
    options: DistancesOptions = {},
  ): Call<pb.DistancesResponse, DistancesResult> {
    const question = new Question(graph, terminals, options);
    const { keepRows = true, ...rest } = question.rest;
    const fields = checked(DistancesOptionsSchema, {
      ...rest,
      sources: question.terminals.chosen(rest.sources, "options.sources"),
      targets: question.terminals.chosen(rest.targets, "options.targets"),
      sums: question.sums(rest.sums),
      snap: question.snap,
    });
    question.asked.sources = fields.sources.length;
    question.asked.targets = fields.targets.length;
    const result = new DistancesResult(question, fields, keepRows);
    const requests = upload(question.requests(fields));
    return this.#ask(question, result, options, (service, call) => service.distances(requests, call));
  }

  /** Yields the events of {@link routes}. */
  streamRoutes(
    graph: GraphLike | string,
    terminals: Iterable<string>,
    options: RoutesOptions,
  ): Call<pb.RoutesResponse, RoutesResult> {
    const question = new Question(graph, terminals, options);
    const { keepRoutes = true, ...rest } = question.rest;
    const fields = checked(routes.RoutesOptionsSchema, {
      ...rest,
      sums: question.sums(rest.sums),
      snap: question.snap,
    });
    question.needDetails();
    const result = new RoutesResult(question, keepRoutes);
    const requests = upload(question.requests(fields));
    return this.#ask(question, result, options, (service, call) => service.routes(requests, call));
  }

  #call<Response extends { event: Event }, Result extends Joinable>(
    result: Result,
    options: CallOptions,
    open: Open<AsyncIterable<Response>>,
  ): Call<Response, Result> {
    return new Call(this.#connection, { graph: result.graph, open, result, add: result[add].bind(result) }, options);
  }

  /** Starts a call that has terminals. */
  #ask<Response extends { event: Event }, Result extends Joinable>(
    question: Question,
    result: Result,
    options: CallOptions,
    open: Open<AsyncIterable<Response>>,
  ): Call<Response, Result> {
    const addEvent = (event: Event) => {
      question.add(event);
      result[add](event);
    };
    const job = { graph: result.graph, asked: question.asked, open, result, add: addEvent };
    return new Call(this.#connection, job, options);
  }
}

interface Joinable {
  graph: Graph;
  [add]: (event: Event) => void;
}

// eslint-disable-next-line @typescript-eslint/require-await -- Connect takes only an asynchronous iterable.
async function* upload<First, Rest = never>(first: Iterable<First>, rest: Rest[] = []): AsyncGenerator<First | Rest> {
  yield* first;
  yield* rest;
}
