import { setTimeout as sleep } from "node:timers/promises";
import { callApi } from "../../api.js";
import { Connection, ProtocolError } from "../../tcpros/connection.js";
import { newTraffic, type NodeContext, type Traffic } from "../node-context.js";

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 3000;

/** A publisher's last messages can arrive after the master's word that it has gone. */
const LAST_MESSAGES_MS = 2000;

/** What a subscriber asks for. Type and MD5 are `*` when it takes anything. */
export interface Wanted {
  readonly topic: string;
  readonly type: string;
  readonly md5: string;
}

/** A subscriber's connection to one publisher, made again whenever it breaks. */
export class PublisherLink {
  /** Set while connected. */
  traffic?: Traffic;
  /** The last message, if the publisher latches. */
  latched?: Buffer;
  private listed = true;
  private retryMs = FIRST_RETRY_MS;
  private readonly ending = new AbortController();

  constructor(
    private readonly node: NodeContext,
    private readonly api: string,
    private readonly wanted: Wanted,
    private readonly deliver: (bytes: Buffer) => void,
  ) {}

  /** Resolves when the link is over for good. */
  async run(): Promise<void> {
    const { signal } = this.ending;
    while (this.listed && !signal.aborted) {
      try {
        await this.receive(signal);
      } catch (error) {
        if (error instanceof ProtocolError) return this.node.complain(`${this.wanted.topic} from ${this.api}`, error);
      }
      await sleep(this.retryMs, undefined, { signal }).catch(() => undefined);
      this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
    }
  }

  /** The master no longer lists this publisher. */
  retire(): void {
    this.listed = false;
    setTimeout(() => this.close(), LAST_MESSAGES_MS).unref();
  }

  close(): void {
    this.ending.abort();
  }

  private async receive(signal: AbortSignal): Promise<void> {
    const { topic, type, md5: md5sum } = this.wanted;
    const callerid = this.node.name;
    const offer = await callApi(this.api, "requestTopic", [callerid, topic, [["TCPROS"]]], { signal });
    const [protocol, host, port] = Array.isArray(offer) ? offer : [];
    if (protocol !== "TCPROS" || typeof host !== "string") throw new ProtocolError("the publisher offers no TCPROS");

    const connection = Connection.open(host, Number(port), signal);
    try {
      const header = await connection.handshake({ callerid, topic, type, md5sum, tcp_nodelay: "1" });
      const traffic = (this.traffic = newTraffic(this.api));
      this.retryMs = FIRST_RETRY_MS;
      for (;;) {
        const bytes = await connection.readFrame();
        traffic.bytes += bytes.length + 4;
        traffic.messages++;
        if (header.get("latching") === "1") this.latched = bytes;
        this.deliver(bytes);
      }
    } finally {
      this.traffic = undefined;
      connection.socket.destroy();
    }
  }
}
