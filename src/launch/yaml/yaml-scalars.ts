import type { XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { fail } from "../../system/diagnostic.js";
import { Timestamp } from "../tags/param-types.js";
import { evaluate } from "../python/evaluate.js";
import { readFloat } from "../python/numbers/conversions.js";
import { asFloat } from "../python/values.js";

interface ScalarType {
  readonly tag: string;
  /** The unquoted texts that have this type without a tag. */
  readonly implicit?: RegExp;
  /** Gives undefined for a text that is not of the type. */
  readonly read: (text: string) => XmlRpcValue | undefined;
}

const CORE = "tag:yaml.org,2002:";
const BOOL = /^(?:[Yy]es|YES|[Nn]o|NO|[Tt]rue|TRUE|[Ff]alse|FALSE|[Oo]n|ON|[Oo]ff|OFF)$/;
const INT = /^[-+]?(?:0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
// A float needs its point, and an exponent needs its sign: 1e5 and 1.0e5 are strings.
const FLOAT =
  /^(?:(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;
const TIMESTAMP =
  /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?)$/;

/** The scalars of YAML 1.1 as PyYAML reads them, and rosparam's angles. */
export const scalarTypes: readonly ScalarType[] = [
  { tag: `${CORE}null`, implicit: /^(?:~|[Nn]ull|NULL)$/, read: () => null },
  { tag: `${CORE}bool`, implicit: BOOL, read: (text) => (BOOL.test(text) ? /^(y|t|on)/i.test(text) : undefined) },
  { tag: `${CORE}int`, implicit: INT, read: readYamlInt },
  { tag: `${CORE}float`, implicit: FLOAT, read: readYamlFloat },
  { tag: `${CORE}timestamp`, implicit: TIMESTAMP, read: readTimestamp },
  { tag: `${CORE}binary`, read: (text) => (/^[\w+/=\s]*$/.test(text) ? Buffer.from(text, "base64") : undefined) },
  { tag: "!degrees", implicit: /^deg\([^)]*\)$/, read: readDegrees },
  { tag: "!radians", implicit: /^rad\([^)]*\)$/, read: readRadians },
];

function readYamlInt(text: string): bigint | undefined {
  const digits = text.replace(/[-+_]/g, "");
  if (!INT.test(text) || /^0[bx]$/.test(digits)) return undefined;
  const places = digits.replace(/^0(?=\d)/, "0o").split(":");
  const size = places.reduce((total, place) => total * 60n + BigInt(place), 0n);
  return text.startsWith("-") ? -size : size;
}

function readYamlFloat(text: string): number | undefined {
  const bare = text.replaceAll("_", "").replace(/\.(?=inf|nan)/i, "");
  if (!bare.includes(":") || !FLOAT.test(text)) return readFloat(bare);
  const size = bare.split(":").reduce((total, place) => total * 60 + Math.abs(Number(place)), 0);
  return text.startsWith("-") ? -size : size;
}

function readTimestamp(text: string): Timestamp | undefined {
  return TIMESTAMP.test(text) ? new Timestamp(text) : undefined;
}

function readDegrees(text: string): number {
  const degrees = readFloat(text.trim().replace(/^deg\((.*)\)$/s, "$1"));
  if (degrees === undefined) fail(`"${text}" is not a number of degrees`, { hint: "only rad() takes arithmetic" });
  return (degrees * Math.PI) / 180;
}

function readRadians(text: string): number {
  const expression = text.trim().replace(/^rad\((.*)\)$/s, "$1");
  const refuse = (name: string): never => fail(`"${name}" has no meaning in an angle`, { hint: "use numbers and pi" });
  return asFloat(evaluate(expression, { functions: new Map(), variable: () => undefined, refuse }));
}
