import { unlessAbsent } from "../master-client.js";
import { joinNames } from "../names.js";
import { fromWire, type ParamValue } from "../param-value.js";
import type { XmlRpcValue } from "../xmlrpc/value.js";
import type { NodeContext } from "./node-context.js";

interface Watch {
  readonly key: string;
  readonly callback: (value: ParamValue) => unknown;
}

/** The parameters whose changes a node has asked to hear of. */
export class ParamWatches {
  private readonly watches = new Set<Watch>();
  /** Keeps callbacks in order, though some updates need a call to the master first. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly node: NodeContext) {}

  /** Resolves to the present value. */
  watch(key: string, callback: Watch["callback"]): Promise<ParamValue> {
    this.watches.add({ key, callback });
    return this.node.master.subscribeParam(this.node.uri, key);
  }

  /** Returns whether the parameter is watched. */
  update(changed: string, value: XmlRpcValue): boolean {
    const concerned = [...this.watches].filter(({ key }) => joinNames(changed, "").startsWith(joinNames(key, "")));
    for (const { key, callback } of concerned) {
      const whole = async (): Promise<ParamValue> =>
        key === changed ? fromWire(value) : ((await unlessAbsent(this.node.master.getParam(key))) ?? {});
      this.turn = this.turn
        .then(async () => callback(await whole()))
        .catch((error: unknown) => this.node.complain(`a change of ${key}`, error));
    }
    return concerned.length > 0;
  }

  async close(): Promise<void> {
    const keys = new Set([...this.watches].map(({ key }) => key));
    this.watches.clear();
    await Promise.allSettled([...keys].map((key) => this.node.master.unsubscribeParam(this.node.uri, key)));
  }
}
