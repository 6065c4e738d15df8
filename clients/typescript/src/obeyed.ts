// An older server drops the fields that it does not know, and answers another question.

import { isDeepStrictEqual } from "node:util";

import { create, isFieldSet } from "@bufbuild/protobuf";

import { tooOld, type HammockError } from "./errors.js";
import { ObeyedSchema, type Obeyed } from "./gen/hammock/v1/network_pb.js";

/** Names what the call asked for, and the server has not stated. */
export function ignored(asked: Obeyed, stated: Obeyed = create(ObeyedSchema)): string[] {
  const differs = (name: string) => !isDeepStrictEqual(Reflect.get(asked, name), Reflect.get(stated, name));
  return ObeyedSchema.fields
    .filter((field) => isFieldSet(asked, field) && differs(field.localName))
    .map((field) => field.localName);
}

export function ignoring(names: string[]): HammockError {
  // Details are sent only for the sake of something else.
  const listed = names.filter((name) => name !== "details").join(", ") || "edge ids";
  return tooOld(`ignored the call's ${listed}, so its answer would be wrong`);
}
