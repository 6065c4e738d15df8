/**
 * A client of Hammock, which shrinks a weighted graph to its terminals. Start
 * with {@link Client}. The schema's messages are in `hammock-client/v1/*`.
 *
 * @module
 */

export { Code } from "@connectrpc/connect";
export type { Call } from "./call.js";
export type { Change } from "./changes.js";
export { Client } from "./client.js";
export type {
  ChopOptions,
  DecomposeOptions,
  DistancesOptions,
  PartitionOptions,
  ReduceOptions,
  RoutesOptions,
  VerifyOptions,
} from "./client.js";
export type { ClientOptions } from "./connection.js";
export type { Coordinates, Turn } from "./details.js";
export { HammockError, IncompleteStreamError } from "./errors.js";
export { HammockStage } from "./gen/hammock/v1/decomposition_pb.js";
export type { Network, Placement } from "./gen/hammock/v1/network_pb.js";
export { ChopRule } from "./gen/hammock/v1/partition_pb.js";
export { Guarantee, Method, Stage, type Report } from "./gen/hammock/v1/reduction_pb.js";
export type { Route } from "./gen/hammock/v1/routes_pb.js";
export { FaultKind, type Verdict } from "./gen/hammock/v1/verification_pb.js";
export { Graph, type Edge, type GraphLike, type GraphOptions } from "./graph.js";
export type { LocalOptions } from "./local.js";
export type { TripOptions } from "./question.js";
export type {
  CheckResult,
  ChopResult,
  DecomposeResult,
  Level,
  PartitionResult,
  ReduceResult,
  Round,
} from "./results.js";
export type { Pair, Point, Terminal } from "./terminals.js";
export type { CallOptions } from "./transport.js";
export type { DistancesResult, RoutesResult } from "./trips.js";
export type { Claim } from "./upload.js";
