import { MessageCatalog } from "../../messages/catalog.js";
import type { Message, Service, Source } from "../../messages/definition.js";
import { findSource, type Locate } from "../../messages/definition-files.js";
import { openWorkspace } from "../../workspace/open-workspace.js";

export const LOG_LEVELS = { debug: 1, info: 2, warn: 4, error: 8, fatal: 16 } as const;

const NUMBER_TYPES = ["Int8", "Int16", "Int32", "Int64", "UInt8", "UInt16", "UInt32", "UInt64", "Float32", "Float64"];

/** What every node needs, and the simplest types of std_msgs, for a machine on which ROS is not installed. */
const standardMessages = sources({
  "rosgraph_msgs/Clock": ["time clock"],
  "rosgraph_msgs/Log": [
    ...Object.entries(LOG_LEVELS).map(([name, level]) => `byte ${name.toUpperCase()}=${level}`),
    ...["Header header", "byte level", "string name", "string msg", "string file", "string function"],
    ...["uint32 line", "string[] topics"],
  ],
  "std_msgs/Empty": [],
  ...Object.fromEntries(
    [...NUMBER_TYPES, "Bool", "String", "Time", "Duration"].map((name) => [
      `std_msgs/${name}`,
      [`${name.toLowerCase()} data`],
    ]),
  ),
});

const standardServices = sources({
  "std_srvs/Empty": ["---"],
  "std_srvs/SetBool": ["bool data", "---", "bool success", "string message"],
  "std_srvs/Trigger": ["---", "bool success", "string message"],
});

function sources(types: Readonly<Record<string, readonly string[]>>): ReadonlyMap<string, Source> {
  return new Map(Object.entries(types).map(([type, lines]) => [type, { file: type, text: `${lines.join("\n")}\n` }]));
}

/** One of the types above, with no look at the package path. */
export function standardMessage(type: string): Message {
  return new MessageCatalog(() => undefined, { messages: standardMessages }).message(type);
}

/** Finds types on the package path, which it crawls when the first is asked for. */
export class TypeLibrary {
  private opened?: { readonly catalog: MessageCatalog; readonly locate: Locate };

  constructor(private readonly env: NodeJS.ProcessEnv) {}

  message(type: string): Message {
    return this.open().catalog.message(type);
  }

  service(type: string): Service {
    const { catalog, locate } = this.open();
    const standIn = standardServices.get(type);
    return catalog.service(type, standIn && (findSource(type, "srv", locate) ?? standIn));
  }

  private open(): { readonly catalog: MessageCatalog; readonly locate: Locate } {
    if (this.opened) return this.opened;
    const workspace = openWorkspace({ cwd: process.cwd(), env: this.env });
    const locate: Locate = (pkg) => workspace.find(pkg)?.dir;
    const messages = new Map([...standardMessages].filter(([type]) => !findSource(type, "msg", locate)));
    const catalog = new MessageCatalog(locate, { messages, packages: workspace.packages.keys() });
    return (this.opened = { catalog, locate });
  }
}
