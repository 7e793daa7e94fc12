// Where the master is, and the host name by which others reach this process.
import { isIPv6, type AddressInfo, type Server } from "node:net";
import { hostname } from "node:os";
import { errorCode, fail } from "../system/diagnostic.js";

export const DEFAULT_MASTER_PORT = 11311;
const LOOPBACK = "127.0.0.1";

/** Hundreds of nodes start at once. */
const BACKLOG = 4096;

/** Where a server listens, and the name under which others are told to reach it. */
export interface Host {
  readonly bind: string;
  readonly advertise: string;
}

export function masterUriFrom(env: NodeJS.ProcessEnv): string {
  return env.ROS_MASTER_URI || `http://${LOOPBACK}:${DEFAULT_MASTER_PORT}/`;
}

/** Listens on this address and no other. */
export function exactHost(host: string): Host {
  return {
    bind: host === "localhost" ? LOOPBACK : host,
    advertise: /^(0\.0\.0\.0|::)$/.test(host) ? hostname() : host,
  };
}

/** Loopback, unless the user gave this machine another name. Its own nodes then still come through loopback. */
export function rosHost(env: NodeJS.ProcessEnv, override?: string): Host {
  const name = override || env.ROS_HOSTNAME || env.ROS_IP || LOOPBACK;
  if (/^(localhost|127(\.\d+){3}|::1)$/.test(name)) return exactHost(name);
  return { bind: isIPv6(name) ? "::" : "0.0.0.0", advertise: name };
}

/** Resolves to `host:port`, as it stands in a URI. */
export async function listen(server: Server, { bind, advertise }: Host, port: number): Promise<string> {
  await new Promise<void>((resolve, reject) => {
    // The listener stays, so that a later failure to accept one connection does not end the process.
    server.on("error", reject).listen({ host: bind, port, backlog: BACKLOG }, resolve);
  }).catch((error: unknown) => {
    if (errorCode(error) === "EADDRINUSE") {
      fail(`port ${port} on ${bind} is already in use`, { hint: "stop the master that runs there, or use --port" });
    }
    fail(`cannot listen on ${bind}, port ${port} (${errorCode(error)})`, {
      hint: "give an address of this machine, and a port above 1023",
    });
  });
  return `${isIPv6(advertise) ? `[${advertise}]` : advertise}:${(server.address() as AddressInfo).port}`;
}
