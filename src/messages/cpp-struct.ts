import { builtinType, constantLiteral, cppKeywords, fieldType, templateOf } from "./cpp-types.js";
import { memberName, type Constant, type Field, type Message } from "./definition.js";

export function cppName(message: Message, member: Field | Constant): string {
  return memberName(message, member.name, cppKeywords);
}

/** The class template of a message with its typedefs, constants and operators, for the package's namespace. */
export function structOf(message: Message): string {
  const { name } = message;
  const body = [aliases(message), constructors(message), members(message), constants(message), accessors(message)];
  return `template <class ContainerAllocator>
struct ${name}_
{
${body
  .filter((lines) => lines.length > 0)
  .map((lines) => lines.map((line) => `  ${line}\n`).join(""))
  .join("\n")}};

typedef ${name}_<std::allocator<void> > ${name};
typedef ::boost::shared_ptr<${name}> ${name}Ptr;
typedef ::boost::shared_ptr<${name} const> ${name}ConstPtr;
${constantDefinitions(message)}
${operators(message)}`;
}

function aliases({ name, fields, constants }: Message): string[] {
  const self = `${name}_<ContainerAllocator>`;
  const all = { Type: self, Ptr: `::boost::shared_ptr<${self} >`, ConstPtr: `::boost::shared_ptr<${self} const>` };
  // A field called Type is of more use to its author than our typedef.
  return Object.entries(all)
    .filter(([alias]) => ![...fields, ...constants].some((member) => member.name === alias))
    .map(([alias, type]) => `typedef ${type} ${alias};`);
}

function constructors(message: Message): string[] {
  const allocates = (field: Field): boolean => field.message !== undefined || field.type === "string";
  const takesAllocator = (field: Field): boolean => field.brackets === "[]" || (!field.brackets && allocates(field));
  const initialisers = (argument: (field: Field) => string): string[] =>
    message.fields.map((field, index) => `  ${index ? "," : ":"} ${cppName(message, field)}(${argument(field)})`);
  const fills = message.fields
    .filter((field) => field.length && allocates(field))
    .map((field) => `  ${cppName(message, field)}.fill(typename _${field.name}_type::value_type(_allocator));`);
  return [
    `${message.name}_()`,
    ...initialisers(() => ""),
    "{",
    "}",
    `${message.name}_(const ContainerAllocator& _allocator)`,
    ...initialisers((field) => (takesAllocator(field) ? "_allocator" : "")),
    "{",
    "  (void)_allocator;",
    ...fills,
    "}",
  ];
}

function members(message: Message): string[] {
  return message.fields.flatMap((field) => [
    `typedef ${fieldType(field)} _${field.name}_type;`,
    `_${field.name}_type ${cppName(message, field)};`,
  ]);
}

function constants(message: Message): string[] {
  const enumeration = (belongs: (value: bigint) => boolean): string[] => {
    const items = message.constants
      .filter(({ value }) => typeof value === "bigint" && belongs(value))
      .map((constant) => `${cppName(message, constant)} = ${constantLiteral(constant)}`);
    if (items.length === 0) return [];
    return ["enum", "{", ...items.map((item, index) => `  ${item}${index + 1 < items.length ? "," : ""}`), "};"];
  };
  return [
    // No one integer type holds both a negative number and the upper half of uint64.
    ...enumeration((value) => value < 2n ** 63n),
    ...enumeration((value) => value >= 2n ** 63n),
    ...staticConstants(message).map((each) => `static const ${builtinType(each.type)} ${cppName(message, each)};`),
  ];
}

function staticConstants(message: Message): Constant[] {
  return message.constants.filter(({ value }) => typeof value !== "bigint");
}

function constantDefinitions(message: Message): string {
  const define = (constant: Constant): string => `
template <class ContainerAllocator>
const ${builtinType(constant.type)}
    ${message.name}_<ContainerAllocator>::${cppName(message, constant)} = ${constantLiteral(constant)};
`;
  return staticConstants(message).map(define).join("");
}

/** Code written before ROS Fuerte sizes its arrays through these. */
function accessors(message: Message): string[] {
  return message.fields.flatMap((field) => {
    if (field.brackets === "") return [];
    const member = `this->${cppName(message, field)}`;
    const getter = `uint32_t get_${field.name}_size() const { return static_cast<uint32_t>(${member}.size()); }`;
    const setter = `void set_${field.name}_size(uint32_t _size) { ${member}.resize(_size); }`;
    return field.length === undefined ? [getter, setter] : [getter];
  });
}

function operators(message: Message): string {
  const comparisons = message.fields.map((field) => `_a.${cppName(message, field)} == _b.${cppName(message, field)}`);
  const pair = `const ${templateOf(message, "AllocatorA")}& _a, const ${templateOf(message, "AllocatorB")}& _b`;
  return `template <class AllocatorA, class AllocatorB>
bool operator==(${pair})
{
  ${comparisons.length > 0 ? `return ${comparisons.join("\n      && ")};` : "(void)_a;\n  (void)_b;\n  return true;"}
}

template <class AllocatorA, class AllocatorB>
bool operator!=(${pair})
{
  return !(_a == _b);
}

template <class ContainerAllocator>
std::ostream& operator<<(std::ostream& _out, const ${templateOf(message)}& _message)
{
  ::ros::message_operations::Printer< ${templateOf(message)} >::stream(_out, "", _message);
  return _out;
}
`;
}
