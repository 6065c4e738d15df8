// Usage: node ignored.mjs ADDRESS
//
// Prints the error of each job that a released server would misread, or "answered".

import { Client, Graph } from "hammock-client";

const ends = ["a", "b"];
const pairs = [ends];
const coordinates = Object.entries({ a: [0, 0], b: [1, 0] });
const graph = new Graph(pairs, [], { edgeIds: ["ab"], sums: { toll: [2] }, coordinates });
const points = [{ x: 0.5, y: 0 }];
const changes = [{ edgeId: "ab", closed: true }];
const claim = { minor: { edges: pairs }, clusterOf: Object.entries({ a: "a", b: "b" }) };
const client = new Client(process.argv[2]);
for (const job of [
  () => client.listNetworks(),
  () => client.findEdges("city", "High Street"),
  () => client.distances("city", ends),
  () => client.distances(graph, ends, { points }),
  () => client.distances(graph, [], { points }),
  () => client.distances(graph, ends, { changes }),
  () => client.distances(graph, ends, { pairs }),
  () => client.distances(graph, ends, { sources: ["b"] }),
  () => client.distances(graph, ends, { targets: ["b"] }),
  () => client.distances(graph, ends, { sums: ["toll"] }),
  () => client.distances(new Graph(pairs, [], { directed: true, turns: true }), ends),
  () => client.routes(graph, ends, { pairs }),
  () => client.reduce("city", ends),
  () => client.reduce(graph, ends, { pairs }),
  () => client.reduce(graph, ends, { maxDistortion: 1, slack: 1 }),
  () => client.reduce(graph, ends, { maxNonTerminals: 0 }),
  () => client.reduce(graph, ends, { maxDistortion: 1, fewestEdges: true }),
  () => client.reduce(graph, ends, { keepEdgeIds: ["ab"] }),
  () => client.verify(graph, ends, claim, { slack: 1 }),
  () => client.verify(graph, ends, claim, { changes }),
]) {
  try {
    await job();
    console.log("answered");
  } catch (error) {
    console.log(error.message);
  }
}
client.close();
