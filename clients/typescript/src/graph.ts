import { emitWarning } from "node:process";

import { checkedBoolean, checkedId, checkedIds } from "./checks.js";
import { readDetails, type DetailOptions, type Details } from "./details.js";
import { invalidArgument, show } from "./errors.js";

/** An edge, by the ids of its ends. Without a weight, it weighs 1. */
export type Edge =
  | readonly [source: string, target: string, weight?: number]
  | { readonly source: string; readonly target: string; readonly weight?: number };

/** What a call takes as its graph. */
export type GraphLike = Graph | Iterable<Edge>;

/** The key of what only some calls send. */
export const detailsOf = Symbol("details");

/** Says which way paths may go, and what else is known of the graph. */
export interface GraphOptions extends DetailOptions {
  /** Each edge leads only from its source to its target. */
  directed?: boolean;
  /** With `directed`: the ids of vertices at which a path may start or end, but which none may cross. */
  noThrough?: Iterable<string>;
}

/**
 * A graph, ready to send. Events and results speak of vertices and
 * edges by index, which is their place in these columns.
 */
export class Graph {
  /** The id of each vertex. */
  readonly ids: readonly string[];
  /** The index of one end of each edge. */
  readonly sources: readonly number[];
  /** The index of the other end of each edge. */
  readonly targets: readonly number[];
  /** The weight of each edge. */
  readonly weights: readonly number[];
  /** Whether each edge leads only from its source to its target. */
  readonly directed: boolean;
  /** The ids of the vertices that no path may cross. */
  readonly noThrough: readonly string[];
  readonly [detailsOf]: Details;
  readonly #indexes = new Map<string, number>();

  /** Numbers `vertices`, and then the other ends of `edges`. Only a vertex without an edge needs listing. */
  constructor(edges: Iterable<Edge>, vertices: Iterable<string> = [], options: GraphOptions = {}) {
    const { directed = false, noThrough = [], ...details } = options;
    this.directed = checkedBoolean(directed, "graph.directed");
    this.noThrough = checkedIds(noThrough, "graph.no_through");
    if (this.noThrough.length > 0 && !directed) throw invalidArgument("graph.no_through", "it needs a directed graph");
    const sources: number[] = [];
    const targets: number[] = [];
    const weights: number[] = [];
    for (const id of checkedIds(vertices, "graph.vertices")) this.#add(id);
    let firstDoubt: string | undefined;
    const doubt = (field: string, message: string) => (firstDoubt ??= `${field}: ${message}, so it weighs 1`);
    for (const { source, target, weight } of checkedEdges(edges, "graph.edges", doubt)) {
      sources.push(this.#add(source));
      targets.push(this.#add(target));
      weights.push(weight);
    }
    if (firstDoubt !== undefined) emitWarning(firstDoubt, "HammockWarning");
    this.ids = [...this.#indexes.keys()];
    this.sources = sources;
    this.targets = targets;
    this.weights = weights;
    this[detailsOf] = readDetails(this, details);
  }

  /** Returns the id of the vertex with this index, or throws a RangeError. */
  id(index: number): string {
    const id = this.ids[index];
    if (id === undefined) throw new RangeError(`the graph has no vertex with the index ${index}`);
    return id;
  }

  /** Returns the index of the vertex with this id, if there is one. */
  index(id: string): number | undefined {
    return this.#indexes.get(id);
  }

  #add(id: string): number {
    const index = this.#indexes.get(id) ?? this.#indexes.size;
    if (index === this.#indexes.size) this.#indexes.set(id, index);
    return index;
  }
}

export function asGraph(graph: GraphLike): Graph {
  if (typeof graph === "string") throw invalidArgument("graph", "this call takes a graph, and no network's name");
  return graph instanceof Graph ? graph : new Graph(graph);
}

/** Refuses directions here, since an older server would drop them unsaid. */
export function asUndirected(given: GraphLike, result: string): Graph {
  const graph = asGraph(given);
  if (graph.directed) throw invalidArgument("graph.directed", `${result} is defined only for an undirected graph`);
  return graph;
}

/** Yields each edge with its weight, and calls `doubt` if that may be under another name. The server judges its value. */
export function* checkedEdges(
  edges: Iterable<unknown>,
  field: string,
  doubt: (field: string, message: string) => void,
): Generator<{ source: string; target: string; weight: number }> {
  let index = 0;
  for (const edge of edges) {
    const [source, target, given, ...surplus] = partsOf(edge);
    const weight = given === undefined ? 1 : given;
    if (target === undefined || typeof weight !== "number" || surplus.length > 0) {
      throw invalidArgument(`${field}[${index}]`, `${show(edge)} is not a source, a target and an optional number`);
    }
    const other = given === undefined && !Array.isArray(edge) ? findNumber(edge as object) : undefined;
    if (other !== undefined) doubt(`${field}[${index}]`, `the edge has ${show(other)} but no 'weight'`);
    yield { source: checkedId(source, field, index), target: checkedId(target, field, index), weight };
    index++;
  }
}

function partsOf(edge: unknown): unknown[] {
  if (Array.isArray(edge)) return edge;
  const { source, target, weight } = (edge ?? {}) as Record<string, unknown>;
  return [source, target, weight];
}

/** Returns the name of a property that could be a weight, such as "length" or "attributes.weight". */
function findNumber(edge: object, depth = 1): string | undefined {
  for (const [name, value] of Object.entries(edge) as [string, unknown][]) {
    if (typeof value === "number" && !/^(id|key|index)$/i.test(name)) return name;
    if (depth === 0 || typeof value !== "object" || value === null || Array.isArray(value)) continue;
    const inner = findNumber(value, depth - 1);
    if (inner !== undefined) return `${name}.${inner}`;
  }
  return undefined;
}
