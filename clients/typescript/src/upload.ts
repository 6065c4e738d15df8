import { Buffer } from "node:buffer";

import type { MessageInitShape } from "@bufbuild/protobuf";

import { checkedId } from "./checks.js";
import type { Details } from "./details.js";
import { invalidArgument } from "./errors.js";
import type { GraphDetailsSchema, GraphSchema } from "./gen/hammock/v1/graph_pb.js";
import type { VerifyRequestSchema } from "./gen/hammock/v1/service_pb.js";
import { checkedEdges, type Edge, type Graph } from "./graph.js";
import { ReduceResult } from "./results.js";

/** A minor made anywhere, for `verify` to judge. The result of `reduce` is one. */
export interface Claim {
  /** The edges join kept vertices. */
  readonly minor: { readonly edges: Iterable<Edge> };
  /** Pairs of a vertex and the kept vertex of its cluster, such as a Map. */
  readonly clusterOf: Iterable<readonly [vertex: string, cluster: string]>;
}

/** About the size of a request, which every server and proxy takes. */
const pieceBytes = 256 << 10;
/** The most that the encoding adds to an item's ids. */
const itemBytes = 24;

export function* batches<Item>(items: Iterable<Item>, text: (item: Item) => string): Generator<Item[]> {
  let batch: Item[] = [];
  let room = pieceBytes;
  for (const item of items) {
    batch.push(item);
    room -= Buffer.byteLength(text(item)) + itemBytes;
    if (room <= 0) {
      yield batch;
      batch = [];
      room = pieceBytes;
    }
  }
  if (batch.length > 0) yield batch;
}

function* ranges(rows: number, rowBytes: number): Generator<[start: number, end: number]> {
  const step = Math.floor(pieceBytes / rowBytes);
  for (let start = 0; start < rows; start += step) yield [start, start + step];
}

function* parts<Item>(column: Item[], rowBytes: number): Generator<Item[]> {
  for (const rows of ranges(column.length, rowBytes)) yield column.slice(...rows);
}

/** Yields the options and the graph. Sent first, its size gets a job that is too big refused at once. */
export function* graphRequests<Options>(
  { ids, sources, targets, weights, directed, noThrough }: Graph,
  options: Options,
): Generator<{ graph: MessageInitShape<typeof GraphSchema>; options?: Options }> {
  yield { graph: { size: { vertices: ids.length, edges: weights.length }, directed }, options };
  for (const batch of batches(ids, (id) => id)) {
    yield {
      graph: { packed: { idText: Buffer.from(batch.join("")), idLengths: batch.map((id) => Buffer.byteLength(id)) } },
    };
  }
  for (const rows of ranges(weights.length, 16)) {
    yield {
      graph: {
        packed: { sources: sources.slice(...rows), targets: targets.slice(...rows), weights: weights.slice(...rows) },
      },
    };
  }
  for (const batch of batches(noThrough, (id) => id)) yield { graph: { noThrough: batch } };
}

/** Yields the turns, and the other details if the call needs them. */
export function* detailRequests(
  details: Details,
  withColumns: boolean,
): Generator<{ graph: MessageInitShape<typeof GraphSchema> }> {
  if (withColumns) for (const piece of detailPieces(details)) yield { graph: { details: piece } };
  if (details.obeyTurns) yield { graph: { obeyTurns: true } };
  for (const turns of batches(details.turns, (turn) => turn.edgeIds.join("..."))) yield { graph: { turns } };
}

function* detailPieces(details: Details): Generator<MessageInitShape<typeof GraphDetailsSchema>> {
  yield { degrees: details.degrees };
  for (const edgeIds of batches(details.edgeIds, (id) => id)) yield { edgeIds };
  for (const backward of parts(details.backward, 1)) yield { backward };
  for (const [name, column] of details.sums) for (const values of parts(column, 8)) yield { sums: [{ name, values }] };
  for (const places of parts(details.places, 16)) yield { x: places.map(([x]) => x), y: places.map(([, y]) => y) };
  for (const bends of parts(details.bends, 20)) {
    yield { bendEdges: bends.map(([edge]) => edge), bendX: bends.map(([, x]) => x), bendY: bends.map(([, , y]) => y) };
  }
}

/** With a kernel all goes by id, since the indexes are not the graph's. */
export function claimRequests(
  graph: Graph,
  claim: Claim,
  hasKernel: boolean,
): MessageInitShape<typeof VerifyRequestSchema>[] {
  if (claim instanceof ReduceResult && claim.graph.directed && !graph.directed && graph.ids.length > 0) {
    throw invalidArgument("graph.directed", "the minor is directed, so the graph must be too");
  }
  const vertices: number[] = [];
  const clusters: number[] = [];
  const unknown = []; // these have no index, and the verdict must name them
  for (const [vertex, cluster] of claim.clusterOf) {
    const vertexIndex = graph.index(vertex);
    const clusterIndex = graph.index(cluster);
    if (hasKernel || vertexIndex === undefined || clusterIndex === undefined) {
      const row: number = vertices.length + unknown.length;
      unknown.push({ vertex: checkedId(vertex, "assignment", row), cluster: checkedId(cluster, "assignment", row) });
    } else {
      vertices.push(vertexIndex);
      clusters.push(clusterIndex);
    }
  }
  const edges = checkedEdges(claim.minor.edges, "minor.edges", (field, message) => {
    throw invalidArgument(field, `${message}, so another minor would be judged`);
  });
  return [
    ...Array.from(ranges(vertices.length, 8), (rows) => ({
      packedAssignment: { vertices: vertices.slice(...rows), clusters: clusters.slice(...rows) },
    })),
    ...Array.from(
      batches(unknown, (row) => row.vertex + row.cluster),
      (assignment) => ({ assignment }),
    ),
    ...Array.from(
      batches(edges, (edge) => edge.source + edge.target),
      (batch) => ({ minor: { edges: batch } }),
    ),
  ];
}
