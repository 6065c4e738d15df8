import assert from "node:assert/strict";
import { once } from "node:events";
import process from "node:process";
import { test } from "node:test";

import { ChopRule, Code, FaultKind, Graph, Guarantee, Method } from "hammock-client";

import { connect, edge, script } from "./servers.js";

test("takes each form of edge", async (t) => {
  const edges = [["a", "b"], ["b", "c", 0], { source: "c", target: "d", weight: 2.5 }, { source: "d", target: "e" }];
  for (const graph of [edges, edges.values(), new Graph(edges)]) {
    const { minor } = await connect(t, "PLAIN").reduce(graph, new Set(["a", "e"]));
    assert.deepEqual(
      minor.edges.map((e) => e.weight),
      [4.5],
    );
  }
});

test("chops by each rule, with a witness", async (t) => {
  const fan = [];
  for (let v = 1; v <= 31; v++) {
    fan.push(["hub", `${v}`, v % 3 === 2 ? 48001 : 47999]);
    if (v > 1) fan.push([`${v - 1}`, `${v}`, 3]);
  }
  for (const [rule, cuts] of [
    [ChopRule.PLAIN, 20],
    [ChopRule.PRINTED, 19],
    [ChopRule.REPAIRED, 0],
  ]) {
    const { summary, witness, cutEdges } = await connect(t, "PLAIN").chop(fan, {
      width: 24000,
      rule,
      offset: 0,
      measure: true,
    });
    assert.equal(summary.mostCuts, cuts);
    assert.equal(witness.edges.filter((e) => cutEdges.edges.includes(e)).length, cuts);
  }
});

test("keeps isolated vertices", async (t) => {
  const result = await connect(t, "PLAIN").reduce(new Graph(edge, ["kept", "stray"]), ["a", "kept"]);
  assert.deepEqual(result.minor.vertices.toSorted(), ["a", "kept"]);
  assert.deepEqual(Object.fromEntries(result.clusterOf), { kept: "kept", a: "a", b: "a" });
});

test("yields events, then the result", async (t) => {
  const options = { method: Method.VORONOI, seed: 7, timeLimitMs: 60_000.5, timeoutMs: 2 ** 32 };
  const call = connect(t, "PLAIN").streamReduce(edge, ["a", "b"], options);
  const kinds = [];
  for await (const event of call) kinds.push(event.case);
  assert.ok(kinds.includes("minor"));
  assert.equal(kinds.at(-1), "summary");
  assert.equal((await call.result()).report.method, Method.VORONOI);
});

// Any minor of these three terminals puts two of them twice as far apart.
const star = ["a", "b", "c"].map((leaf) => ["hub", leaf]);

test("says how far a minor is from the optimum", async (t) => {
  const client = connect(t, "PLAIN");
  const { report } = await client.reduce(star, ["a", "b", "c"]);
  assert.deepEqual([report.distortion, report.optimumAtLeast, report.forcingTerminals], [2, 2, ["a", "b", "c"]]);
  const budget = await client.reduce(star, ["a", "b", "c"], { maxDistortion: 1.5 });
  assert.deepEqual([budget.report.optimumAtLeast, budget.report.width], [undefined, undefined]);
});

test("joins the supernodes and centres of each round", async (t) => {
  const options = { method: Method.SHORTCUT, rounds: true };
  const { graph, report, rounds } = await connect(t, "PLAIN").reduce(star, ["a", "b", "c"], options);
  assert.deepEqual([report.method, report.guarantee, report.width], [Method.SHORTCUT, Guarantee.CONSTANT, 0]);
  const ids = (vertices) => vertices.map((vertex) => graph.id(vertex));
  assert.deepEqual(
    rounds.map((round) => [round.supernodes.skeletonVertices, round.centres.vertices, round.parts.vertices].map(ids)),
    [[["hub"], ["hub"], ["hub"]]],
  );
});

test("leaves the distances in the events, on request", async (t) => {
  const graph = new Graph([["a", "b", 2]], [], { directed: true });
  const call = connect(t, "PLAIN").streamDistances(graph, new Set(["b", "a"]), { keepRows: false });
  const cells = [];
  for await (const event of call)
    if (event.case === "rows") cells.push(...event.value.rows.flatMap((row) => row.distances));
  assert.deepEqual(cells, [0, Infinity, 2, 0]);
  assert.deepEqual((await call.result()).rows, []);
});

test("runs many calls at once", async (t) => {
  const client = connect(t, "PLAIN");
  const weights = Array.from({ length: 40 }, (_, i) => i);
  const results = await Promise.all(weights.map((weight) => client.reduce([["a", "b", weight]], ["a", "b"])));
  assert.deepEqual(
    results.map((result) => result.minor.edges[0].weight),
    weights,
  );
});

test("joins split paths, and skips unknown events", async (t) => {
  const { paths } = await script(connect(t, "SCRIPTED"), "split").result();
  assert.deepEqual(
    paths.map((path) => path.vertices),
    [
      [0, 1, 2],
      [2, 3],
    ],
  );
});

test("gives a verdict on an invalid minor", async (t) => {
  const claim = { minor: { edges: edge }, clusterOf: Object.entries({ a: "a", b: "b", z: "a" }) };
  const { valid, fault } = await connect(t, "PLAIN").verify(edge, ["a", "b"], claim);
  assert.deepEqual([valid, fault.kind, fault.vertices], [false, FaultKind.UNKNOWN_VERTEX, ["z"]]);
});

