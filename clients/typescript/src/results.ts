// The events of each RPC, joined. A field that holds a message has the name of
// its event, and is empty if the stream had no such event. Indexes are those of
// the result's graph, or of the call's kernel if it has one.

import { create, isMessage, type Message } from "@bufbuild/protobuf";

import { checkChop } from "./chop.js";
import {
  ClassesSchema,
  DecomposeSummarySchema,
  EarsSchema,
  HammocksSchema,
  TreeSchema,
} from "./gen/hammock/v1/decomposition_pb.js";
import { CheckSummarySchema, ClawedCycleSchema, EdgeSetSchema } from "./gen/hammock/v1/graph_pb.js";
import { AssignmentSchema, MinorSchema, PathSchema, WorstPathsSchema, type Path } from "./gen/hammock/v1/minor_pb.js";
import type { Placement } from "./gen/hammock/v1/network_pb.js";
import {
  AnnuliSchema,
  ChopSummarySchema,
  CutPathSchema,
  MovedBoundariesSchema,
  PartitionSummarySchema,
  PartsSchema,
  type ChopOptions,
} from "./gen/hammock/v1/partition_pb.js";
import { ReportSchema } from "./gen/hammock/v1/reduction_pb.js";
import type {
  CheckResponse,
  ChopResponse,
  DecomposeResponse,
  DistancesResponse,
  PartitionResponse,
  ReduceResponse,
  RoutesResponse,
  VerifyResponse,
} from "./gen/hammock/v1/service_pb.js";
import { CentresSchema, SupernodesSchema } from "./gen/hammock/v1/shortcut_pb.js";
import type { Graph } from "./graph.js";
import type { Question } from "./question.js";

export type Event = (
  | CheckResponse
  | DecomposeResponse
  | ChopResponse
  | PartitionResponse
  | ReduceResponse
  | VerifyResponse
  | DistancesResponse
  | RoutesResponse
)["event"];

/** The key of the method that joins the next event to a result. */
export const add = Symbol("add");

/** Appends a chunk's lists to the whole's, and sets its other fields. */
export function join<T extends Message>(whole: T, chunk: T): void {
  for (const name of Object.keys(chunk) as (keyof T)[]) {
    const list = whole[name];
    if (Array.isArray(list)) {
      // A spread of a long list would overflow the stack.
      for (const item of chunk[name] as unknown[]) list.push(item);
    } else {
      whole[name] = chunk[name];
    }
  }
}

abstract class Joined {
  [add](event: Event): void {
    const whole = event.case && (Reflect.get(this, event.case) as unknown);
    if (isMessage(whole) && event.value) join(whole, event.value);
  }
}

/** The result of a call that has terminals. */
export abstract class Placed extends Joined {
  /** It is empty if the call named a network. */
  readonly graph: Graph;
  /** Where each terminal is, if the call has a network, points, changes or turns. */
  readonly placements: readonly Placement[];

  constructor(question: Question) {
    super();
    this.graph = question.graph;
    this.placements = question.terminals.placements;
  }
}

/** Whether a graph is series-parallel, with a witness if it is not. */
export class CheckResult extends Joined {
  readonly summary = create(CheckSummarySchema);
  readonly clawedCycle = create(ClawedCycleSchema);

  constructor(readonly graph: Graph) {
    super();
  }
}

abstract class Decomposition extends Joined {
  readonly tree = create(TreeSchema);
  readonly classes = create(ClassesSchema);
  readonly hammocks = create(HammocksSchema);
}

/** A hammock decomposition. */
export class DecomposeResult extends Decomposition {
  readonly summary = create(DecomposeSummarySchema);
  readonly baseTree = create(EdgeSetSchema);
  readonly redundantEdges = create(EdgeSetSchema);
  readonly ears = create(EarsSchema);

  constructor(readonly graph: Graph) {
    super();
  }
}

abstract class Chop extends Decomposition {
  readonly annuli = create(AnnuliSchema);
  readonly movedBoundaries = create(MovedBoundariesSchema);
}

/** A division into annuli. */
export class ChopResult extends Chop {
  readonly summary = create(ChopSummarySchema);
  readonly cutEdges = create(EdgeSetSchema);
  /** With `measure`, the short path that is cut `summary.mostCuts` times. */
  readonly witness = create(CutPathSchema);
  readonly #asked: ChopOptions;

  constructor(
    readonly graph: Graph,
    asked: ChopOptions,
  ) {
    super();
    this.#asked = asked;
  }

  override [add](event: Event): void {
    if (event.case === "summary" && isMessage(event.value, ChopSummarySchema)) checkChop(this.#asked, event.value);
    super[add](event);
  }
}

/** The chop of all the pieces of a partition that are still too wide. */
export class Level extends Chop {
  constructor(
    readonly width: number,
    readonly pieces: number,
    /** How many of them have a K4 minor, and so are chopped without hammocks. */
    readonly plainPieces: number,
  ) {
    super();
  }
}

abstract class Partition extends Joined {
  readonly levels: Level[] = [];
  readonly parts = create(PartsSchema);

  override [add](event: Event): void {
    if (event.case === "level")
      this.levels.push(new Level(event.value.width, event.value.pieces, event.value.plainPieces));
    this.levels.at(-1)?.[add](event);
    super[add](event);
  }
}

/** A division into connected parts, with the levels that lead to it. */
export class PartitionResult extends Partition {
  readonly summary = create(PartitionSummarySchema);

  constructor(readonly graph: Graph) {
    super();
  }
}

/** One round of the hammock method, which has levels, or of the shortcut method, which has supernodes and centres. */
export class Round extends Partition {
  readonly supernodes = create(SupernodesSchema);
  readonly centres = create(CentresSchema);

  constructor(readonly delta: number) {
    super();
  }
}

/** A minor, with its assignment and its report. */
export class ReduceResult extends Placed {
  readonly report = create(ReportSchema);
  readonly minor = create(MinorSchema);
  readonly assignment = create(AssignmentSchema);
  /** On request, a path in the input for each edge of the minor. */
  readonly paths: Path[] = [];
  readonly worstPaths = create(WorstPathsSchema);
  readonly rounds: Round[] = [];
  /**
   * With a network, points, changes or turns, the call works on a graph of its own, the kernel. These are the ids of
   * its vertices, by the indexes that messages then have.
   */
  readonly kernelIds: string[] = [];
  #clusterOf?: Map<string, string>;

  /** The assignment by id: the kept vertex of each vertex that reaches a terminal. */
  get clusterOf(): ReadonlyMap<string, string> {
    if (!this.#clusterOf) {
      this.#clusterOf = new Map();
      const id = (vertex: number) => this.kernelIds[vertex] ?? this.graph.id(vertex);
      for (const [vertex, cluster] of this.assignment.clusters.entries()) {
        if (cluster >= 0) this.#clusterOf.set(id(vertex), id(cluster));
      }
    }
    return this.#clusterOf;
  }

  override [add](event: Event): void {
    if (event.case === "round") this.rounds.push(new Round(event.value.delta));
    this.rounds.at(-1)?.[add](event);
    if (event.case === "summary") join<Message>(this.report, event.value);
    else if (event.case === "vertices") for (const id of event.value.ids) this.kernelIds.push(id);
    else if (event.case === "paths") for (const path of event.value.paths) this.#addPath(path);
    else super[add](event);
  }

  #addPath(chunk: Path): void {
    let path = this.paths.at(-1);
    if (path?.minorEdge !== chunk.minorEdge) this.paths.push((path = create(PathSchema)));
    join(path, chunk);
  }
}
