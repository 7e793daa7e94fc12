// Graph resource names: `/global`, `relative` and `~private`.

/** The parts between the slashes. */
export function nameParts(name: string): string[] {
  return name.split("/").filter(Boolean);
}

/** The same name with no doubled or trailing slash. */
export function canonicalName(name: string): string {
  if (!name.includes("//") && !name.endsWith("/")) return name;
  return (name.startsWith("/") ? "/" : "") + nameParts(name).join("/");
}

/** `name` inside `namespace`, unless it is global or private and so stands alone. */
export function joinNames(namespace: string, name: string): string {
  if (name.startsWith("/") || name.startsWith("~")) return name;
  return namespace === "" || namespace === "~" || namespace.endsWith("/") ? namespace + name : `${namespace}/${name}`;
}

/** What `name` means to the node whose full name is `node`. */
export function resolveName(name: string, node: string): string {
  if (name.startsWith("/")) return canonicalName(name);
  if (name.startsWith("~")) return canonicalName(`${node}/${name.slice(1)}`);
  const namespace = node.slice(0, node.lastIndexOf("/", node.length - 2) + 1) || "/";
  return namespace + canonicalName(name);
}

export function isLegalName(name: string): boolean {
  return /^([~/A-Za-z][\w/]*)?$/.test(name) && !name.includes("//");
}
