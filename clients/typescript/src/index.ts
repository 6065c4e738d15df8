/**
 * A client of Hammock, which shrinks a weighted graph to its terminals. Start
 * with {@link Client}. The schema's messages are in `hammock-client/v1/*`.
 *
 * @module
 */

export { Code } from "@connectrpc/connect";
export type { Call, CallOptions } from "./call.js";
export { Client } from "./client.js";
export type {
  ChopOptions,
  DecomposeOptions,
  DistancesOptions,
  PartitionOptions,
  ReduceOptions,
  VerifyOptions,
} from "./client.js";
export type { ClientOptions } from "./connection.js";
export { HammockError, IncompleteStreamError } from "./errors.js";
export { HammockStage } from "./gen/hammock/v1/decomposition_pb.js";
export { ChopRule } from "./gen/hammock/v1/partition_pb.js";
export { Guarantee, Method, Stage, type Report } from "./gen/hammock/v1/reduction_pb.js";
export { FaultKind, type Verdict } from "./gen/hammock/v1/verification_pb.js";
export { Graph, type Edge, type GraphLike, type GraphOptions } from "./graph.js";
export type { LocalOptions } from "./local.js";
export type {
  CheckResult,
  ChopResult,
  DecomposeResult,
  DistancesResult,
  Level,
  PartitionResult,
  ReduceResult,
  Round,
} from "./results.js";
export type { Claim } from "./upload.js";
