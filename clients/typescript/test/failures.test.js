import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { getEventListeners, once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http2";
import { env, execPath } from "node:process";
import { test } from "node:test";
import { promisify } from "node:util";

import { Client, Code, Graph, IncompleteStreamError } from "hammock-client";

import { connect, edge, script } from "./servers.js";

const file = (name) => `${env.CREDENTIALS}/${name}`;
const token = readFileSync(file("token"), "utf8");
const trust = { caFile: file("ca.pem"), serverName: "hammock" };
const identity = (name) => ({ certFile: file(`${name}.pem`), keyFile: file(`${name}.key`) });

async function assertCancelled(t, call) {
  await assert.rejects(call.result(), { code: Code.Canceled });
  await script(connect(t, "SCRIPTED"), "idle", { timeoutMs: 60_000 }).result();
}

test("throws on a stream without its summary", async (t) => {
  const call = script(connect(t, "SCRIPTED"), "cut");
  await assert.rejects(async () => {
    for await (const event of call) assert.equal(event.case, "progress");
  }, IncompleteStreamError);
  await assert.rejects(call.result(), IncompleteStreamError);
});

test("keeps deadlines", async (t) => {
  for (const options of [
    { timeoutMs: 0 },
    { signal: AbortSignal.timeout(100) },
    ...Array(30).fill({ timeoutMs: 9.5 }),
  ]) {
    await assert.rejects(script(connect(t, "SCRIPTED"), "stall", options).result(), { code: Code.DeadlineExceeded });
  }
});

test("cancels on leaving the loop", async (t) => {
  const call = script(connect(t, "SCRIPTED"), "stall");
  for await (const event of call) if (event.case === "progress") break;
  await assertCancelled(t, call);
});

test("cancels on a signal, before the call or during it", async (t) => {
  const client = connect(t, "SCRIPTED");
  await assertCancelled(t, script(client, "stall", { signal: AbortSignal.abort() }));
  const controller = new AbortController();
  const call = script(client, "stall", { signal: controller.signal });
  await call[Symbol.asyncIterator]().next();
  controller.abort();
  await assertCancelled(t, call);
  assert.equal(getEventListeners(controller.signal, "abort").length, 0);
});

test("cancels on close", async (t) => {
  const client = connect(t, "SCRIPTED");
  const call = script(client, "stall");
  await call[Symbol.asyncIterator]().next();
  client.close();
  await assertCancelled(t, call);
  await assertCancelled(t, script(client, "stall"));
});

test("lets the process end after calls that were cut short", async () => {
  const program = `
    import { Client } from "hammock-client";
    const path = Array.from({ length: 200_000 }, (_, i) => [\`\${i}\`, \`\${i + 1}\`]);
    for await (const event of new Client(process.env.PLAIN_SERVER).streamDecompose(path)) break;
    await new Client(process.env.LIMITED_SERVER).check(path).catch((error) => console.log(error.limit));`;
  const { stdout } = await promisify(execFile)(execPath, ["--input-type=module", "-e", program], { timeout: 60_000 });
  assert.equal(stdout, "max-edges\n");
});

test("names a limit in mid-upload, and goes on", async (t) => {
  const client = connect(t, "LIMITED");
  const path = Array.from({ length: 100_000 }, (_, i) => [`${i}`, `${i + 1}`]);
  const graph = new Graph(path);
  for (let i = 0; i < 300; i++)
    await assert.rejects(client.check(graph, { timeoutMs: 60_000 }), {
      code: Code.ResourceExhausted,
      limit: "max-edges",
    });
  assert.equal((await client.check(edge)).summary.seriesParallel, true);
});

test("passes on retry advice", async (t) => {
  const refusal = { code: Code.ResourceExhausted, message: "busy", limit: "max-queue", retryAfterMs: 1500 };
  await assert.rejects(script(connect(t, "SCRIPTED"), "busy").result(), refusal);
});

test("names the branch vertices in full", async (t) => {
  const ids = ["a", "b", "c", "long".repeat(500)];
  const k4 = ids.flatMap((source, i) => ids.slice(0, i).map((target) => [source, target]));
  await assert.rejects(connect(t, "PLAIN").decompose(k4), (error) => {
    assert.equal(error.code, Code.FailedPrecondition);
    assert.deepEqual(error.branchVertices.toSorted(), ids);
    assert.equal(error.clawedCycle.edges.length, 6);
    return true;
  });
});

test("is served with good credentials", async (t) => {
  const credentials = { TOKEN: { token }, TLS: trust, MUTUAL: { ...trust, ...identity("client"), token } };
  for (const [server, options] of Object.entries(credentials)) {
    assert.equal((await connect(t, server, options).check(edge)).summary.components, 1);
  }
});

test("is refused on every RPC with bad credentials", async (t) => {
  const claim = { minor: { edges: [] }, clusterOf: [["a", "a"]] };
  const calls = {
    check: [],
    decompose: [],
    chop: [{ width: 1 }],
    partition: [{ delta: 1 }],
    reduce: [["a"]],
    verify: [["a"], claim],
  };
  for (const [server, options, code] of [
    ["TOKEN", {}, Code.Unauthenticated],
    ["TOKEN", { token: "wrong" }, Code.Unauthenticated],
    ["MUTUAL", { ...trust, token }, Code.Unauthenticated],
    ["MUTUAL", { ...trust, ...identity("client") }, Code.Unauthenticated],
    ["MUTUAL", { ...trust, ...identity("stranger"), token }, Code.Unavailable],
    ["TLS", {}, Code.Unavailable],
    ["TLS", { serverName: "hammock" }, Code.Unavailable],
    ["TLS", { ...trust, serverName: "other" }, Code.Unavailable],
    ["PLAIN", { tls: true }, Code.Unavailable],
  ]) {
    const client = connect(t, server, options);
    for (const [rpc, more] of Object.entries(calls)) {
      await assert.rejects(client[rpc](edge, ...more), { code }, `${rpc} on ${server} with ${Object.keys(options)}`);
    }
  }
});

test("keeps a token off plain networks", async () => {
  // The same server, by a spelling that is not known to be loopback.
  const address = env.TOKEN_SERVER.replace("127.0.0.1", "127.1");
  assert.throws(() => new Client(address, { token }), /plain text/);
  const client = new Client(address, { token, tokenWithoutTls: true });
  assert.equal((await client.check(edge)).summary.components, 1);
  client.close();
});

test("refuses bad settings", (t) => {
  assert.throws(() => new Client(`http://${env.PLAIN_SERVER}`), /HOST:PORT/);
  assert.throws(() => new Client("localhost:65536"), /HOST:PORT/);
  assert.throws(() => new Client(`unix:${file("socket")}`, { tls: true }), /TLS needs/);
  assert.throws(() => connect(t, "TLS", { token: "two words" }), /printable/);
  assert.throws(() => connect(t, "TLS", { certFile: file("client.pem") }), /both/);
  assert.throws(() => connect(t, "TLS", { caFile: file("token") }), /no PEM certificate/);
});

test("widens the window, and fails a call that gets no answer", { timeout: 60_000 }, async (t) => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const client = new Client(`127.0.0.1:${server.address().port}`);
  t.after(() => server.close());
  t.after(() => client.close());
  const unanswered = assert.rejects(client.check(edge), { code: Code.Unavailable });
  const [stream] = await once(server, "stream");
  await once(stream.resume(), "end");
  // The answer to a ping follows all that the client sent before.
  await promisify(stream.session.ping.bind(stream.session))();
  assert.ok(stream.session.state.remoteWindowSize >= 4 << 20);
  stream.close();
  await unanswered;
});
