import { readFileSync } from "node:fs";
import type { ClientHttp2Stream, Http2Session, IncomingHttpHeaders } from "node:http2";
import { connect, isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";

import { createClient, type Client } from "@connectrpc/connect";
import { findTrailerError } from "@connectrpc/connect/protocol-grpc";
import { createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";

import { HammockService } from "./gen/hammock/v1/service_pb.js";
import type { LocalServer } from "./local.js";

/** How to connect. The default is plain text with no token. */
export interface ClientOptions {
  /** Turns on TLS, and trusts Node's authorities. Each of the next four turns it on too. */
  tls?: boolean;
  /** Holds the authorities to trust instead, in PEM. */
  caFile?: string;
  /** Holds the client's certificate for mutual TLS, in PEM. */
  certFile?: string;
  /** Holds that certificate's key, in PEM. */
  keyFile?: string;
  /** The name in the server's certificate, if that is not the host in the address. */
  serverName?: string;
  /** The bearer token to send with each call. */
  token?: string;
  /** Lets the token go beyond loopback in plain text. */
  tokenWithoutTls?: boolean;
}

/** The bytes of events that the server may send ahead of the reader. */
const streamWindow = 4 << 20;
/** The same for all calls together. HTTP/2 starts with 64 KiB, which is then all that a round trip carries. */
const connectionWindow = 4 * streamWindow;
const highestPort = 65_535;

export type Service = Client<typeof HammockService>;

/** One HTTP/2 connection, made at its first call and again after it breaks. */
interface Session {
  manager: Http2SessionManager;
  calls: number;
}

/** Carries a client's calls. */
export class Connection {
  readonly headers: Record<string, string> = {};
  /** Has a controller for each running call. */
  readonly calls = new Set<AbortController>();
  closed = false;
  /** The server at the other end, if it is ours to stop. */
  server?: LocalServer;
  readonly #newSession: () => Session;
  #session: Session;

  constructor(address: string, options: ClientOptions) {
    const { host, authority, socket } = parseAddress(address);
    const tls = tlsOptions(options);
    if (tls && socket !== undefined) throw new TypeError("TLS needs an address of the form HOST:PORT");
    if (options.token) {
      if (!/^[!-~]+$/.test(options.token)) throw new TypeError("the token must be printable ASCII, with no spaces");
      if (!tls && !options.tokenWithoutTls && !isLoopback(host)) {
        throw new TypeError(`the token would go to ${address} in plain text: use TLS, or set tokenWithoutTls`);
      }
      this.headers.authorization = `Bearer ${options.token}`;
    }
    const baseUrl = `${tls ? "https" : "http"}://${authority}`;
    // Pings find a server that vanished during a long job.
    const pings = { pingIntervalMs: 60_000, pingTimeoutMs: 60_000 };
    const toSocket = socket !== undefined && { createConnection: () => connect({ path: socket }) };
    const settings = { ...tls, ...toSocket, settings: { initialWindowSize: streamWindow } };
    this.#newSession = () => ({ manager: new Http2SessionManager(baseUrl, pings, settings), calls: 0 });
    this.#session = this.#newSession();
  }

  /** Yields the responses of the call that `open` makes. */
  async *carry<Response>(open: (service: Service) => AsyncIterable<Response>): AsyncGenerator<Response, void> {
    const session = this.#session;
    const trailers = new Headers();
    const sessionManager = watchTrailers(session.manager, trailers);
    const transport = createGrpcTransport({ baseUrl: sessionManager.authority, sessionManager });
    let whole = false;
    session.calls++;
    try {
      yield* open(createClient(HammockService, transport));
      whole = true;
    } catch (cause) {
      // A proxy may reset the stream after a refusal in mid-upload, and Connect may report the reset.
      throw findTrailerError(trailers) ?? this.server?.ended() ?? cause;
    } finally {
      // A session stalls for good after some 200 uploads were cut short, so later calls get a new one.
      if (!whole && session === this.#session) this.#session = this.#newSession();
      if (--session.calls === 0 && session !== this.#session) session.manager.abort();
    }
  }

  close(): void {
    this.closed = true;
    for (const call of this.calls) call.abort();
    this.#session.manager.abort();
    this.server?.stop();
  }
}

function parseAddress(address: string): { host: string; authority: string; socket?: string } {
  const [, host, port] = /^(\[[\da-f:.]+\]|[^\s:/@?#\\[\]]+):(\d+)$/i.exec(address) ?? [];
  if (host !== undefined && Number(port) <= highestPort) return { host, authority: address };
  const socket = /^unix:(?:\/\/(?=\/))?(.+)$/.exec(address)?.[1];
  if (socket !== undefined) return { host: "localhost", authority: "localhost", socket };
  throw new TypeError(`the address ${JSON.stringify(address)} is not HOST:PORT or unix:PATH`);
}

const widened = new WeakSet<Http2Session>();

/** No setting covers the connection's window, and Connect shows its session only through a stream. */
function widen(session: Http2Session): void {
  if (widened.has(session) || session.destroyed) return;
  widened.add(session);
  session.setLocalWindowSize(connectionWindow);
}

/** Connect would wait for ever for the headers of a stream that was reset with NO_ERROR. */
function failIfUnanswered(stream: ClientHttp2Stream): void {
  const fail = () => {
    if (stream.rstCode || stream.listenerCount("error") === 0) return;
    stream.emit("error", new Error("the server closed the stream without an answer"));
  };
  stream.once("close", fail).once("response", () => stream.off("close", fail));
}

function watchTrailers(manager: Http2SessionManager, trailers: Headers) {
  return {
    authority: manager.authority,
    notifyResponseByteRead: manager.notifyResponseByteRead.bind(manager),
    async request(...request: Parameters<Http2SessionManager["request"]>) {
      const stream = await manager.request(...request);
      if (stream.session) widen(stream.session);
      failIfUnanswered(stream);
      return stream.on("trailers", (received: IncomingHttpHeaders) => {
        for (const [name, value] of Object.entries(received)) trailers.set(name, String(value));
      });
    },
  };
}

function tlsOptions({ tls, caFile, certFile, keyFile, serverName }: ClientOptions): ConnectionOptions | undefined {
  if (!tls && (caFile ?? certFile ?? keyFile ?? serverName) === undefined) return undefined;
  if ((certFile === undefined) !== (keyFile === undefined))
    throw new TypeError("mutual TLS needs both certFile and keyFile");
  return {
    ca: readPem(caFile, "certificate"),
    cert: readPem(certFile, "certificate"),
    key: readPem(keyFile, "private key"),
    ...(serverName && { servername: serverName }),
  };
}

function readPem(file: string | undefined, what: string): string | undefined {
  if (file === undefined) return undefined;
  const pem = readFileSync(file, "utf8");
  if (!pem.includes(`${what.toUpperCase()}-----`)) throw new TypeError(`${file} holds no PEM ${what}`);
  return pem;
}

function isLoopback(host: string): boolean {
  return host === "localhost" || host === "[::1]" || (isIP(host) === 4 && host.startsWith("127."));
}
