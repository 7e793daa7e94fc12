import { integerTypes, namespaceOf, type Constant, type Field, type Message } from "./definition.js";

export const cppKeywords: ReadonlySet<string> = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t char32_t class compl const
   const_cast constexpr continue decltype default delete do double dynamic_cast else enum explicit export extern false
   float for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private
   protected public register reinterpret_cast return short signed sizeof static static_assert static_cast struct switch
   template this thread_local throw true try typedef typeid typename typeof union unsigned using virtual void volatile
   wchar_t while xor xor_eq errno NULL`.split(/\s+/),
);

/** Every header carries this. C++20 has no `rebind` in its allocator, and C++98 has no `allocator_traits`. */
export const CONTAINERS = `#ifndef TSBUILD_MESSAGE_CONTAINERS
#define TSBUILD_MESSAGE_CONTAINERS
namespace tsbuild_messages
{
template <class Item, class Allocator>
struct Containers
{
#if __cplusplus >= 201103L
  typedef typename std::allocator_traits<Allocator>::template rebind_alloc<Item> ItemAllocator;
#else
  typedef typename Allocator::template rebind<Item>::other ItemAllocator;
#endif
  typedef std::vector<Item, ItemAllocator> Vector;
  typedef std::basic_string<Item, std::char_traits<Item>, ItemAllocator> String;
};
}
#endif`;

const otherTypes: Readonly<Record<string, string>> = {
  bool: "uint8_t", // std::vector<bool> is no array of bytes.
  float32: "float",
  float64: "double",
  string: "typename ::tsbuild_messages::Containers<char, ContainerAllocator>::String",
  time: "::ros::Time",
  duration: "::ros::Duration",
};

/** The message's class template, given an allocator. */
export function templateOf({ pkg, name }: Message, allocator = "ContainerAllocator"): string {
  return `::${namespaceOf(pkg)}::${name}_<${allocator}>`;
}

export function builtinType(type: string): string {
  const integer = integerTypes[type];
  return integer ? `${integer.signed ? "" : "u"}int${integer.bits}_t` : (otherTypes[type] ?? type);
}

export function itemType({ type, message }: Field): string {
  return message ? templateOf(message) : builtinType(type);
}

export function fieldType(field: Field): string {
  if (field.length !== undefined) return `::boost::array< ${itemType(field)}, ${field.length}>`;
  if (field.brackets === "") return itemType(field);
  return `typename ::tsbuild_messages::Containers< ${itemType(field)}, ContainerAllocator>::Vector`;
}

export function constantLiteral({ type, value }: Constant): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "boolean") return value ? "1" : "0";
  if (typeof value === "number") {
    const limits = `std::numeric_limits<${builtinType(type)}>`;
    if (Number.isNaN(value)) return `${limits}::quiet_NaN()`;
    if (!Number.isFinite(value)) return `${value < 0 ? "-" : ""}${limits}::infinity()`;
    return Object.is(value, -0) ? "-0.0" : value.toExponential();
  }
  // The literal for the least int64 would be the negation of a number that is too large.
  if (value === -(2n ** 63n)) return `${value + 1n}LL - 1`;
  return value >= 2n ** 63n ? `${value}ULL` : String(value);
}

/** Plain ASCII, one piece for each line. */
export function stringLiteral(text: string, indent = ""): string {
  const escape = (character: string): string => {
    if (character === "\n") return "\\n";
    if (`"\\?`.includes(character)) return `\\${character}`;
    return [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  };
  // Two question marks would begin a trigraph.
  const pieces = text.split(/(?<=\n)/).map((line) => `"${line.replace(/[^ -~]|["\\]|(?<=\?)\?/gu, escape)}"`);
  return pieces.join(`\n${indent}`);
}
