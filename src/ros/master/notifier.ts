// The master's calls to nodes, which tell them of changes.
import { setMaxListeners } from "node:events";
import { post } from "../xmlrpc/client.js";
import { encodeCall } from "../xmlrpc/encode.js";
import type { XmlRpcValue } from "../xmlrpc/value.js";

const TIMEOUT_MS = 5000;

/** Once a node is this far behind, an update takes the place of an older one about the same thing. */
const LONG_QUEUE = 2000;

interface Notice {
  readonly subject: string;
  readonly body: string;
}

/** Calls nodes back. Each has a queue of its own, so it hears things in order and can delay only itself. */
export class Notifier {
  private readonly queues = new Map<string, Notice[]>();
  private readonly closing = new AbortController();

  constructor() {
    setMaxListeners(0, this.closing.signal);
  }

  send(apis: readonly string[], method: string, about: string, ...values: XmlRpcValue[]): void {
    if (apis.length === 0) return;
    // Encoded now, because a namespace may change again before its turn comes.
    const notice = { subject: `${method} ${about}`, body: encodeCall(method, ["/master", about, ...values]) };
    for (const api of apis) this.enqueue(api, notice);
  }

  close(): void {
    this.closing.abort();
  }

  private enqueue(api: string, notice: Notice): void {
    const queue = this.queues.get(api);
    if (queue === undefined) return void this.deliver(api, [notice]);
    const outdated = queue.length < LONG_QUEUE ? -1 : queue.findIndex(({ subject }) => subject === notice.subject);
    if (outdated !== -1) queue.splice(outdated, 1);
    queue.push(notice);
  }

  private async deliver(api: string, queue: Notice[]): Promise<void> {
    const { signal } = this.closing;
    this.queues.set(api, queue);
    for (let notice = queue.shift(); notice && !signal.aborted; notice = queue.shift()) {
      // Nodes die without unregistering all the time, and nobody is waiting for their answer.
      await post(api, notice.body, { timeoutMs: TIMEOUT_MS, signal }).catch(() => undefined);
    }
    this.queues.delete(api);
  }
}
