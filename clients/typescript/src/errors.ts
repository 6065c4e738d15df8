import { inspect } from "node:util";

import { fromBinary } from "@bufbuild/protobuf";
import { durationMs } from "@bufbuild/protobuf/wkt";
import { Code, type ConnectError } from "@connectrpc/connect";

import * as status from "./gen/hammock/internal/status_pb.js";
import type { ClawedCycle } from "./gen/hammock/v1/graph_pb.js";

/** A call that failed. A detail that does not apply is undefined. */
export class HammockError extends Error {
  override name = "HammockError";
  /** The gRPC status code. */
  readonly code: Code;
  /** The field of the request at fault, such as "graph.edges[7]". */
  declare field?: string;
  /** The server's limit that refused the job, such as "max-edges". */
  declare limit?: string;
  /** The milliseconds after which the same job may succeed. */
  declare retryAfterMs?: number;
  /** The ids of the four branch vertices of a graph that is not series-parallel. */
  declare branchVertices?: string[];
  /** The whole witness of that, in indexes. */
  declare clawedCycle?: ClawedCycle;

  constructor(code: Code, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A stream ended with no error and no summary. */
export class IncompleteStreamError extends HammockError {
  override name = "IncompleteStreamError";

  constructor() {
    super(Code.DataLoss, "the stream ended without its summary");
  }
}

/** Refuses input that cannot be sent, as the server refuses the rest. */
export function invalidArgument(field: string, message: string): HammockError {
  const error = new HammockError(Code.InvalidArgument, `${field}: ${message}`);
  error.field = field;
  return error;
}

export function tooOld(what: string): HammockError {
  return new HammockError(Code.Unimplemented, `the server ${what}: it needs a newer version of Hammock`);
}

/** Spells a value briefly, for a message. */
export function show(value: unknown): string {
  return inspect(value, { maxStringLength: 100, maxArrayLength: 5, depth: 1, breakLength: Infinity });
}

/** The codes that a deadline or a proxy's HTTP status gives, with no word from the server. */
const localCodes = [Code.DeadlineExceeded, Code.Unauthenticated, Code.PermissionDenied, Code.Unimplemented];

export function fromConnectError(cause: ConnectError): HammockError {
  // Connect gives a broken connection or a cut message one of many codes. gRPC calls it UNAVAILABLE.
  const broken = !cause.metadata.has("grpc-status") && !localCodes.includes(cause.code);
  const error = new HammockError(broken ? Code.Unavailable : cause.code, cause.rawMessage, { cause });
  for (const detail of cause.details) {
    try {
      if ("type" in detail) addDetail(error, detail.type, detail.value);
    } catch {
      // A damaged detail must not hide the status itself.
    }
  }
  return error;
}

function addDetail(error: HammockError, type: string, value: Uint8Array): void {
  switch (type) {
    case "google.rpc.BadRequest":
      error.field = fromBinary(status.BadRequestSchema, value).fieldViolations[0]?.field;
      break;
    case "google.rpc.QuotaFailure":
      error.limit = fromBinary(status.QuotaFailureSchema, value).violations[0]?.subject;
      break;
    case "google.rpc.RetryInfo": {
      const { retryDelay } = fromBinary(status.RetryInfoSchema, value);
      error.retryAfterMs = retryDelay && durationMs(retryDelay);
      break;
    }
    case "google.rpc.PreconditionFailure":
      error.branchVertices = fromBinary(status.PreconditionFailureSchema, value).violations.map((v) => v.subject);
      break;
  }
}
