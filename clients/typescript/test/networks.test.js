// Networks, points, changes, routes, turns and goals, on the block in clients/integration/testdata.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { after, test } from "node:test";

import { Client, Code, Graph } from "hammock-client";

const [block, corners] = ["block", "corners"].map((name) => `../integration/testdata/${name}.csv`);
const folder = mkdtempSync(join(tmpdir(), "hammock"));
const prepared = join(folder, "block.hammock");
const flags = "--quiet --weight=time --edge-id=id --sum=length --coordinates=planar".split(" ");
execFileSync("hammock", ["prepare", block, ...flags, "--nodes", corners, "--out", prepared]);
const client = await Client.local({ networks: { block: prepared } });
after(() => {
  client.close();
  rmSync(folder, { recursive: true });
});

const read = (file) =>
  readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
const streets = read(block);
const uploaded = new Graph(
  streets.map(([source, target, time]) => [source, target, Number(time)]),
  [],
  {
    edgeIds: streets.map((row) => row[4]),
    sums: { length: streets.map((row) => Number(row[3])) },
    coordinates: read(corners).map(([id, x, y]) => [id, [Number(x), Number(y)]]),
  },
);
// The first two share a place, a quarter along South Street. The third is halfway up the spur.
const points = [
  { name: "ann", x: 25, y: -3, demand: 7 },
  { name: "bob", x: 25, y: 4 },
  { name: "cy", x: 150, y: 1 },
];
const plain = (rows) => rows.map((row) => [...row]);

async function warningOf(call) {
  const [[warning], result] = await Promise.all([once(process, "warning"), call]);
  return [warning.message, result];
}

for (const [kind, graph] of Object.entries({ served: "block", uploaded })) {
  test(`${kind}: a rectangle has the sums of the fastest paths`, async () => {
    const options = { sources: ["c", 1], targets: ["f", 0, "c"], sums: ["length"] };
    const result = await client.distances(graph, ["a", "c", "f"], options);
    assert.deepEqual(result.targets, ["f", "a", "c"]);
    assert.deepEqual(plain(result.rows), Array(2).fill([Infinity, 20, 0]));
    assert.deepEqual(plain(result.sums.get("length")), Array(2).fill([Infinity, 200, 0]));
  });

  test(`${kind}: points are placed, and named in pairs`, async () => {
    const pairs = [
      ["cy", "ann"],
      ["a", "bob"],
    ];
    const result = await client.distances(graph, ["a"], { points, pairs, sums: ["length"] });
    assert.deepEqual(
      [result.pairs, result.pairDistances, result.pairSums.get("length")],
      [pairs, [9.5, 2.5], [125, 25]],
    );
    const { name, edgeId, x, distance } = result.placements[2];
    assert.deepEqual([name, edgeId, x, distance], ["bob", "south", 25, 4]);
    const { placements } = await client.distances(graph, [], { points: points.slice(0, 1), snap: "vertex" });
    assert.equal(placements[0].vertex, "a");
  });

  test(`${kind}: changes hold for one call`, async () => {
    const trip = async (...changes) => (await client.distances(graph, ["a", "c"], { changes })).rows[0][1];
    assert.equal(await trip({ edgeId: "south", closed: true }), 50);
    assert.equal(await trip({ edgeId: "south", factor: 2 }), 30);
    assert.equal(await trip({ edgeId: "cut", weight: 0 }), 0);
    assert.equal(await trip({ edgeId: "south", closed: false }), 20);
    await assert.rejects(trip({ edgeId: "nowhere", closed: true }), { code: Code.InvalidArgument, message: /nowhere/ });
  });

  test(`${kind}: points that are cut off or far off get a warning`, async () => {
    const changes = [{ edgeId: "spur", closed: true }];
    const [cut, { rows }] = await warningOf(client.distances(graph, [], { points, changes }));
    assert.match(cut, /cut off.*'cy'/);
    assert.deepEqual([...rows[0]], [0, 0, Infinity]);
    const [far] = await warningOf(client.distances(graph, ["a"], { points: [{ name: "moon", x: 9000, y: 0 }] }));
    assert.match(far, /moon/);
  });

  test(`${kind}: routes`, async () => {
    const { routes } = await client.routes(graph, ["a", "c", "f"], {
      pairs: [
        ["a", "c"],
        ["a", "f"],
      ],
      sums: ["length"],
    });
    const { weight, sums, edgeIds, x, y } = routes[0];
    assert.deepEqual([weight, sums, edgeIds, x, y], [20, [200], ["south", "east"], [0, 100, 100], [0, 0, 100]]);
    assert.deepEqual([routes[1].weight, routes[1].edgeIds], [Infinity, []]);
  });

  test(`${kind}: a minor on points with a change is verified`, async () => {
    const job = { points, changes: [{ edgeId: "east", factor: 3 }] };
    const result = await client.reduce(graph, ["c"], { ...job, maxDistortion: 1, sums: ["length"] });
    assert.deepEqual(result.paths.map((path) => path.sums[0]).sort(), [125, 150, 175]);
    const { valid, distortion } = await client.verify(graph, ["c"], result, job);
    assert.deepEqual([valid, distortion], [true, 1]);
  });

  test(`${kind}: goals`, async () => {
    const ends = ["a", "c", "e"];
    // The closures leave a star round b.
    const changes = ["north", "cut"].map((edgeId) => ({ edgeId, closed: true }));
    const reduce = (goal) => client.reduce(graph, ends, { changes, ...goal });
    const others = async (goal) => (await reduce(goal)).minor.vertices.filter((vertex) => !ends.includes(vertex));
    assert.equal((await reduce({ maxDistortion: 1 })).report.nonTerminalsAtLeast, 1);
    assert.deepEqual(await others({ maxDistortion: 1, fewestEdges: true }), ["b"]);
    assert.deepEqual(await others({ maxNonTerminals: 1 }), ["b"]);
    assert.deepEqual(await others({ maxNonTerminals: 0 }), []);
    assert.deepEqual(await others({ maxDistortion: 1, slack: 100 }), []);
    assert.deepEqual(await others({ maxDistortion: 1, pairs: [["a", "e"]] }), []);
    assert.deepEqual(await others({ keepEdgeIds: ["west"] }), ["d"]);
  });
}

