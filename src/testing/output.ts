import { stripVTControlCharacters } from "node:util";

const TAIL_BYTES = 32 * 1024;

/** Keeps the end of a stream of any length, in a fixed amount of memory. */
export class OutputTail {
  private readonly bytes = Buffer.alloc(TAIL_BYTES);
  private total = 0;

  add(chunk: Buffer): void {
    const kept = chunk.subarray(-TAIL_BYTES);
    this.bytes.copyWithin(0, kept.length);
    kept.copy(this.bytes, TAIL_BYTES - kept.length);
    this.total += chunk.length;
  }

  text(): string {
    const dropped = this.total - TAIL_BYTES;
    const text = printable(this.bytes.toString("utf8", Math.max(0, -dropped)));
    return dropped > 0 ? `[${dropped} earlier bytes are left out]\n${text}` : text;
  }
}

/** Text that is safe in XML and on a terminal: colours are dropped, and other control characters become U+FFFD. */
export function printable(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, "\n")
    .replace(/[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}
