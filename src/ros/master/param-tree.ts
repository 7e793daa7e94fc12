import { joinNames, nameParts } from "../names.js";
import { MAX_NESTING, type XmlRpcStruct, type XmlRpcValue } from "../xmlrpc/value.js";
import { Refusal } from "../api-method.js";

/** The parameters. A struct is a namespace; anything else is a leaf. */
export class ParamTree {
  private root: XmlRpcStruct = new Map();

  get(key: string): XmlRpcValue | undefined {
    return this.at(nameParts(key));
  }

  set(key: string, value: XmlRpcValue): void {
    const parts = nameParts(key);
    if (parts.length > MAX_NESTING) throw new Refusal(`the name is nested deeper than the limit of ${MAX_NESTING}`);
    const last = parts.pop();
    if (last !== undefined) parts.reduce(namespaceIn, this.root).set(last, value);
    else if (value instanceof Map) this.root = value;
    else throw new Refusal("the root of the parameters can only be set to a dictionary");
  }

  /** Returns whether there was such a parameter. The root cannot be deleted. */
  delete(key: string): boolean {
    const parts = nameParts(key);
    const last = parts.pop();
    const namespace = this.at(parts);
    return last !== undefined && namespace instanceof Map && namespace.delete(last);
  }

  /** Looks from `namespace` upwards for the first part of `key`; the rest of it need not exist. */
  search(namespace: string, key: string): string | undefined {
    if (key.startsWith("/")) return this.get(key) === undefined ? undefined : key;
    const [first = key] = nameParts(key);
    const parts = nameParts(namespace);
    // No namespace is deeper than a deep value under a deep name.
    for (let length = Math.min(parts.length, 2 * MAX_NESTING); length >= 0; length--) {
      const outer = parts.slice(0, length);
      if (this.at([...outer, first]) !== undefined) return `/${[...outer, key].join("/")}`;
    }
    return undefined;
  }

  leafNames(): string[] {
    return leavesOf("/", this.root);
  }

  private at(parts: readonly string[]): XmlRpcValue | undefined {
    let value: XmlRpcValue | undefined = this.root;
    for (const part of parts) value = value instanceof Map ? value.get(part) : undefined;
    return value;
  }
}

/** The namespace of this name, which takes the place of a leaf. */
function namespaceIn(parent: XmlRpcStruct, name: string): XmlRpcStruct {
  const present = parent.get(name);
  const namespace = present instanceof Map ? present : new Map<string, XmlRpcValue>();
  parent.set(name, namespace);
  return namespace;
}

function leavesOf(name: string, value: XmlRpcValue): string[] {
  return value instanceof Map ? [...value].flatMap(([key, item]) => leavesOf(joinNames(name, key), item)) : [name];
}
