import { Agent, request, type ClientRequest } from "node:http";
import { errorCode } from "../../system/diagnostic.js";
import { readBody } from "./body.js";
import { decodeResponse } from "./decode.js";
import { encodeCall } from "./encode.js";
import type { XmlRpcValue } from "./value.js";

export interface CallOptions {
  /** For the whole exchange. */
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
}

const DEFAULT_TIMEOUT_MS = 30_000;

/** An idle connection does not keep the process alive, and is closed after this long. */
const agent = new Agent({ keepAlive: true, timeout: 2000 });

export async function callXmlRpc(
  uri: string,
  method: string,
  args: readonly XmlRpcValue[],
  options?: CallOptions,
): Promise<XmlRpcValue> {
  return decodeResponse(await post(uri, encodeCall(method, args), options));
}

/** Sends a call that is already encoded, and resolves to the body of the answer. */
export async function post(uri: string, body: string, options: CallOptions = {}): Promise<Buffer> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, signal } = options;
  const headers = { "Content-Type": "text/xml", "Content-Length": Buffer.byteLength(body) };
  const call = request(uri, { method: "POST", headers, agent, signal });
  const limit = setTimeout(() => call.destroy(new Error(`no answer in ${timeoutMs / 1000} s`)), timeoutMs);
  try {
    return await exchange(call, body);
  } catch (error) {
    call.destroy();
    // The server had closed a connection that we kept, so it never saw this call.
    if (call.reusedSocket && /ECONNRESET|EPIPE/.test(errorCode(error) ?? "")) return await post(uri, body, options);
    throw error;
  } finally {
    clearTimeout(limit);
  }
}

function exchange(call: ClientRequest, body: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    call.on("error", reject).on("response", (response) => {
      if (response.statusCode === 200) readBody(response).then(resolve, reject);
      else reject(new Error(`HTTP status ${response.statusCode}`));
    });
    call.end(body);
  });
}
