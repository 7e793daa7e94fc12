import { exactHost, rosHost } from "../address.js";
import { SUCCESS } from "../api.js";
import { serveXmlRpc, type Methods, type XmlRpcServer } from "../xmlrpc/server.js";
import { anything, method } from "../api-method.js";
import { graphMethods } from "./graph-methods.js";
import { Notifier } from "./notifier.js";
import { paramMethods } from "./param-methods.js";
import { ParamTree } from "./param-tree.js";
import { Registry } from "./registry.js";

export interface MasterOptions {
  /** 0 takes a free one. */
  readonly port: number;
  /** The one address to listen on. Without it, `env` decides. */
  readonly host?: string;
  readonly env?: NodeJS.ProcessEnv;
}

export interface Master {
  readonly uri: string;
  /** Resolves once the master has stopped, through `close` or a client's `shutdown` call. */
  readonly closed: Promise<void>;
  close(): Promise<void>;
}

export function startMaster(options: MasterOptions): Promise<Master> {
  return startMasterWith(new ParamTree(), options);
}

export async function startMasterWith(params: ParamTree, { port, host, env = {} }: MasterOptions): Promise<Master> {
  const notifier = new Notifier();
  const registry = new Registry(notifier);
  let stop = (): void => undefined;
  const stopping = new Promise<void>((resolve) => (stop = resolve));

  const methods: Methods = {
    ...graphMethods(registry, notifier),
    ...paramMethods(params, registry, notifier),
    getUri: method([], "", () => [SUCCESS, "", server.uri]),
    getPid: method([], -1n, () => [SUCCESS, "", BigInt(process.pid)]),
    shutdown: method<[reason: unknown]>([anything], 0n, () => {
      // The answer goes out first.
      setImmediate(stop);
      return [SUCCESS, "shutdown", 0n];
    }),
  };
  const server: XmlRpcServer = await serveXmlRpc(methods, host ? exactHost(host) : rosHost(env), port);

  const closed = stopping.then(() => {
    notifier.close();
    return server.close();
  });
  const close = (): Promise<void> => {
    stop();
    return closed;
  };
  return { uri: server.uri, closed, close };
}
