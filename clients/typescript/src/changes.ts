import { create } from "@bufbuild/protobuf";

import { checkedBoolean, checkedId, checkedList, checkedNumber, checkedObject, refuseOthers } from "./checks.js";
import { invalidArgument, show } from "./errors.js";
import * as pb from "./gen/hammock/v1/network_pb.js";

/** Changes the edges of one id, for one call. It has one of `closed`, `factor` and `weight`. */
export interface Change {
  readonly edgeId: string;
  readonly closed?: boolean;
  readonly factor?: number;
  readonly weight?: number;
  /** Limits it to one way along the edge's line. */
  readonly direction?: "both" | "forward" | "backward";
}

const directions = new Map([
  ["both", pb.Direction.UNSPECIFIED],
  ["forward", pb.Direction.FORWARD],
  ["backward", pb.Direction.BACKWARD],
]);

export function readChanges(changes: Iterable<Change>): pb.Change[] {
  return checkedList(changes, "changes", "changes").flatMap((change, index) => {
    const field = `changes[${index}]`;
    const { edgeId, closed, factor, weight, direction: way = "both", ...others } = checkedObject(change, field);
    refuseOthers(others, `${field}.`);
    const direction = directions.get(way);
    if (direction === undefined) throw invalidArgument(field, `${show(way)} is not both, forward or backward`);
    const kinds: pb.Change["kind"][] = [];
    if (closed !== undefined && checkedBoolean(closed, field)) kinds.push({ case: "closed", value: true });
    if (factor !== undefined) kinds.push({ case: "factor", value: checkedNumber(factor, field) });
    if (weight !== undefined) kinds.push({ case: "weight", value: checkedNumber(weight, field) });
    // `closed: false` alone changes nothing.
    if (kinds.length > 1 || (kinds.length === 0 && closed === undefined)) {
      throw invalidArgument(field, "a change has one of closed, factor and weight");
    }
    return kinds.map((kind) => create(pb.ChangeSchema, { edgeId: checkedId(edgeId, field), kind, direction }));
  });
}
