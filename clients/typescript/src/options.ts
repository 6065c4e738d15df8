// Checks of options, which protobuf and Connect would drop, or refuse without naming them.
// The server judges the ranges of those that can be sent.

import { create, toBinary, type DescMessage, type MessageInitShape, type MessageShape } from "@bufbuild/protobuf";
import { DurationSchema, type Duration } from "@bufbuild/protobuf/wkt";

import { invalidArgument, show } from "./errors.js";

/** Refuses options that a caller without types misspelled or mistyped. */
export function checked<Schema extends DescMessage>(
  schema: Schema,
  fields: MessageInitShape<Schema>,
): MessageShape<Schema> {
  const unknown = Object.keys(fields).find(
    (name) => !(name in schema.field) && name !== "signal" && name !== "timeoutMs",
  );
  if (unknown !== undefined) throw invalidArgument(`options.${unknown}`, "there is no such option");
  const options = create(schema, fields);
  try {
    toBinary(schema, options);
  } catch (cause) {
    throw invalidArgument("options", cause instanceof Error ? cause.message : String(cause));
  }
  return options;
}

export function checkedSeed(given: number | bigint): bigint {
  try {
    const seed = BigInt(given);
    if (seed === BigInt.asUintN(64, seed)) return seed;
  } catch {
    // It is not a whole number.
  }
  throw invalidArgument("options.seed", `it must be a whole number from 0 to 2 ** 64 - 1, not ${show(given)}`);
}

/** It stands for an effort of 0, since to the service 0 means the default. */
const leastEffort = 1e-12;

export function sentEffort(effort: number | undefined): number | undefined {
  return effort === 0 ? leastEffort : effort;
}

/** Ten years. A longer limit is none, and a far longer one cannot be sent. */
const foreverMs = 10 * 365 * 24 * 3600 * 1000;

export function checkedTimeLimit(ms: number | undefined): Duration | undefined {
  if (ms === undefined || ms >= foreverMs) return undefined;
  if (!(ms >= 0)) throw invalidArgument("options.time_limit", `timeLimitMs must be 0 or more, not ${show(ms)}`);
  const nanoseconds = BigInt(Math.ceil(ms * 1e6)); // up, since 0 is no limit
  const second = 1_000_000_000n;
  return create(DurationSchema, { seconds: nanoseconds / second, nanos: Number(nanoseconds % second) });
}

/** Takes a negative timeout, which is a deadline that has passed. */
export function checkTimeout(ms: number | undefined): void {
  if (ms !== undefined && isNaN(ms)) throw invalidArgument("timeoutMs", `it must be a number, not ${show(ms)}`);
}
