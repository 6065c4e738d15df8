import { emitWarning } from "node:process";

import { checkedId, checkedIds, checkedList, checkedObject } from "./checks.js";
import { invalidArgument, show } from "./errors.js";
import type { Placement } from "./gen/hammock/v1/network_pb.js";

/** A terminal that is given by its longitude and latitude, or x and y. It may have other properties too. */
export interface Point {
  readonly name?: string;
  readonly x: number;
  readonly y: number;
}

/** A vertex's id or a point's name, or else the number in the call's list: its vertices, and then its points. */
export type Terminal = string | number;

export type Pair = readonly [source: Terminal, target: Terminal];

/** A call's list of terminals. */
export class Terminals {
  readonly ids: string[];
  readonly points: Required<Point>[];
  /** The vertices' ids, and then the points' names. A point without one has its number. */
  readonly labels: string[];
  readonly placements: Placement[] = [];
  /** NaN marks a label that two different terminals have. */
  readonly #numbers = new Map<string, number>();

  constructor(vertices: Iterable<string>, points: Iterable<Point>) {
    this.ids = checkedIds(vertices, "terminals");
    this.points = checkedList(points, "points", "points").map((point, index) => this.#readPoint(point, index));
    this.labels = [...this.ids, ...this.points.map((point) => point.name)];
    for (const [number, label] of this.labels.entries()) {
      if (!this.#numbers.has(label)) this.#numbers.set(label, number);
      else if (number >= this.ids.length) this.#numbers.set(label, NaN);
    }
  }

  number(terminal: Terminal | undefined, field: string): number {
    const number = typeof terminal === "string" ? this.#numbers.get(terminal) : terminal;
    if (typeof number === "number" && number in this.labels) return number;
    const isShared = typeof terminal === "string" && number !== undefined;
    const fault = isShared ? "is the name of several terminals" : "is not one of the terminals or points";
    throw invalidArgument(field, `${show(terminal)} ${fault}`);
  }

  /** Reads `sources` or `targets`. */
  chosen(terminals: Iterable<Terminal> | undefined, field: string): number[] {
    return someOrAll(terminals, field).map((terminal, index) => this.number(terminal, `${field}[${index}]`));
  }

  pairs(pairs: Iterable<Pair> | undefined): { source: number; target: number }[] {
    return someOrAll(pairs, "pairs").map((pair, index) => {
      const field = `pairs[${index}]`;
      const ends = checkedList(pair, field, "two terminals");
      if (ends.length !== 2) throw invalidArgument(field, `${show(pair)} is not [source, target]`);
      return { source: this.number(ends[0], field), target: this.number(ends[1], field) };
    });
  }

  /** Tells of the points that are far off, and of the terminals that the changes cut off. */
  warn(): void {
    const [first, ...more] = this.placements.filter((place) => place.far);
    const others = more.length > 0 ? `; ${more.length} more are far off` : "";
    if (first) emitWarning(first.warning + others, "HammockWarning");
    const cut = this.placements.filter((place) => place.cutOff).map((place) => this.labels[place.terminal]);
    if (cut.length > 0) emitWarning(`the changes cut off ${show(cut)} from the other terminals`, "HammockWarning");
  }

  #readPoint(point: Point, index: number): Required<Point> {
    const field = `points[${index}]`;
    const { name = String(this.ids.length + index), x, y } = checkedObject(point, field);
    if (!Number.isFinite(x) || !Number.isFinite(y))
      throw invalidArgument(field, `${show(point)} needs a finite x and y`);
    return { name: checkedId(name, field), x, y };
  }
}

/** To the service, an empty list would mean all. */
function someOrAll<Item>(items: Iterable<Item> | undefined, field: string): Item[] {
  if (items === undefined) return [];
  const list = checkedList(items, field, "terminals");
  if (list.length === 0) throw invalidArgument(field, "the list is empty");
  return list;
}
