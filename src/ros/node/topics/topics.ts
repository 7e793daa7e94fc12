import type { Message } from "../../../messages/definition.js";
import { RosError } from "../../api.js";
import { deserialize } from "../../tcpros/deserialize.js";
import { checkedQueueSize } from "./bounded-queue.js";
import type { NodeContext } from "../node-context.js";
import { Publication } from "./publication.js";
import { Subscription } from "./subscription.js";

export interface AdvertiseOptions {
  /** Send the last message to each subscriber that connects later. */
  readonly latch?: boolean;
  /** How many messages may wait for one slow subscriber. */
  readonly queueSize?: number;
}

export interface SubscribeOptions {
  /** How many messages may wait for a callback whose promise is still pending. */
  readonly queueSize?: number;
}

export interface Publisher<T> {
  /** The full name, after remapping. */
  readonly topic: string;
  readonly subscriberCount: number;
  publish(message: T): void;
  close(): Promise<void>;
}

export interface Subscriber {
  /** The full name, after remapping. */
  readonly topic: string;
  readonly publisherCount: number;
  close(): Promise<void>;
}

/** A node's topics, kept in step with the master. */
export class Topics {
  readonly publications = new Map<string, Publication>();
  readonly subscriptions = new Map<string, Subscription>();
  /** A topic stays advertised until the last of its publishers is closed. */
  private readonly publishers = new Set<Publisher<never>>();

  constructor(private readonly node: NodeContext) {}

  async advertise(topic: string, type: Message, options: AdvertiseOptions = {}): Promise<Publisher<unknown>> {
    const { latch = false, queueSize } = options;
    const publication =
      this.publications.get(topic) ?? new Publication(topic, type, latch, checkedQueueSize(queueSize));
    if (publication.type.md5 !== type.md5 || (latch && !publication.latch)) {
      throw new RosError(`this node already advertises ${topic}, with another type or no latch`);
    }
    const publisher: Publisher<unknown> = {
      topic,
      get subscriberCount() {
        return publication.traffic.length;
      },
      publish: (message) => {
        if (this.publishers.has(publisher)) publication.publish(message);
      },
      close: async () => {
        if (!this.publishers.delete(publisher) || [...this.publishers].some((other) => other.topic === topic)) return;
        this.publications.delete(topic);
        await Promise.allSettled([publication.close(), this.node.master.unregisterPublisher(topic, this.node.uri)]);
      },
    };
    this.publications.set(topic, publication);
    this.publishers.add(publisher);
    return keptIf(this.node.master.registerPublisher(topic, type.type, this.node.uri), publisher);
  }

  /** With no type, the callback gets the bytes of whatever is published. */
  async subscribe(
    topic: string,
    type: Message | undefined,
    callback: (message: unknown) => unknown,
    options: SubscribeOptions = {},
  ): Promise<Subscriber> {
    const queueSize = checkedQueueSize(options.queueSize);
    const earlier = this.subscriptions.get(topic);
    if (earlier && type && earlier.wanted.md5 !== type.md5) {
      throw new RosError(`this node already subscribes to ${topic} as ${earlier.wanted.type}`);
    }
    const subscription =
      earlier ?? new Subscription(this.node, { topic, type: type?.type ?? "*", md5: type?.md5 ?? "*" });
    const stopListening = subscription.listen((bytes) => callback(type ? deserialize(type, bytes) : bytes), queueSize);
    const subscriber: Subscriber = {
      topic,
      get publisherCount() {
        return subscription.traffic.length;
      },
      close: async () => {
        stopListening();
        if (subscription.isUnused && this.subscriptions.get(topic) === subscription) await this.drop(subscription);
      },
    };
    this.subscriptions.set(topic, subscription);
    return earlier ? subscriber : keptIf(subscription.register(), subscriber);
  }

  async close(): Promise<void> {
    await Promise.all([
      ...[...this.publishers].map((publisher) => publisher.close()),
      ...[...this.subscriptions.values()].map((subscription) => this.drop(subscription)),
    ]);
  }

  private async drop(subscription: Subscription): Promise<void> {
    const { topic } = subscription.wanted;
    this.subscriptions.delete(topic);
    subscription.close();
    // A master that has gone needs no telling.
    await this.node.master.unregisterSubscriber(topic, this.node.uri).catch(() => undefined);
  }
}

/** Resolves to `handle`, or closes it again if its registration fails. */
export async function keptIf<T extends { close(): Promise<void> }>(
  registration: Promise<unknown>,
  handle: T,
): Promise<T> {
  try {
    await registration;
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}
