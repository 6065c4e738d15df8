// These checks serve callers without types. The server judges the values.

import { invalidArgument, show } from "./errors.js";

/** Encoding would turn a lone surrogate into U+FFFD, and so make two ids one. */
export function checkedId(id: unknown, field: string, index?: number): string {
  if (typeof id === "string" && id.isWellFormed()) return id;
  throw invalidArgument(
    index === undefined ? field : `${field}[${index}]`,
    `the id ${show(id)} is not a well-formed string`,
  );
}

export function checkedIds(ids: Iterable<string>, field: string): string[] {
  return checkedList(ids, field, "ids").map((id, index) => checkedId(id, field, index));
}

export function checkedList<Item>(items: Iterable<Item>, field: string, what: string): Item[] {
  const given: unknown = items;
  if (typeof given === "object" && given !== null && Symbol.iterator in given) return [...items];
  throw invalidArgument(field, `give a list of ${what}, not ${typeof given === "string" ? "a string" : show(given)}`);
}

export function checkedNumber(value: unknown, field: string): number {
  if (typeof value === "number") return value;
  throw invalidArgument(field, `${show(value)} is not a number`);
}

export function checkedBoolean(value: unknown, field: string): boolean {
  if (typeof value === "boolean") return value;
  throw invalidArgument(field, `${show(value)} is not a boolean`);
}

export function checkedObject<Item extends object>(item: Item, field: string): Item {
  const given: unknown = item;
  if (typeof given === "object" && given !== null) return item;
  throw invalidArgument(field, `${show(given)} is not an object`);
}

/** Takes what is left of an object once its known properties are out. */
export function refuseOthers(others: object, prefix: string): void {
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw invalidArgument(prefix + unknown, "there is no such option");
}
