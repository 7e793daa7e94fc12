import { BoundedQueue } from "./bounded-queue.js";
import type { NodeContext, Traffic } from "../node-context.js";
import { PublisherLink, type Wanted } from "./publisher-link.js";

/** One callback. While a promise that it returned is pending, messages wait in its queue. */
interface Listener {
  readonly handle: (bytes: Buffer) => unknown;
  readonly queue: BoundedQueue<Buffer>;
  busy: boolean;
}

/** One subscribed topic. Its callbacks share the connections, since rospy allows a node only one. */
export class Subscription {
  private readonly listeners = new Set<Listener>();
  /** By the publisher's URI. */
  private readonly listed = new Map<string, PublisherLink>();
  private readonly running = new Set<PublisherLink>();
  private hasHeardFromMaster = false;

  constructor(
    private readonly node: NodeContext,
    readonly wanted: Wanted,
  ) {}

  get traffic(): Traffic[] {
    return [...this.running].flatMap(({ traffic }) => traffic ?? []);
  }

  get isUnused(): boolean {
    return this.listeners.size === 0;
  }

  /** Returns the function that removes the callback again. */
  listen(handle: Listener["handle"], queueSize: number): () => void {
    const listener = { handle, queue: new BoundedQueue<Buffer>(queueSize), busy: false };
    this.listeners.add(listener);
    for (const { latched } of this.listed.values()) if (latched) listener.queue.push(latched);
    // Not at once, so that the callback can use what `subscribe` resolves to.
    setImmediate(() => void this.drain(listener));
    return () => void this.listeners.delete(listener);
  }

  async register(): Promise<void> {
    const publishers = await this.node.master.registerSubscriber(this.wanted.topic, this.wanted.type, this.node.uri);
    // A publisherUpdate that overtook this answer is newer than it.
    if (!this.hasHeardFromMaster) this.setPublishers(publishers);
  }

  setPublishers(apis: readonly string[]): void {
    this.hasHeardFromMaster = true;
    for (const [api, link] of this.listed) {
      if (apis.includes(api)) continue;
      link.retire();
      this.listed.delete(api);
    }
    for (const api of apis) if (!this.listed.has(api) && !this.isUnused) void this.connect(api);
  }

  close(): void {
    this.listeners.clear();
    for (const link of this.running) link.close();
  }

  private async connect(api: string): Promise<void> {
    const link = new PublisherLink(this.node, api, this.wanted, (bytes) => {
      for (const listener of this.listeners) {
        listener.queue.push(bytes);
        void this.drain(listener);
      }
    });
    this.listed.set(api, link);
    this.running.add(link);
    await link.run();
    this.running.delete(link);
  }

  private async drain(listener: Listener): Promise<void> {
    if (listener.busy) return;
    listener.busy = true;
    for (let bytes = listener.queue.shift(); bytes && this.listeners.has(listener); bytes = listener.queue.shift()) {
      try {
        const result = listener.handle(bytes);
        if (result instanceof Promise) await result;
      } catch (error) {
        this.node.complain(`a message on ${this.wanted.topic}`, error);
      }
    }
    listener.busy = false;
  }
}
