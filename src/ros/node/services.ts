import type { Service } from "../../messages/definition.js";
import { messageOf, RosError } from "../api.js";
import { checkMd5, frame, ProtocolError, type Connection, type Header } from "../tcpros/connection.js";
import { deserialize } from "../tcpros/deserialize.js";
import { serialize } from "../tcpros/serialize.js";
import type { NodeContext } from "./node-context.js";
import { keptIf } from "./topics/topics.js";

export interface ServiceServer {
  /** The full name, after remapping. */
  readonly service: string;
  close(): Promise<void>;
}

interface Offer {
  readonly type: Service;
  readonly handle: (request: unknown) => unknown;
  readonly server: ServiceServer;
}

/** The services that a node provides. */
export class Services {
  private readonly offers = new Map<string, Offer>();

  constructor(private readonly node: NodeContext) {}

  async serve(service: string, type: Service, handle: Offer["handle"]): Promise<ServiceServer> {
    const { master, uri, tcpUri } = this.node;
    if (this.offers.has(service)) throw new RosError(`this node already provides ${service}`);
    const server: ServiceServer = {
      service,
      close: async () => {
        if (this.offers.get(service)?.server !== server) return;
        this.offers.delete(service);
        await master.unregisterService(service, tcpUri).catch(() => undefined);
      },
    };
    this.offers.set(service, { type, handle, server });
    return keptIf(master.registerService(service, tcpUri, uri), server);
  }

  /** Answers one client until it closes the connection, so a persistent one is no special case. */
  async accept(connection: Connection, header: Header, service: string): Promise<void> {
    const offer = this.offers.get(service);
    if (offer === undefined) throw new ProtocolError(`${this.node.name} does not provide ${service}`);
    checkMd5(header, offer.type);
    const { type, md5: md5sum, request, response } = offer.type;
    const callerid = this.node.name;
    connection.writeHeader({ callerid, type, md5sum, request_type: request.type, response_type: response.type });
    if (header.get("probe") === "1") return;
    for (;;) {
      const bytes = await connection.readFrame();
      if (this.offers.get(service) !== offer) return;
      connection.socket.write(await this.answer(offer, bytes));
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.offers.values()].map(({ server }) => server.close()));
  }

  private async answer({ type, handle, server }: Offer, bytes: Buffer): Promise<Buffer> {
    try {
      const response = await handle(deserialize(type.request, bytes));
      if (response === undefined && type.response.fields.length > 0) throw new RosError("the handler gave no response");
      return Buffer.concat([Uint8Array.of(1), frame(serialize(type.response, response))]);
    } catch (error) {
      this.node.complain(`a call of ${server.service}`, error);
      return Buffer.concat([Uint8Array.of(0), frame(Buffer.from(messageOf(error)))]);
    }
  }
}
