import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { RosError } from "../api.js";
import { unlessAbsent, type MasterClient } from "../master-client.js";
import { resolveName } from "../names.js";
import type { ParamValue } from "../param-value.js";
import type { Time } from "./clock.js";
import type { CommandLine } from "./command-line.js";
import type { Logger } from "./log.js";
import type { Runtime } from "./runtime.js";
import { callService, probeService } from "./service-client.js";
import type { ServiceServer } from "./services.js";
import type { AdvertiseOptions, Publisher, SubscribeOptions, Subscriber } from "./topics/topics.js";
import type { TypeLibrary } from "./type-library.js";
import type { MessageOf, RequestOf, ResponseOf } from "./typed-messages.js";

export interface WaitOptions {
  /** Seconds on the wall clock. Without it, the wait ends only when the node shuts down. */
  readonly timeout?: number;
}

const POLL_MS = 50;

/** A running node. Names may be relative, global or `~private`, and are remapped. */
export class RosNode {
  /** The full name. */
  readonly name: string;
  /** The arguments that are not ROS's. */
  readonly args: readonly string[];
  readonly master: MasterClient;
  /** Resolves once the node has shut down, for whatever reason. */
  readonly closed: Promise<void>;

  constructor(
    private readonly runtime: Runtime,
    private readonly commandLine: CommandLine,
    private readonly types: TypeLibrary,
    readonly log: Logger,
  ) {
    const { master, signal } = runtime.context;
    this.name = commandLine.name;
    this.args = commandLine.rest;
    this.master = master;
    this.closed = signal.aborted ? Promise.resolve() : once(signal, "abort").then(() => undefined);
  }

  /** False once the node has begun to shut down. */
  get ok(): boolean {
    return !this.runtime.isStopping;
  }

  resolveName(name: string): string {
    if (!/^~?[\p{L}\w./-]*$/u.test(name)) {
      throw new RosError(`"${name}" is not a valid ROS name: use letters, digits, underscores and slashes`);
    }
    const resolved = resolveName(name, this.name);
    return this.commandLine.remaps.get(resolved) ?? resolved;
  }

  async advertise<Type extends string>(
    topic: string,
    type: Type,
    options?: AdvertiseOptions,
  ): Promise<Publisher<MessageOf<Type>>> {
    return this.running.topics.advertise(this.resolveName(topic), this.types.message(type), options);
  }

  /** The type `*` matches every publisher, and gives each message as bytes. */
  async subscribe<Type extends string>(
    topic: string,
    type: Type,
    callback: (message: MessageOf<Type>) => unknown,
    options?: SubscribeOptions,
  ): Promise<Subscriber> {
    const definition = type === "*" ? undefined : this.types.message(type);
    const handle = (message: unknown): unknown => callback(message as MessageOf<Type>);
    return this.running.topics.subscribe(this.resolveName(topic), definition, handle, options);
  }

  /** What the handler throws reaches the caller as a failure. */
  async serve<Type extends string>(
    service: string,
    type: Type,
    handler: (request: RequestOf<Type>) => ResponseOf<Type> | Promise<ResponseOf<Type>>,
  ): Promise<ServiceServer> {
    const handle = (request: unknown): unknown => handler(request as RequestOf<Type>);
    return this.running.services.serve(this.resolveName(service), this.types.service(type), handle);
  }

  async call<Type extends string>(
    service: string,
    type: Type,
    request: RequestOf<Type>,
    { timeout }: WaitOptions = {},
  ): Promise<ResponseOf<Type>> {
    const caller = { ...this.running.context, timeout };
    return (await callService(
      caller,
      this.resolveName(service),
      this.types.service(type),
      request,
    )) as ResponseOf<Type>;
  }

  /** Resolves once the service has a provider that answers. */
  async waitForService(service: string, { timeout = Infinity }: WaitOptions = {}): Promise<void> {
    const name = this.resolveName(service);
    const deadline = performance.now() + timeout * 1000;
    for (;;) {
      const caller = { ...this.running.context, timeout: (deadline - performance.now()) / 1000 };
      const [probe] = await Promise.allSettled([probeService(caller, name)]);
      if (probe.status === "fulfilled") return;
      if (performance.now() >= deadline) throw new RosError(`nothing provides ${name} after ${timeout} s`);
      await sleep(POLL_MS);
    }
  }

  /** Resolves to `fallback`, or else to undefined, when the parameter is not set. */
  getParam(name: string): Promise<ParamValue | undefined>;
  getParam(name: string, fallback: ParamValue): Promise<ParamValue>;
  async getParam(name: string, fallback?: ParamValue): Promise<ParamValue | undefined> {
    return (await unlessAbsent(this.master.getParam(this.resolveName(name)))) ?? fallback;
  }

  async setParam(name: string, value: ParamValue): Promise<void> {
    await this.master.setParam(this.resolveName(name), value);
  }

  async hasParam(name: string): Promise<boolean> {
    return this.master.hasParam(this.resolveName(name));
  }

  async deleteParam(name: string): Promise<void> {
    await this.master.deleteParam(this.resolveName(name));
  }

  /** The full name of the nearest match, from the node's private namespace upwards. */
  searchParam(name: string): Promise<string | undefined> {
    return this.master.searchParam(name);
  }

  /** Calls back with the new value whenever another node changes it. Resolves to the present one; unset is `{}`. */
  async watchParam(name: string, callback: (value: ParamValue) => unknown): Promise<ParamValue> {
    return this.running.watches.watch(this.resolveName(name), callback);
  }

  /** Under `/use_sim_time`, the last time on `/clock`, and zero before the first. */
  now(): Time {
    return this.runtime.clock.now();
  }

  /** Waits on the clock of `now`, or until the node shuts down. */
  sleep(seconds: number): Promise<void> {
    return this.runtime.clock.sleep(seconds);
  }

  /** Sends what is still queued, unregisters everything, and closes every connection. */
  shutdown(): Promise<void> {
    return this.runtime.shutdown();
  }

  private get running(): Runtime {
    if (this.runtime.isStopping) throw new RosError(`${this.name} has shut down`);
    return this.runtime;
  }
}
