// Keeps, relays and cleans what a test prints.
import { StringDecoder } from "node:string_decoder";
import { stripVTControlCharacters } from "node:util";

const TAIL_BYTES = 32 * 1024;

/** What a slow reader of our own output has not yet taken is held in memory, so there must be an end to it. */
const MAX_RELAYED_MIB = 8;

/** Keeps the end of a stream of any length, in a fixed amount of memory. */
export class OutputTail {
  readonly #bytes = Buffer.alloc(TAIL_BYTES);
  #total = 0;

  add(chunk: Buffer): void {
    const kept = chunk.subarray(-TAIL_BYTES);
    this.#bytes.copyWithin(0, kept.length);
    kept.copy(this.#bytes, TAIL_BYTES - kept.length);
    this.#total += chunk.length;
  }

  text(): string {
    const dropped = this.#total - TAIL_BYTES;
    const text = printable(this.#bytes.toString("utf8", Math.max(0, -dropped)));
    return dropped > 0 ? `[${dropped} earlier bytes are left out]\n${text}` : text;
  }
}

/** Passes output on in whole lines, so that tests which run side by side do not break into each other's. */
export class LineRelay {
  readonly #decoder = new StringDecoder();
  #unfinished = "";
  #room = MAX_RELAYED_MIB * 2 ** 20;

  constructor(private readonly publish: (lines: string) => void) {}

  readonly add = (chunk: Buffer): void => {
    if (this.#room < 0) return;
    this.#room -= chunk.length;
    const cut = `\n[output after the first ${MAX_RELAYED_MIB} MiB is not shown]\n`;
    const text = this.#room < 0 ? cut : this.#decoder.write(chunk);
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) this.publish(this.#unfinished + text.slice(0, end));
    this.#unfinished = (end > 0 ? "" : this.#unfinished) + text.slice(end);
  };

  finish(): void {
    if (this.#unfinished !== "") this.publish(`${this.#unfinished}\n`);
  }
}

/** Text that is safe in XML and on a terminal: colours are dropped, and other control characters become U+FFFD. */
export function printable(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, "\n")
    .replace(/[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}
