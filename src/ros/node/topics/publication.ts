import type { Message } from "../../../messages/definition.js";
import { checkMd5, frame, type Connection, type Header } from "../../tcpros/connection.js";
import { serialize } from "../../tcpros/serialize.js";
import { BoundedQueue } from "./bounded-queue.js";
import { newTraffic, type Traffic } from "../node-context.js";

interface Link {
  readonly connection: Connection;
  /** What waits while the subscriber is not keeping up. */
  readonly queue: BoundedQueue<Buffer>;
  readonly traffic: Traffic;
}

/** One advertised topic, and the subscribers that are connected to it. */
export class Publication {
  private readonly links = new Set<Link>();
  private latched?: Buffer;

  constructor(
    readonly topic: string,
    readonly type: Message,
    readonly latch: boolean,
    private readonly queueSize: number,
  ) {}

  get traffic(): Traffic[] {
    return [...this.links].map(({ traffic }) => traffic);
  }

  publish(message: unknown): void {
    const bytes = frame(serialize(this.type, message));
    if (this.latch) this.latched = bytes;
    for (const link of this.links) {
      link.queue.push(bytes);
      flush(link);
    }
  }

  /** Serves one subscriber until its connection ends. */
  async accept(connection: Connection, header: Header, callerid: string): Promise<void> {
    checkMd5(header, this.type);
    const { type, md5: md5sum, fullText } = this.type;
    const latching = this.latch ? "1" : "0";
    connection.writeHeader({ callerid, topic: this.topic, type, md5sum, latching, message_definition: fullText });

    const queue = new BoundedQueue<Buffer>(this.queueSize);
    const link = { connection, queue, traffic: newTraffic(header.get("callerid") ?? "") };
    this.links.add(link);
    connection.socket.on("drain", () => flush(link));
    if (this.latched) queue.push(this.latched);
    flush(link);
    // A subscriber has no more to say, so this read ends when the connection does.
    await connection.read(1).catch(() => undefined);
    this.links.delete(link);
  }

  /** What is still queued goes out first. */
  async close(): Promise<void> {
    const links = [...this.links];
    this.links.clear();
    for (const link of links) flush(link, { all: true });
    await Promise.all(links.map(({ connection }) => connection.end()));
  }
}

function flush({ connection: { socket }, queue, traffic }: Link, { all = false } = {}): void {
  while (socket.writable && (all || socket.writableLength < socket.writableHighWaterMark)) {
    const bytes = queue.shift();
    if (bytes === undefined) return;
    socket.write(bytes);
    traffic.bytes += bytes.length;
    traffic.messages++;
  }
}
