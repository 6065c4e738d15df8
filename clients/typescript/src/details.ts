import { checkedBoolean, checkedIds, checkedList, checkedNumber, checkedObject, refuseOthers } from "./checks.js";
import { invalidArgument, show } from "./errors.js";

/** A longitude and a latitude, or x and y. */
export type Coordinates = readonly [x: number, y: number];

/** Two or more edges in a row. Without a cost, no trip may take them so. */
export interface Turn {
  readonly edgeIds: Iterable<string>;
  readonly cost?: number;
}

/** What a graph has beside its shape. Each list but `turns` has an item for each edge. */
export interface DetailOptions {
  /** Changes, turns and routes name edges by these. Edges may share one, as the two arcs of a street do. */
  edgeIds?: Iterable<string>;
  /** Whether an arc runs against the drawing of its line, for a change with a direction. */
  backward?: Iterable<boolean>;
  /** The attributes that a call may add up, by name. */
  sums?: Readonly<Record<string, Iterable<number>>>;
  /** The places of vertices, such as a Map. Points need them. */
  coordinates?: Iterable<readonly [vertex: string, place: Coordinates]>;
  /** The points between an edge's ends, from its source to its target. */
  bends?: Iterable<Iterable<Coordinates>>;
  /** Coordinates are longitudes and latitudes. Otherwise they are on a plane. */
  degrees?: boolean;
  /** With `directed`: only legal trips count. `true` lists no turn, and only limits turning round. */
  turns?: boolean | Iterable<Turn>;
}

/** The same, checked, in the schema's columns. */
export interface Details {
  edgeIds: string[];
  backward: boolean[];
  sums: [name: string, values: number[]][];
  places: Coordinates[];
  bends: [edge: number, x: number, y: number][];
  degrees: boolean;
  obeyTurns: boolean;
  turns: { edgeIds: string[]; cost?: number }[];
}

interface Shape {
  ids: readonly string[];
  weights: readonly number[];
  directed: boolean;
  index(id: string): number | undefined;
}

export function readDetails(graph: Shape, options: DetailOptions): Details {
  const { edgeIds, backward, sums = {}, coordinates, bends, degrees = false, turns = false, ...others } = options;
  refuseOthers(others, "graph.");
  if (turns !== false && !graph.directed) throw invalidArgument("graph.turns", "they need a directed graph");
  const column = <Item>(items: Iterable<Item> | undefined, field: string): Item[] => {
    if (items === undefined) return [];
    const cells = checkedList(items, field, "values");
    if (cells.length === graph.weights.length) return cells;
    throw invalidArgument(field, `it has ${cells.length} items, for ${graph.weights.length} edges`);
  };
  return {
    edgeIds: checkedIds(column(edgeIds, "graph.edgeIds"), "graph.edgeIds"),
    backward: column(backward, "graph.backward").map((cell) => checkedBoolean(cell, "graph.backward")),
    sums: Object.entries(checkedObject(sums, "graph.sums")).map(([name, values]) => [
      name,
      column(values, `graph.sums.${name}`).map((cell) => checkedNumber(cell, `graph.sums.${name}`)),
    ]),
    places: coordinates === undefined ? [] : readPlaces(graph, coordinates),
    bends: column(bends, "graph.bends").flatMap((line, edge) => readBends(line, edge)),
    degrees: checkedBoolean(degrees, "graph.degrees"),
    obeyTurns: turns !== false,
    turns: typeof turns === "boolean" ? [] : checkedList(turns, "graph.turns", "turns").map(readTurn),
  };
}

function readPlaces(graph: Shape, coordinates: NonNullable<DetailOptions["coordinates"]>): Coordinates[] {
  const field = "graph.coordinates";
  const places = graph.ids.map((): Coordinates => [NaN, NaN]);
  for (const [vertex, place] of checkedList(coordinates, field, "[vertex, [x, y]]")) {
    const index = graph.index(vertex);
    if (index === undefined) throw invalidArgument(field, `${show(vertex)} is not a vertex of the graph`);
    places[index] = checkedPlace(place, field);
  }
  return places;
}

function readBends(line: Iterable<Coordinates>, edge: number): Details["bends"] {
  const field = `graph.bends[${edge}]`;
  return checkedList(line, field, "places").map((place) => [edge, ...checkedPlace(place, field)]);
}

function checkedPlace(place: Coordinates, field: string): Coordinates {
  const [x, y] = checkedList(place, field, "x and y");
  return [checkedNumber(x, field), checkedNumber(y, field)];
}

function readTurn(turn: Turn, index: number): Details["turns"][number] {
  const field = `graph.turns[${index}]`;
  const { edgeIds, cost, ...others } = checkedObject(turn, field);
  refuseOthers(others, `${field}.`);
  return {
    edgeIds: checkedIds(edgeIds, `${field}.edgeIds`),
    cost: cost === undefined ? undefined : checkedNumber(cost, `${field}.cost`),
  };
}
