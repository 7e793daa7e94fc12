import { createReadStream } from "node:fs";
import { STATUS_CODES } from "node:http";
import { fileURLToPath } from "node:url";
import type { Dispatcher } from "undici";
import { errorCode } from "../system/diagnostic.js";
import { statOf } from "../system/files.js";

/** One try at a URL came to nothing. The message completes "cannot download URL: …". */
export class TransferError extends Error {
  constructor(
    message: string,
    readonly worthRetrying = false,
  ) {
    super(message);
  }
}

export interface TransferOptions {
  readonly env: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal;
  /** The longest silence that is waited out, while connecting or at any time after. */
  readonly timeoutMs: number;
  readonly onSize: (bytes: number) => void;
}

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

/** The bytes behind an http, https or file URL, in one try. */
export async function* transfer(url: URL, options: TransferOptions): AsyncGenerator<Buffer> {
  try {
    yield* url.protocol === "file:" ? readLocal(url, options) : readRemote(url, options, MAX_REDIRECTS);
  } catch (error) {
    throw error instanceof TransferError ? error : explain(error, options);
  }
}

function readLocal(url: URL, { signal, onSize }: TransferOptions): AsyncIterable<Buffer> {
  const file = fileURLToPath(url);
  const stats = statOf(file);
  if (!stats?.isFile()) throw new TransferError("there is no such file");
  onSize(stats.size);
  return createReadStream(file, { signal });
}

async function* readRemote(url: URL, options: TransferOptions, redirectsLeft: number): AsyncGenerator<Buffer> {
  const { dispatcher, path, headers: proxyHeaders } = await route(url, options);
  try {
    const { statusCode, headers, body } = await dispatcher.request({
      origin: url.origin,
      path,
      method: "GET",
      headers: { host: url.host, "user-agent": "tsbuild", ...login("authorization", url), ...proxyHeaders },
      signal: options.signal,
      headersTimeout: options.timeoutMs,
      bodyTimeout: options.timeoutMs,
    });
    if (statusCode === 200) {
      if (headers["content-length"] !== undefined) options.onSize(Number(headers["content-length"]));
      yield* body as AsyncIterable<Buffer>;
      return;
    }
    body.on("error", () => undefined).destroy();
    if (!REDIRECTS.includes(statusCode) || typeof headers.location !== "string") {
      const passing = statusCode >= 500 || statusCode === 408 || statusCode === 429;
      throw new TransferError(`the server answered ${statusCode} ${STATUS_CODES[statusCode] ?? ""}`.trim(), passing);
    }
    if (redirectsLeft === 0) throw new TransferError(`it is redirected more than ${MAX_REDIRECTS} times`);
    yield* readRemote(new URL(headers.location, url), options, redirectsLeft - 1);
  } finally {
    await dispatcher.destroy();
  }
}

interface Route {
  readonly dispatcher: Dispatcher;
  readonly path: string;
  readonly headers?: Record<string, string>;
}

async function route(url: URL, { env, timeoutMs }: TransferOptions): Promise<Route> {
  // This also keeps a server from redirecting us to a file on this machine.
  if (!isHttp(url)) throw new TransferError(`${url.protocol}// is not supported here; http and https are`);
  // Once bundled, a CommonJS library has its default export and no others.
  const { Client, ProxyAgent } = (await import("undici")).default;
  const path = url.pathname + url.search;
  const connect = { timeout: timeoutMs };
  const named = proxyFor(url, env);
  if (named === undefined) return { dispatcher: new Client(url.origin, { connect }), path };

  const proxy = URL.canParse(named) ? new URL(named) : undefined;
  if (proxy === undefined || !isHttp(proxy)) throw new TransferError("the proxy variable holds no http or https URL");
  const headers = login("proxy-authorization", proxy);
  // Proxies commonly tunnel to port 443 only, and undici's agent would ask for a tunnel for plain http too.
  if (url.protocol === "http:")
    return { dispatcher: new Client(proxy.origin, { connect }), path: url.origin + path, headers };
  const settings = { uri: proxy.origin, headers, proxyTls: connect, requestTls: connect };
  const clientFactory = (origin: URL, rest: object): Dispatcher =>
    new Client(origin, { ...rest, headersTimeout: timeoutMs });
  return { dispatcher: new ProxyAgent({ ...settings, clientFactory }), path };
}

function isHttp({ protocol }: URL): boolean {
  return protocol === "http:" || protocol === "https:";
}

function login(header: string, { username, password }: URL): Record<string, string> {
  if (username === "") return {};
  return { [header]: `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64")}` };
}

function explain(error: unknown, { timeoutMs }: TransferOptions): TransferError {
  const code = errorCode(error) ?? "";
  if (/TIMEOUT|TIMEDOUT/.test(code)) return new TransferError(`timed out after ${timeoutMs / 1000} s of silence`, true);
  if (/^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/.test(code)) {
    return new TransferError("the connection closed before the whole file had arrived", true);
  }
  if (code === "ECONNREFUSED") return new TransferError("the connection was refused", true);
  if (code === "ENOTFOUND") return new TransferError("the host name is not known");
  if (code === "EAI_AGAIN") return new TransferError("the host name could not be looked up", true);
  return new TransferError((error instanceof Error && error.message) || code);
}

/** The proxy that the environment names for a URL, read as curl and wget read it. */
function proxyFor(url: URL, env: NodeJS.ProcessEnv): string | undefined {
  const variable = (name: string): string | undefined => env[name] || env[name.toUpperCase()] || undefined;
  const proxy = variable(url.protocol === "https:" ? "https_proxy" : "http_proxy") ?? variable("all_proxy");
  const exceptions = (variable("no_proxy") ?? "").split(/[\s,]+/).filter(Boolean);
  if (proxy === undefined || exceptions.some((entry) => covers(entry, url))) return undefined;
  return proxy.includes("://") ? proxy : `http://${proxy}`;
}

function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const domain = entry.toLowerCase().replace(/^\*?\./, "");
  const port = url.port || (url.protocol === "https:" ? "443" : "80");
  const names = [url.hostname, `${url.hostname}:${port}`, url.hostname.replace(/^\[(.*)\]$/, "$1")];
  return names.some((name) => name === domain || name.endsWith(`.${domain}`));
}