test("networks are listed, and their edges found by name", async () => {
  const network = (await client.listNetworks()).get("block");
  assert.equal((await client.distances("block", ["a"])).summary.digest, network.digest);
  assert.deepEqual([...(await client.findEdges("block", "South Street")).keys()].sort(), ["south", "spur"]);
  await assert.rejects(client.distances("city", ["a"]), { code: Code.NotFound, message: /block/ });
  await assert.rejects(client.findEdges("city", "x"), { code: Code.NotFound });
  await assert.rejects(client.listNetworks({ timeoutMs: 0 }), { code: Code.DeadlineExceeded });
});

test("a turn is forbidden, or has a cost", async () => {
  const edgeIds = ["wx", "xn", "xe", "es", "sx"];
  const route = async (cost) => {
    const turns = [{ edgeIds: ["wx", "xn"], cost }];
    const graph = new Graph(
      edgeIds.map((id) => [...id]),
      [],
      { directed: true, edgeIds, turns },
    );
    const [found] = (await client.routes(graph, ["w", "n"], { pairs: [[0, 1]] })).routes;
    return [found.weight, found.edgeIds.join()];
  };
  assert.deepEqual(await route(), [5, "wx,xe,es,sx,xn"]);
  assert.deepEqual(await route(0.5), [2.5, "wx,xn"]);
});

test("what cannot be sent is named", async () => {
  for (const [field, options] of [
    ["points[0]", { points: [{ lon: 1, lat: 2 }] }],
    ["pairs", { pairs: [] }],
    ["pairs[0]", { pairs: [["a", "z"]] }],
    ["pairs[0]", { pairs: [[0, 0.5]] }],
    ["pairs[0]", { points: [points[0], points[0]].map((point, x) => ({ ...point, x })), pairs: [["a", "ann"]] }],
    ["options.targets[0]", { targets: [1] }],
    ["options.sums", { sums: "length" }],
    ["options.snap", { snap: "road" }],
    ["changes[0]", { changes: [{ edgeId: "cut" }] }],
    ["changes[0]", { changes: [{ edgeId: "cut", closed: true, factor: 2 }] }],
    ["changes[0].way", { changes: [{ edgeId: "cut", closed: true, way: "forward" }] }],
  ]) {
    await assert.rejects(client.distances("block", ["a"], options), { code: Code.InvalidArgument, field });
  }
  assert.throws(() => new Graph([["a", "b"]], [], { edgeIds: [] }), { field: "graph.edgeIds" });
  assert.throws(() => new Graph([["a", "b"]], [], { turns: true }), { field: "graph.turns" });
  await assert.rejects(Client.local({ networks: { block: "absent" } }), { field: "networks" });
});
