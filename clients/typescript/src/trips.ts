// The results of distances and routes.

import { create } from "@bufbuild/protobuf";

import { DistancesSummarySchema, type DistanceRow, type PairDistances } from "./gen/hammock/v1/distances_pb.js";
import { RouteSchema, RoutesSummarySchema, type Route } from "./gen/hammock/v1/routes_pb.js";
import type { Question } from "./question.js";
import { add, join, Placed, type Event } from "./results.js";

abstract class Trips extends Placed {
  /** The pairs that were asked for, by id or name. */
  readonly pairs: readonly (readonly [source: string, target: string])[];
  /** The call's vertices, and then the names of its points. */
  readonly terminals: readonly string[];

  constructor(question: Question) {
    super(question);
    this.terminals = question.terminals.labels;
    this.pairs = question.pairs.map(({ source, target }) => [this.label(source), this.label(target)]);
  }

  protected label(terminal: number): string {
    return this.terminals[terminal] ?? "";
  }
}

/** The distances between terminals. Each is Infinity if there is no path, and so are its sums. */
export class DistancesResult extends Trips {
  readonly summary = create(DistancesSummarySchema);
  /** `rows[i][j]` is the distance from `sources[i]` to `targets[j]`. */
  readonly rows: Float64Array[] = [];
  /** The terminal of each row. */
  readonly sources: readonly string[];
  /** The terminal of each column. */
  readonly targets: readonly string[];
  /** For each sum that was asked for, a table like `rows`. */
  readonly sums: ReadonlyMap<string, Float64Array[]>;
  /** With `pairs` there is no table, but a distance for each pair. */
  readonly pairDistances: number[] = [];
  /** And these sums. */
  readonly pairSums: ReadonlyMap<string, number[]>;
  readonly #keepRows: boolean;
  /** How much of the last row has come. */
  #filled = Infinity;

  constructor(question: Question, chosen: { sources: number[]; targets: number[] }, keepRows: boolean) {
    super(question);
    const all = this.pairs.length > 0 ? [] : this.terminals;
    const labels = (numbers: number[]) => (numbers.length > 0 ? numbers.map((number) => this.label(number)) : all);
    this.sources = labels(chosen.sources);
    this.targets = labels(chosen.targets);
    this.sums = new Map(question.asked.sums.map((name) => [name, []]));
    this.pairSums = new Map(question.asked.sums.map((name) => [name, []]));
    this.#keepRows = keepRows;
  }

  override [add](event: Event): void {
    if (event.case !== "rows" && event.case !== "pairs") super[add](event);
    else if (!this.#keepRows) return;
    else if (event.case === "pairs") this.#addPairs(event.value);
    else for (const piece of event.value.rows) this.#addPiece(piece);
  }

  #addPairs({ distances, sums }: PairDistances): void {
    const pieces = [distances, ...sums.map((sum) => sum.values)];
    for (const [i, list] of [this.pairDistances, ...this.pairSums.values()].entries()) {
      for (const cell of pieces[i] ?? []) list.push(cell);
    }
  }

  #addPiece({ distances, sums }: DistanceRow): void {
    const tables = [this.rows, ...this.sums.values()];
    if (this.#filled >= this.targets.length) {
      for (const table of tables) table.push(new Float64Array(this.targets.length));
      this.#filled = 0;
    }
    const pieces = [distances, ...sums.map((sum) => sum.values)];
    for (const [i, piece] of pieces.entries()) tables[i]?.at(-1)?.set(piece, this.#filled);
    this.#filled += distances.length;
  }
}

/** A shortest path for each pair. Where there is none, the weight is Infinity. */
export class RoutesResult extends Trips {
  readonly summary = create(RoutesSummarySchema);
  /** One for each of `pairs`. Its `sums` are in the order asked for. */
  readonly routes: Route[] = [];
  readonly #keepRoutes: boolean;

  constructor(question: Question, keepRoutes: boolean) {
    super(question);
    this.#keepRoutes = keepRoutes;
  }

  override [add](event: Event): void {
    if (event.case !== "routes") super[add](event);
    else if (this.#keepRoutes) for (const piece of event.value.routes) this.#addPiece(piece);
  }

  #addPiece(piece: Route): void {
    let route = this.routes.at(-1);
    if (route?.pair !== piece.pair) this.routes.push((route = create(RouteSchema)));
    join(route, piece);
  }
}
