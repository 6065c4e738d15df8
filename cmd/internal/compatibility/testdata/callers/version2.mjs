// Uses what version 2 added, with the server at argv[2].

import { Client, Graph, Method } from "hammock-client";

const ring = [
  ["a", "b", 1],
  ["b", "c", 2],
  ["c", "a", 4],
];
const terminals = ["a", "b", "c"];

const client = new Client(process.argv[2]);
try {
  for (const noThrough of [[], ["b"]]) {
    const { rows } = await client.distances(new Graph(ring, [], { directed: true, noThrough }), terminals);
    console.log(`from a: ${rows[0].map((cell) => Math.min(cell, 99)).join(" ")}`);
  }
  const graph = new Graph(ring, [], { directed: true });
  const result = await client.reduce(graph, ["a", "c"], { maxDistortion: 1, paths: true });
  const arcs = result.minor.edges.map(({ source, target, weight }) => `${source}${target}=${weight}`);
  console.log(`arcs: ${arcs.sort().join(" ")}`);
  if ((await client.verify(graph, ["a", "c"], result)).valid) console.log("verify: valid");
  const { report } = await client.reduce(ring, terminals, { method: Method.SHORTCUT });
  console.log(`shortcut: optimum at least ${report.optimumAtLeast}`);
} finally {
  client.close();
}
