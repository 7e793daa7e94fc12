import { connect, type Socket } from "node:net";
import { RosError } from "../api.js";
import { lengthBytes } from "./serialize.js";

const MAX_FRAME_BYTES = 256 * 2 ** 20;
const MAX_HEADER_BYTES = 2 ** 20;

/** How long the last bytes get to leave when a connection is ended. */
const LINGER_MS = 2000;

export type Header = ReadonlyMap<string, string>;

/** The other side broke the protocol or turned us down, so another try would end the same way. */
export class ProtocolError extends RosError {}

/** A TCPROS connection: a header each way, then frames that start with their length. */
export class Connection {
  readonly closed: Promise<void>;
  private wake = (): void => undefined;
  private failure?: Error;

  /** `signal` cuts the connection. */
  constructor(
    readonly socket: Socket,
    signal: AbortSignal,
  ) {
    const cut = (): void => void socket.destroy();
    if (signal.aborted) cut();
    signal.addEventListener("abort", cut);
    socket.setNoDelay().on("error", (error) => (this.failure = error));
    for (const event of ["readable", "end", "close"]) socket.on(event, () => this.wake());
    this.closed = new Promise((resolve) => socket.once("close", () => resolve()));
    void this.closed.then(() => signal.removeEventListener("abort", cut));
  }

  static open(host: string, port: number, signal: AbortSignal): Connection {
    return new Connection(connect({ host, port }), signal);
  }

  /** Rejects once the connection has ended. */
  async read(count: number): Promise<Buffer> {
    if (count === 0) return Buffer.alloc(0);
    for (;;) {
      const bytes = this.socket.read(count) as Buffer | null;
      if (bytes?.length === count) return bytes;
      if (bytes || this.socket.readableEnded || this.socket.destroyed) {
        throw this.failure ?? new RosError("the connection was closed");
      }
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  async readFrame(limit = MAX_FRAME_BYTES): Promise<Buffer> {
    return this.read(checkedSize((await this.read(4)).readUInt32LE(), limit));
  }

  async readHeader(): Promise<Header> {
    const header = new Map<string, string>();
    let rest = await this.readFrame(MAX_HEADER_BYTES);
    while (rest.length > 0) {
      const end = rest.length < 4 ? Infinity : 4 + rest.readUInt32LE();
      const [, key, value = ""] = (end <= rest.length && /^([^=]+)=(.*)$/s.exec(rest.toString("utf8", 4, end))) || [];
      if (key === undefined) throw new ProtocolError("the connection header is malformed");
      header.set(key, value);
      rest = rest.subarray(end);
    }
    return header;
  }

  writeHeader(fields: Readonly<Record<string, string>>): void {
    const entries = Object.entries(fields).map(([key, value]) => frame(Buffer.from(`${key}=${value}`)));
    this.socket.write(frame(Buffer.concat(entries)));
  }

  /** The client's half of the opening exchange. */
  async handshake(fields: Readonly<Record<string, string>> & { readonly md5sum: string }): Promise<Header> {
    this.writeHeader(fields);
    const header = await this.readHeader();
    if (header.has("error")) throw new ProtocolError(`refused: ${header.get("error")}`);
    checkMd5(header, { type: fields.type ?? "*", md5: fields.md5sum });
    return header;
  }

  /** Closes once what was written has left, or soon in any case. */
  async end(): Promise<void> {
    const limit = setTimeout(() => this.socket.destroy(), LINGER_MS);
    this.socket.destroySoon();
    await this.closed;
    clearTimeout(limit);
  }
}

export function frame(bytes: Buffer): Buffer {
  return Buffer.concat([lengthBytes(checkedSize(bytes.length, MAX_FRAME_BYTES)), bytes]);
}

function checkedSize(size: number, limit: number): number {
  if (size > limit) throw new ProtocolError(`a frame of ${size} bytes is over the limit of ${limit / 2 ** 20} MiB`);
  return size;
}

/** `*` on either side matches every type. */
export function checkMd5(header: Header, ours: { readonly type: string; readonly md5: string }): void {
  const md5 = header.get("md5sum");
  if (md5 === ours.md5 || md5 === "*" || ours.md5 === "*") return;
  const theirs = `${header.get("callerid") ?? "the other side"} has ${header.get("type") ?? "a type"} with md5sum ${md5}`;
  throw new ProtocolError(`the types differ: ${theirs}, but ours is ${ours.type} with md5sum ${ours.md5}`);
}
