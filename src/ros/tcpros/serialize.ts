import { inspect } from "node:util";
import { integerTypes, type Field, type Message } from "../../messages/definition.js";
import { numberTypes, timeParts, type NumberType } from "./numbers.js";

type Shape = Pick<Field, "name" | "type" | "brackets" | "length" | "message">;

/** A field that is left out is sent as zero or empty. An unknown field or a value that does not fit is a TypeError. */
export function serialize(type: Message, message: unknown): Buffer {
  const out: Uint8Array[] = [];
  writeFields(out, type.fields, message, type.type);
  return Buffer.concat(out);
}

function writeFields(out: Uint8Array[], fields: readonly Shape[], value: unknown = {}, path: string): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) refuse(path, "an object", value);
  const given = new Map(Object.entries(value));
  for (const field of fields) {
    const write = field.brackets === "" ? writeItem : writeArray;
    write(out, field, given.get(field.name), `${path}.${field.name}`);
    given.delete(field.name);
  }
  const [unknown] = given.keys();
  if (unknown !== undefined) {
    throw new TypeError(
      `${path} has no field "${unknown}"; it has ${fields.map(({ name }) => name).join(", ") || "none"}`,
    );
  }
}

function writeArray(out: Uint8Array[], field: Shape, value: unknown, path: string): void {
  const items = value === undefined ? Array.from({ length: field.length ?? 0 }) : value;
  if (!isList(items)) refuse(path, "an array", items);
  if (field.length === undefined) out.push(lengthBytes(items.length));
  else if (items.length !== field.length) refuse(path, `an array of ${field.length}`, items);

  const numberType = numberTypes[field.type];
  if (numberType) out.push(numberBytes(numberType, field.type, items, path));
  else for (let index = 0; index < items.length; index++) writeItem(out, field, items[index], `${path}[${index}]`);
}

function writeItem(out: Uint8Array[], { type, message }: Shape, value: unknown, path: string): void {
  const numberType = numberTypes[type];
  const timePart = timeParts[type];
  if (message) {
    writeFields(out, message.fields, value, path);
  } else if (numberType) {
    out.push(numberBytes(numberType, type, [value], path));
  } else if (timePart) {
    const parts = ["sec", "nsec"].map((name) => ({ name, type: timePart, brackets: "" }));
    writeFields(out, parts, value, path);
  } else if (type === "bool") {
    if (value !== undefined && typeof value !== "boolean") refuse(path, "a boolean", value);
    out.push(Uint8Array.of(value ? 1 : 0));
  } else {
    if (value !== undefined && typeof value !== "string") refuse(path, "a string", value);
    const bytes = Buffer.from(value ?? "");
    out.push(lengthBytes(bytes.length), bytes);
  }
}

function numberBytes(Packed: NumberType, type: string, items: ArrayLike<unknown>, path: string): Uint8Array {
  if (ArrayBuffer.isView(items) && items instanceof Packed) {
    return new Uint8Array(items.buffer, items.byteOffset, items.byteLength);
  }
  const buffer = new ArrayBuffer(items.length * Packed.BYTES_PER_ELEMENT);
  const packed = new Packed(buffer);
  const integer = integerTypes[type];
  for (let index = 0; index < items.length; index++) {
    const item = items[index] ?? 0;
    const isWhole = typeof item === "bigint" || Number.isInteger(item);
    if (!isWhole && (integer || typeof item !== "number")) refuse(path, `of type ${type}`, item);
    const number = integer?.bits === 64 ? BigInt(item as number | bigint) : Number(item);
    packed[index] = number;
    // A typed array wraps what is out of range, so that it reads back differently.
    if (integer && packed[index] !== number) refuse(path, `in the range of ${type}`, item);
  }
  return new Uint8Array(buffer);
}

export function lengthBytes(length: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  bytes.writeUInt32LE(length);
  return bytes;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function refuse(path: string, expected: string, value: unknown): never {
  const shown = inspect(value, { depth: 0, maxArrayLength: 5, maxStringLength: 40 });
  throw new TypeError(`${path} must be ${expected}, not ${shown}`);
}
