import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { listen, type Host } from "../address.js";
import { readBody } from "./body.js";
import { decodeCall } from "./decode.js";
import { encodeFault, encodeResponse, encodeResponses } from "./encode.js";
import { Fault, faultValue, type XmlRpcValue } from "./value.js";

export type Method = (args: readonly XmlRpcValue[]) => XmlRpcValue;
export type Methods = Readonly<Record<string, Method>>;

export interface XmlRpcServer {
  readonly uri: string;
  close(): Promise<void>;
}

/** roscpp keeps its connections open however long they lie idle. */
const NO_TIME_LIMITS = { keepAliveTimeout: 0, headersTimeout: 0, requestTimeout: 0 };

/** Serves `methods` and `system.multicall`. Whatever goes wrong with a request is a fault for its sender alone. */
export async function serveXmlRpc(methods: Methods, host: Host, port: number): Promise<XmlRpcServer> {
  const server = createServer({ ...NO_TIME_LIMITS, requireHostHeader: false }, (request, response) => {
    void answer(methods, request, response);
  });
  const uri = `http://${await listen(server, host, port)}/`;
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return { uri, close };
}

async function answer(methods: Methods, request: IncomingMessage, response: ServerResponse): Promise<void> {
  let text: string;
  try {
    const { method, args } = decodeCall(await readBody(request));
    text =
      method === "system.multicall"
        ? encodeResponses(multicall(methods, args[0]))
        : encodeResponse(dispatch(methods, method, args));
  } catch (error) {
    text = encodeFault(error);
  }
  // With its length given, the body is not chunked, which roscpp could not read.
  const headers = { "Content-Type": "text/xml", "Content-Length": Buffer.byteLength(text) };
  response.writeHead(request.method === "POST" ? 200 : 501, headers).end(text);
}

function dispatch(methods: Methods, name: string, args: readonly XmlRpcValue[]): XmlRpcValue {
  const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
  if (method === undefined) throw new Fault(`method "${name.slice(0, 100)}" is not supported`);
  return method(args);
}

function* multicall(methods: Methods, calls: XmlRpcValue | undefined): Generator<XmlRpcValue> {
  if (!Array.isArray(calls)) throw new Fault("system.multicall takes an array of calls");
  for (const call of calls) {
    try {
      const [name, args] = call instanceof Map ? [call.get("methodName"), call.get("params")] : [];
      if (typeof name !== "string" || !Array.isArray(args)) throw new Fault("a call needs a methodName and params");
      yield [dispatch(methods, name, args)];
    } catch (error) {
      yield faultValue(error);
    }
  }
}
