import type { Notifier } from "./notifier.js";

const ROLES = ["publisher", "subscriber", "service", "watcher"] as const;

/** What a node can be for a name. A watcher has subscribed to a parameter. */
export type Role = (typeof ROLES)[number];

/** The URI that each node gave, by the node's name, in order of arrival. */
type Members = Map<string, string>;

interface RegisteredNode {
  readonly api: string;
  /** The node is known for as long as it has one of these. */
  readonly registrations: Set<string>;
}

/** Which nodes there are, and what each has registered for. */
export class Registry {
  private readonly nodes = new Map<string, RegisteredNode>();
  private readonly tables: Readonly<Record<Role, Map<string, Members>>> = {
    publisher: new Map(),
    subscriber: new Map(),
    service: new Map(),
    watcher: new Map(),
  };

  constructor(private readonly notifier: Notifier) {}

  apiOf(node: string): string | undefined {
    return this.nodes.get(node)?.api;
  }

  table(role: Role): ReadonlyMap<string, ReadonlyMap<string, string>> {
    return this.tables[role];
  }

  uris(role: Role, name: string): string[] {
    return [...(this.tables[role].get(name)?.values() ?? [])];
  }

  /** `uri` is where the thing itself is reached: the node's API, except for a service. */
  register(role: Role, name: string, node: string, api: string, uri = api): void {
    this.admit(node, api).registrations.add(`${role} ${name}`);
    const members: Members = this.tables[role].get(name) ?? new Map<string, string>();
    // A service has one provider: the latest.
    if (role === "service") members.clear();
    this.tables[role].set(name, members.set(node, uri));
  }

  /** Returns whether there was such a registration. */
  unregister(role: Role, name: string, node: string, uri: string): boolean {
    if (this.tables[role].get(name)?.get(node) !== uri) return false;
    this.remove(role, name, node);
    const registrations = this.nodes.get(node)?.registrations;
    registrations?.delete(`${role} ${name}`);
    if (registrations?.size === 0) this.nodes.delete(node);
    return true;
  }

  private admit(node: string, api: string): RegisteredNode {
    const known = this.nodes.get(node);
    if (known?.api === api) return known;
    if (known !== undefined) {
      this.notifier.send([known.api], "shutdown", `[${node}] Reason: new node registered with same name`);
      for (const role of ROLES) for (const name of this.tables[role].keys()) this.remove(role, name, node);
    }
    const admitted = { api, registrations: new Set<string>() };
    this.nodes.set(node, admitted);
    return admitted;
  }

  private remove(role: Role, name: string, node: string): void {
    const members = this.tables[role].get(name);
    if (members?.delete(node) && members.size === 0) this.tables[role].delete(name);
  }
}
