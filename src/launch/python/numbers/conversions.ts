// What Python's `strip()`, `int()` and `float()` make of a text.

// eslint-disable-next-line no-control-regex
export const SPACE = /[\p{White_Space}\x1c-\x1f]/u;

const PREFIXES: Readonly<Record<string, number>> = { "0b": 2, "0o": 8, "0x": 16 };

export function strip(
  text: string,
  sides: "left" | "right" | "both" = "both",
  isUnwanted = (character: string): boolean => SPACE.test(character),
): string {
  const characters = [...text];
  const isKept = (character: string): boolean => !isUnwanted(character);
  const start = sides === "right" ? 0 : characters.findIndex(isKept);
  const end = sides === "left" ? characters.length : characters.findLastIndex(isKept) + 1;
  return start < 0 ? "" : characters.slice(start, end).join("");
}

/** A base of 0 is that of the text's prefix, as in a literal. */
export function readInt(text: string, base = 10): bigint | undefined {
  const [, sign, unsigned = ""] = /^([-+]?)(.*)$/s.exec(bareNumber(text)) ?? [];
  const named = PREFIXES[unsigned.slice(0, 2)];
  const radix = base || (named ?? 10);
  const digits = named === radix ? unsigned.slice(2).replace(/^_/, "") : unsigned;
  if (!/^[\da-z_]+$/.test(digits) || /^_|__|_$/.test(digits)) return undefined;
  if (base === 0 && radix === 10 && /^0.*[1-9]/.test(digits)) return undefined;
  const bare = digits.replaceAll("_", "");
  if ([...new Set(bare)].some((digit) => parseInt(digit, 36) >= radix)) return undefined;
  const size =
    radix === 10
      ? BigInt(bare)
      : [...bare].reduce((sum, digit) => sum * BigInt(radix) + BigInt(parseInt(digit, 36)), 0n);
  return sign === "-" ? -size : size;
}

export function readFloat(text: string): number | undefined {
  const bare = bareNumber(text).replace(/(?<=\d)_(?=\d)/g, "");
  if (/^[-+]?nan$/.test(bare)) return NaN;
  if (/^[-+]?inf(inity)?$/.test(bare)) return bare.startsWith("-") ? -Infinity : Infinity;
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/.test(bare) ? Number(bare) : undefined;
}

/** Python reads the digits of any script, such as the full-width ones that Chinese and Japanese keyboards type. */
function bareNumber(text: string): string {
  return text
    .replace(/\p{White_Space}/gu, " ")
    .replace(/(?!\d)\p{Nd}/gu, (digit) => {
      const code = digit.codePointAt(0) ?? 0;
      let zero = code;
      while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
      return String((code - zero) % 10);
    })
    .replace(/\uFEFF/g, "?")
    .trim()
    .toLowerCase();
}
