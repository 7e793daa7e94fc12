import type { MasterClient } from "../master-client.js";

/** What the parts of a node know of the whole. */
export interface NodeContext {
  readonly name: string;
  /** Where the node's own XML-RPC API is served. */
  readonly uri: string;
  /** Where the node accepts TCPROS connections, as `rosrpc://host:port`. */
  readonly tcpUri: string;
  readonly master: MasterClient;
  /** Fires when the node has shut down. */
  readonly signal: AbortSignal;
  /** Logs what goes wrong where no caller is waiting to hear of it. */
  readonly complain: (about: string, error: unknown) => void;
}

/** One open connection of a topic, as `getBusInfo` and `getBusStats` describe it. */
export interface Traffic {
  readonly id: number;
  readonly peer: string;
  bytes: number;
  messages: number;
}

let connectionsSoFar = 0;

export function newTraffic(peer: string): Traffic {
  return { id: ++connectionsSoFar, peer, bytes: 0, messages: 0 };
}

/** The host and port of a `rosrpc://` URI, as a socket takes them. */
export function tcpAddress(uri: string): [host: string, port: number] {
  const { hostname, port } = new URL(uri);
  return [hostname.replace(/^\[|\]$/g, ""), Number(port)];
}
