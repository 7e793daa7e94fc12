import type { Field, Message } from "../../messages/definition.js";
import { RosError } from "../api.js";
import { numberTypes, timeParts, type NumberType } from "./numbers.js";

/** Empty messages take no bytes, so the size of the frame does not bound an array of them. */
const MAX_EMPTY_ITEMS = 2 ** 16;

export function deserialize(type: Message, bytes: Buffer): Record<string, unknown> {
  return new Reader(type, bytes).message(type);
}

class Reader {
  private offset = 0;

  constructor(
    private readonly root: Message,
    private readonly bytes: Buffer,
  ) {}

  message({ fields }: Message): Record<string, unknown> {
    return Object.fromEntries(
      fields.map((field) => [field.name, field.brackets === "" ? this.item(field) : this.array(field)]),
    );
  }

  private array(field: Field): unknown {
    const length = field.length ?? this.take(4).readUInt32LE();
    const numberType = numberTypes[field.type];
    if (numberType) return this.numbers(numberType, length);
    if (length > Math.max(this.bytes.length - this.offset, MAX_EMPTY_ITEMS)) this.refuse();
    return Array.from({ length }, () => this.item(field));
  }

  private item({ type, message }: Field): unknown {
    if (message) return this.message(message);
    const numberType = numberTypes[type];
    if (numberType) return this.numbers(numberType, 1)[0];
    const timePart = numberTypes[timeParts[type] ?? ""];
    if (timePart) {
      const parts = this.numbers(timePart, 2);
      return { sec: parts[0], nsec: parts[1] };
    }
    return type === "bool" ? this.take(1)[0] !== 0 : this.take(this.take(4).readUInt32LE()).toString();
  }

  /** A copy, since a typed array must be aligned. */
  private numbers(Packed: NumberType, count: number): InstanceType<NumberType> {
    return new Packed(new Uint8Array(this.take(count * Packed.BYTES_PER_ELEMENT)).buffer);
  }

  private take(count: number): Buffer {
    if (count > this.bytes.length - this.offset) this.refuse();
    return this.bytes.subarray(this.offset, (this.offset += count));
  }

  private refuse(): never {
    throw new RosError(`${this.bytes.length} bytes are too few for the ${this.root.type} that they describe`);
  }
}
