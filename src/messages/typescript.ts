import { generatedNotice, integerTypes, namespaceOf, type Field, type Message, type Service } from "./definition.js";

const otherTypes: Readonly<Record<string, { readonly single: string; readonly packed?: string }>> = {
  bool: { single: "boolean" },
  string: { single: "string" },
  float32: { single: "number", packed: "Float32Array" },
  float64: { single: "number", packed: "Float64Array" },
  time: { single: "{ sec: number; nsec: number }" },
  duration: { single: "{ sec: number; nsec: number }" },
};

/** One declaration file: a namespace of interfaces for each package, and their entries in `tsbuild/ros`. */
export function typescriptDeclarations(pkg: string, own: readonly Message[], services: readonly Service[]): string {
  const messages = [...new Set([...own, ...[...own, ...services].flatMap(({ embedded }) => embedded)])];
  const all = [...messages, ...services.flatMap(({ request, response }) => [request, response])];
  const namespaces = [...new Set(all.map((message) => message.pkg))].sort().map((name) => {
    const interfaces = all.filter((message) => message.pkg === name).map(interfaceOf);
    return `export namespace ${namespaceOf(name)} {\n${interfaces.join("")}}\n`;
  });
  const entries = (lines: readonly string[]): string => lines.map((line) => `    ${line};\n`).join("");
  const serviceEntry = ({ type, request, response }: Service): string =>
    `${JSON.stringify(type)}: { request: ${reference(request)}; response: ${reference(response)} }`;
  return `// ${generatedNotice(`the types of ${pkg} and its dependencies`)}
import "tsbuild/ros";

${namespaces.join("\n")}
declare module "tsbuild/ros" {
  interface MessageTypes {
${entries(messages.map((message) => `${JSON.stringify(message.type)}: ${reference(message)}`))}  }
  interface ServiceTypes {
${entries(services.map(serviceEntry))}  }
}
`;
}

function reference({ pkg, name }: Message): string {
  return `${namespaceOf(pkg)}.${name}`;
}

function interfaceOf({ name, fields }: Message): string {
  return `  interface ${name} {\n${fields.map((field) => `    ${field.name}: ${fieldType(field)};\n`).join("")}  }\n`;
}

function fieldType({ type, brackets, message }: Field): string {
  const { single, packed } = message ? { single: reference(message), packed: undefined } : builtinType(type);
  if (brackets === "") return single;
  return packed === undefined ? `${single}[]` : `${packed} | ${single}[]`;
}

function builtinType(type: string): { readonly single: string; readonly packed?: string } {
  const integer = integerTypes[type];
  if (integer === undefined) return otherTypes[type] ?? { single: type };
  const packed = `${integer.signed ? "Int" : "Uint"}${integer.bits}Array`;
  return integer.bits === 64 ? { single: "bigint", packed: `Big${packed}` } : { single: "number", packed };
}
