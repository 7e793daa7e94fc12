import { cppName } from "./cpp-struct.js";
import { itemType, stringLiteral, templateOf } from "./cpp-types.js";
import { hasHeader, namespaceOf, type Field, type Message, type Service } from "./definition.js";

const TEMPLATE = "template <class ContainerAllocator>";

/** The specialisations through which roscpp identifies, serialises and prints a message. */
export function messageTraits(message: Message): string {
  const type = templateOf(message);
  const flag = (trait: string, holds: boolean): string =>
    [type, `${type} const`]
      .map((each) => `${TEMPLATE} struct ${trait}< ${each} > : ${holds ? "TrueType" : "FalseType"} {};\n`)
      .join("");
  const halves = [message.md5.slice(0, 16), message.md5.slice(16)].map(
    (half, index) => `  static const uint64_t static_value${index + 1} = 0x${half}ULL;\n`,
  );
  const traits = [
    flag("IsMessage", true) + flag("IsFixedSize", isFixedSize(message)) + flag("HasHeader", hasHeader(message)),
    textTrait(TEMPLATE, "MD5Sum", type, message.md5, halves.join("")),
    textTrait(TEMPLATE, "DataType", type, message.type),
    // roscpp warns of an empty definition, so like gencpp's it always ends in a newline.
    textTrait(
      TEMPLATE,
      "Definition",
      type,
      message.fullText.endsWith("\n") ? message.fullText : `${message.fullText}\n`,
    ),
  ];
  return [
    inRos("message_traits", traits.join("\n")),
    inRos("serialization", serializer(message)),
    inRos("message_operations", printer(message)),
  ].join("\n");
}

/** roscpp asks for a service's identity through the service, its request or its response. */
export function serviceTraits(service: Service): string {
  const traitsOf = (head: string, type: string): string[] => [
    textTrait(head, "MD5Sum", type, service.md5),
    textTrait(head, "DataType", type, service.type),
  ];
  const traits = [
    ...traitsOf("template <>", `::${namespaceOf(service.pkg)}::${service.name}`),
    ...traitsOf(TEMPLATE, templateOf(service.request)),
    ...traitsOf(TEMPLATE, templateOf(service.response)),
  ];
  return inRos("service_traits", traits.join("\n"));
}

function inRos(namespace: string, content: string): string {
  return `namespace ros\n{\nnamespace ${namespace}\n{\n${content}}\n}\n`;
}

function isFixedSize(message: Message): boolean {
  const varies = ({ type, brackets }: Field): boolean => type === "string" || brackets === "[]";
  return ![message, ...message.embedded].some(({ fields }) => fields.some(varies));
}

function textTrait(head: string, trait: string, type: string, text: string, more = ""): string {
  return `${head}
struct ${trait}< ${type} >
{
  static const char* value() { return ${stringLiteral(text, "      ")}; }
  static const char* value(const ${type}&) { return value(); }
${more}};
`;
}

function serializer(message: Message): string {
  const steps = message.fields.map((field) => `stream.next(message.${cppName(message, field)});`);
  return `${TEMPLATE}
struct Serializer< ${templateOf(message)} >
{
  template <class Stream, class Reference>
  inline static void allInOne(Stream& stream, Reference message)
  {
    ${(steps.length > 0 ? steps : ["(void)stream;", "(void)message;"]).join("\n    ")}
  }

  ROS_DECLARE_ALLINONE_SERIALIZER
};
`;
}

function printer(message: Message): string {
  const steps = message.fields.flatMap((field) => printField(field, `message.${cppName(message, field)}`));
  return `${TEMPLATE}
struct Printer< ${templateOf(message)} >
{
  template <class Stream>
  static void stream(Stream& out, const std::string& indent, const ${templateOf(message)}& message)
  {
    ${(steps.length > 0 ? steps : ["(void)out;", "(void)indent;", "(void)message;"]).join("\n    ")}
  }
};
`;
}

function printField(field: Field, value: string): string[] {
  const print = (item: string, deeper: string): string =>
    `Printer< ${itemType(field)} >::stream(out, indent + "${deeper}", ${item});`;
  if (field.brackets === "") {
    return [`out << indent << "${field.name}: ${field.message ? "\\n" : ""}";`, print(value, "  ")];
  }
  return [
    `out << indent << "${field.name}[]\\n";`,
    `for (size_t i = 0; i != ${value}.size(); ++i)`,
    "{",
    `  out << indent << "  ${field.name}[" << i << ${field.message ? '"]: \\n" << indent' : '"]: "'};`,
    `  ${print(`${value}[i]`, field.message ? "    " : "  ")}`,
    "}",
  ];
}
