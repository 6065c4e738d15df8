// What distances, routes, reduce and verify share: where the trips are, and on which graph.

import { create } from "@bufbuild/protobuf";

import { readChanges, type Change } from "./changes.js";
import { checkedBoolean, checkedId, checkedIds } from "./checks.js";
import { invalidArgument, show } from "./errors.js";
import * as pb from "./gen/hammock/v1/network_pb.js";
import { asGraph, detailsOf, Graph, type GraphLike } from "./graph.js";
import type { Event } from "./results.js";
import { Terminals, type Pair, type Point } from "./terminals.js";
import type { CallOptions } from "./transport.js";
import { batches, detailRequests, graphRequests } from "./upload.js";

/** What every call with terminals takes. */
export interface TripOptions extends CallOptions {
  /** More terminals, after the vertices. */
  points?: Iterable<Point>;
  /** Each point goes to the nearest place on an edge, which is the default, or to the nearest vertex. */
  snap?: "edge" | "vertex";
  /** Points go only to the largest connected component: with directions, the strong one. */
  largestComponent?: boolean;
  /** They hold for this call only, and apply after the points have snapped. */
  changes?: Iterable<Change>;
  /** Only these pairs count. */
  pairs?: Iterable<Pair>;
}

/** Reads a call's arguments, and notes in `asked` what the server must say that it obeyed. */
export class Question<Options extends TripOptions = TripOptions> {
  readonly graph: Graph;
  readonly terminals: Terminals;
  readonly pairs: { source: number; target: number }[];
  readonly snap?: pb.SnapOptions;
  readonly asked: pb.Obeyed;
  /** Whether reduce and verify work on a graph of the call's own. */
  readonly hasKernel: boolean;
  /** The options that are left for the RPC itself. */
  readonly rest: Omit<Options, "points" | "snap" | "largestComponent" | "changes" | "pairs">;
  readonly #changes: pb.Change[];

  constructor(graph: GraphLike | string, vertices: Iterable<string>, options: Options) {
    const { points = [], snap = "edge", largestComponent = false, changes = [], pairs, ...rest } = options;
    if (graph === "") throw invalidArgument("network", "its name is empty");
    if (!["edge", "vertex"].includes(snap))
      throw invalidArgument("options.snap", `${show(snap)} is not edge or vertex`);
    checkedBoolean(largestComponent, "options.largestComponent");
    this.rest = rest;
    this.graph = typeof graph === "string" ? new Graph([]) : asGraph(graph);
    this.terminals = new Terminals(vertices, points);
    this.pairs = this.terminals.pairs(pairs);
    this.#changes = readChanges(changes);
    const asked = create(pb.ObeyedSchema, {
      network: typeof graph === "string" ? checkedId(graph, "network") : "",
      points: this.terminals.points.length,
      changes: this.#changes.length,
      turns: this.graph[detailsOf].obeyTurns,
      pairs: BigInt(this.pairs.length),
    });
    this.asked = asked;
    if (asked.points > 0) this.snap = create(pb.SnapOptionsSchema, { toVertices: snap === "vertex", largestComponent });
    this.hasKernel = asked.network !== "" || asked.points > 0 || asked.changes > 0 || asked.turns;
    if (this.hasKernel) this.needDetails();
  }

  needDetails(): void {
    const { edgeIds, sums, places } = this.graph[detailsOf];
    this.asked.details = edgeIds.length > 0 || sums.length > 0 || places.length > 0;
  }

  sums(names: Iterable<string> = []): string[] {
    this.asked.sums = [...new Set(checkedIds(names, "options.sums"))];
    if (this.asked.sums.length > 0) this.needDetails();
    return this.asked.sums;
  }

  /** Takes note of where the terminals are. */
  add(event: Event): void {
    if (event.case === "placements") for (const place of event.value.placements) this.terminals.placements.push(place);
    if (event.case === "summary") this.terminals.warn();
  }

  /** Yields the call's messages. */
  *requests<Sent>(options: Sent) {
    if (this.asked.network) yield { network: this.asked.network, options };
    else yield* graphRequests(this.graph, options);
    yield* detailRequests(this.graph[detailsOf], this.asked.details);
    for (const terminals of batches(this.terminals.ids, (id) => id)) yield { terminals };
    for (const points of batches(this.terminals.points, (point) => point.name)) yield { points };
    for (const changes of batches(this.#changes, (change) => change.edgeId)) yield { changes };
    for (const pairs of batches(this.pairs, () => "")) yield { pairs };
  }
}
