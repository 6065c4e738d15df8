// Usage: node time-table.js ADDRESS SIDE
//
// Prints the seconds of the second of two tables, for BenchmarkLatency in clients/integration.

import console from "node:console";
import { performance } from "node:perf_hooks";
import { argv } from "node:process";

import { Client, Graph } from "hammock-client";

const ids = Array.from({ length: Number(argv[3]) }, (_, v) => String(v));
const path = new Graph(ids.slice(1).map((id, v) => [ids[v], id]));
const client = new Client(argv[2]);
await client.distances(path, ids);
const start = performance.now();
await client.distances(path, ids);
console.log((performance.now() - start) / 1000);
client.close();
