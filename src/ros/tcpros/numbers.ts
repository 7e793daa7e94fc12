// How ROS's number types are laid out in bytes.
/** A built-in numeric type. Typed arrays hold the bytes as ROS sends them on every little-endian machine. */
export interface NumberType {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): ArrayBufferView & { [index: number]: number | bigint };
}

export const numberTypes: Readonly<Record<string, NumberType>> = {
  byte: Int8Array,
  char: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** The type of `sec` and `nsec`. */
export const timeParts: Readonly<Record<string, string>> = { time: "uint32", duration: "int32" };
