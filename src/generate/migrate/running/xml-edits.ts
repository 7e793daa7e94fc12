// Rewrites the names that a migration changes, where launch files, plug-in XML and robot descriptions spell them.
export interface Renames {
  readonly pkg: { readonly before: string; readonly after: string };
  /** By file name, such as libarm.so. */
  readonly libraries: ReadonlyMap<string, string>;
  readonly programs: ReadonlyMap<string, string>;
}

const TAG = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<([\w:.-]+)(?:[^<>"']|"[^"]*"|'[^']*')*/gs;
const ATTRIBUTE = /([\w:.-]+)(\s*=\s*)(["'])(.*?)\3/gs;

export function withNewNames(xml: string, renames: Renames): string {
  return xml.replace(TAG, (whole, tag?: string) => {
    if (tag === undefined) return whole;
    const isOwn = [...whole.matchAll(ATTRIBUTE)].some(
      ([, key, , , value]) => key === "pkg" && value === renames.pkg.before,
    );
    return whole.replace(
      ATTRIBUTE,
      (_, key: string, equals: string, quote: string, value: string) =>
        key + equals + quote + newValue({ tag, key, value, isOwn }, renames) + quote,
    );
  });
}

function newValue(
  { tag, key, value, isOwn }: { tag: string; key: string; value: string; isOwn: boolean },
  { pkg, libraries, programs }: Renames,
): string {
  if (tag === "library" && key === "path") {
    // pluginlib adds the suffix, and the prefix too if that finds nothing.
    return value.replace(/[^/]+$/, (name) => {
      const suffix = name.endsWith(".so") ? "" : ".so";
      const renamed = libraries.get(name + suffix) ?? libraries.get(`lib${name}${suffix}`)?.slice("lib".length);
      return renamed?.slice(0, renamed.length - suffix.length) ?? name;
    });
  }
  if (isOwn && key === "type") return programs.get(value) ?? value;
  if (isOwn && key === "pkg") return pkg.after;
  const located = value.replace(/(?<=\$\(find\s+|package:\/\/)[^\s/)]+/g, (name) =>
    name === pkg.before ? pkg.after : name,
  );
  return libraries.get(value) ?? located;
}
