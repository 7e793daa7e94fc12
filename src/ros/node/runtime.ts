// A node's servers, connections and clock, from start to shutdown.
import { setMaxListeners } from "node:events";
import { createServer, type Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { listen, type Host } from "../address.js";
import { messageOf, RosError } from "../api.js";
import type { MasterClient } from "../master-client.js";
import { Connection, ProtocolError } from "../tcpros/connection.js";
import { serveXmlRpc, type XmlRpcServer } from "../xmlrpc/server.js";
import { Clock } from "./clock.js";
import type { NodeContext } from "./node-context.js";
import type { Logger } from "./log.js";
import { ParamWatches } from "./param-watches.js";
import { Services } from "./services.js";
import { shutDownOnSignal } from "./signals.js";
import { slaveMethods } from "./slave-api.js";
import { Topics } from "./topics/topics.js";

/** A master that hangs must not keep a node from ending. */
const UNREGISTER_MS = 3000;

/** A node's two servers and the parts behind them, from start to shutdown. */
export class Runtime {
  readonly context: NodeContext;
  readonly topics: Topics;
  readonly services: Services;
  readonly watches: ParamWatches;
  readonly clock: Clock;
  /** Set once the log's own topic is advertised. */
  log?: Logger;
  private stopping?: Promise<void>;
  private readonly ended = new AbortController();
  private readonly ignoreSignals = shutDownOnSignal(() => this.shutdown());

  static async start(master: MasterClient, host: Host): Promise<Runtime> {
    // The methods need the servers' addresses, and nobody can call before those are given out.
    const methods = {};
    const api = await serveXmlRpc(methods, host, 0);
    const tcp = createServer();
    const runtime = new Runtime(master, api, tcp, `rosrpc://${await listen(tcp, host, 0)}`);
    const shutDown = (reason: string): void => {
      runtime.log?.warn(`shutting down, as ${reason}`);
      void runtime.shutdown();
    };
    Object.assign(methods, slaveMethods(runtime.context, runtime.topics, runtime.watches, shutDown));
    return runtime;
  }

  private constructor(
    master: MasterClient,
    private readonly api: XmlRpcServer,
    private readonly tcp: Server,
    tcpUri: string,
  ) {
    const { signal } = this.ended;
    setMaxListeners(0, signal);
    const complain = (about: string, error: unknown): void =>
      this.log?.error("%s:", about, error instanceof RosError ? error.message : error);
    this.context = { name: master.callerId, uri: api.uri, tcpUri, master, signal, complain };
    this.topics = new Topics(this.context);
    this.services = new Services(this.context);
    this.watches = new ParamWatches(this.context);
    this.clock = new Clock(signal);
    tcp.on("connection", (socket) => void this.accept(socket));
  }

  get isStopping(): boolean {
    return this.stopping !== undefined;
  }

  shutdown(): Promise<void> {
    return (this.stopping ??= this.stop());
  }

  private async stop(): Promise<void> {
    const unregistered = Promise.all([this.topics.close(), this.services.close(), this.watches.close()]);
    await Promise.race([unregistered, sleep(UNREGISTER_MS, undefined, { ref: false })]);
    this.tcp.close();
    await this.api.close();
    this.ignoreSignals();
    this.ended.abort();
  }

  /** Topics and services share one port; the client's header says which it wants. */
  private async accept(socket: Socket): Promise<void> {
    const { name, signal, complain } = this.context;
    const connection = new Connection(socket, signal);
    try {
      const header = await connection.readHeader();
      const [topic = "", service] = [header.get("topic"), header.get("service")];
      const publication = this.topics.publications.get(topic);
      if (service !== undefined) await this.services.accept(connection, header, service);
      else if (publication) await publication.accept(connection, header, name);
      else throw new ProtocolError(`${name} does not publish "${topic}"`);
    } catch (error) {
      // Anything else is the client leaving.
      if (error instanceof ProtocolError) {
        connection.writeHeader({ error: messageOf(error) });
        complain("a connection was refused", error);
      }
    }
    await connection.end();
  }
}