test("names the field of bad input", async (t) => {
  const client = connect(t, "PLAIN");
  const refused = (call, field) => assert.rejects(call, { name: "HammockError", code: Code.InvalidArgument, field });
  const badEdges = [
    "ab",
    null,
    ["a"],
    [1, 2],
    ["a", "\ud800"],
    ["a", "b", "2"],
    ["a", "b", 1, 1],
    ["a", "b", -1],
    ["a", "b", NaN],
  ];
  for (const bad of badEdges) await refused(client.check([...edge, bad]), "graph.edges[1]");
  await refused(client.reduce(edge, ["a", "z"]), "terminals[1]");
  await refused(client.reduce(edge, "ab"), "terminals");
  await refused(client.reduce(edge, ["a"], { maxDistortion: 0 }), "options.max_distortion");
  await refused(client.reduce(edge, ["a"], { max_distortion: 2 }), "options.max_distortion");
  await refused(client.reduce(edge, ["a"], { method: "voronoi" }), "options");
  await refused(client.chop(edge, { width: 0 }), "options.width");
  await refused(client.partition(edge, { delta: -1 }), "options.delta");
  await refused(client.decompose(edge, { root: "z" }), "options.root");
  await refused(client.decompose(new Graph(edge, [], { directed: true })), "graph.directed");
  await refused(client.check(new Graph(edge, [], { directed: true, noThrough: ["z"] })), "graph.no_through[0]");
  await refused(async () => new Graph(edge, [], { noThrough: ["a"] }), "graph.no_through");
  await refused(async () => new Graph(edge, [], { oneway: true }), "graph.oneway");
  await refused(client.distances(edge, ["a"], { keep_rows: false }), "options.keep_rows");
});

test("names a number that is out of range", async (t) => {
  const client = connect(t, "PLAIN");
  const reduce = (options) => client.reduce(edge, ["a", "b"], options);
  for (const [call, name, field, values] of [
    [reduce, "seed", "options.seed", [-1, -1n, 1.5, NaN, Infinity, 2 ** 64, 2n ** 64n, "x"]],
    [reduce, "timeLimitMs", "options.time_limit", [-1, -1e-9, NaN, -Infinity, "soon"]],
    [reduce, "timeoutMs", "timeoutMs", [NaN, "soon"]],
    [reduce, "effort", "options.effort", [-1, NaN, Infinity]],
    [reduce, "maxDistortion", "options.max_distortion", [-1, 0.5, NaN]],
    [reduce, "method", "options.method", [-1, 99]],
    [(options) => client.chop(edge, options), "width", "options.width", [-1, NaN, Infinity]],
    [(options) => client.partition(edge, options), "delta", "options.delta", [-1, NaN, Infinity]],
  ]) {
    for (const value of values) {
      await assert.rejects(call({ [name]: value }), { code: Code.InvalidArgument, field }, `${name}: ${value}`);
    }
  }
  await assert.rejects(reduce({ method: 1.5 }), { code: Code.InvalidArgument, message: /method/ });
  await assert.rejects(reduce({ timeoutMs: -Infinity }), { code: Code.DeadlineExceeded });
});

test("takes a huge limit for none, and a tiny one for a limit", async (t) => {
  const client = connect(t, "PLAIN");
  const star = ["a", "b", "c"].map((leaf) => ["hub", leaf]);
  const timesOut = async (options) => (await client.reduce(star, ["a", "b", "c"], options)).report.timedOut;
  for (const ms of [Infinity, Number.MAX_VALUE, 1e15, 1e11]) {
    assert.equal(await timesOut({ timeLimitMs: ms, timeoutMs: ms, seed: 2n ** 64n - 1n }), false);
  }
  assert.equal(await timesOut({ timeLimitMs: 1e-9 }), true);
});

test("judges no minor by weights that it did not mean", async (t) => {
  const client = connect(t, "PLAIN");
  const ends = { source: "a", target: "b" };
  const clusterOf = Object.entries({ a: "a", b: "b" });
  const verify = (graph, claimed) => client.verify(graph, ["a", "b"], { minor: { edges: [claimed] }, clusterOf });
  await assert.rejects(verify(edge, { ...ends, length: 2 }), { field: "minor.edges[0]", message: /'length'/ });
  await assert.rejects(verify(edge, { ...ends, attributes: { weight: 2 } }), { message: /'attributes.weight'/ });
  assert.equal((await verify(edge, { ...ends, weight: 2, length: 1 })).valid, true);
  assert.equal((await verify([ends], { ...ends, id: 7 })).valid, true);

  const directed = await client.reduce(new Graph(edge, [], { directed: true }), ["a", "b"]);
  await assert.rejects(client.verify(edge, ["a", "b"], directed), { field: "graph.directed" });
  assert.equal((await client.verify(directed.graph, ["a", "b"], directed)).valid, true);
});

test("warns of a weight under another name", async () => {
  const warned = once(process, "warning");
  assert.deepEqual(new Graph([{ source: "a", target: "b", cost: 2 }]).weights, [1]);
  assert.match((await warned)[0].message, /graph.edges\[0\].*'cost'.*weighs 1/);
});
