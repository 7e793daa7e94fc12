// The old pluginlib found a class by the name given to its macro, and never read `type` in the description. Today's
// finds it by `type`, which must be spelled letter for letter as in the macro.
import { escapeXml } from "../../system/xml/xml.js";

export const CPP_SOURCE = /\.(cpp|cc|cxx|C|h|hpp)$/;

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const OLD_MACRO =
  /^[ \t]*PLUGINLIB_(?:DECLARE_CLASS\s*\(\s*(?<pkg>\w+)\s*,|REGISTER_CLASS\s*\()\s*(?<name>[\w/]+)\s*,(?<type>[^,()]+),/gm;
const CLASS_TAG = /<!--[^]*?-->|<class\s(?:[^>"']|"[^"]*"|'[^']*')*>/g;
const NAME = /\sname\s*=\s*(["'])(.*?)\1/;
const TYPE = /(\stype\s*=\s*)(["'])(.*?)\2/s;

/** How the old macros in these sources spell the type of each name. */
export function registeredTypes(sources: readonly string[]): Map<string, Set<string>> {
  const types = new Map<string, Set<string>>();
  for (const source of sources.filter((text) => text.includes("PLUGINLIB_"))) {
    for (const { groups: { pkg, name = "", type = "" } = {} } of source.replace(COMMENT, " ").matchAll(OLD_MACRO)) {
      // The preprocessor would expand a macro first.
      if (/\b[A-Z][A-Z\d]*_[A-Z\d_]+\b/.test(type)) continue;
      const key = pkg === undefined ? name : `${pkg}/${name}`;
      types.set(key, (types.get(key) ?? new Set<string>()).add(type.trim().replace(/\s+/g, " ")));
    }
  }
  return types;
}

/** A description in which each class has the type that its macro has. */
export function withRegisteredTypes(xml: string, types: ReadonlyMap<string, ReadonlySet<string>>): string {
  return xml.replace(CLASS_TAG, (tag) => {
    const [type, other] = (tag.startsWith("<class") && types.get(NAME.exec(tag)?.[2] ?? "")) || [];
    if (type === undefined || other !== undefined) return tag;
    const written = TYPE.exec(tag)?.[3]?.replaceAll("&lt;", "<").replaceAll("&gt;", ">");
    if (written === undefined) return tag.replace(NAME, (name) => `${name} type="${escapeXml(type)}"`);
    return written === type
      ? tag
      : tag.replace(TYPE, (_, key: string, quote: string) => key + quote + escapeXml(type) + quote);
  });
}
