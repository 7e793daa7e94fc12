import { masterUriFrom } from "./address.js";
import { callApi, RosError } from "./api.js";
import { fromWire, toWire, type ParamValue } from "./param-value.js";

type Providers = [name: string, nodes: string[]][];
export type SystemState = [publishers: Providers, subscribers: Providers, services: Providers];

/** The master's API. Each method resolves to the value of the answer, or rejects with a RosError. */
export class MasterClient {
  constructor(
    readonly callerId: string,
    readonly masterUri: string = masterUriFrom(process.env),
  ) {
    if (!masterUri.startsWith("http://") || !URL.canParse(masterUri)) {
      throw new RosError(`"${masterUri}" is not a master's URI: set ROS_MASTER_URI to http://HOST:PORT`);
    }
  }

  isOnline(): Promise<boolean> {
    return this.getPid().then(
      () => true,
      () => false,
    );
  }

  getPid(): Promise<number> {
    return this.call("getPid");
  }

  getUri(): Promise<string> {
    return this.call("getUri");
  }

  /** A namespace comes as an object. */
  getParam(key: string): Promise<ParamValue> {
    return this.call("getParam", key);
  }

  /** An object replaces the whole namespace. */
  setParam(key: string, value: ParamValue): Promise<number> {
    return this.call("setParam", key, value);
  }

  deleteParam(key: string): Promise<number> {
    return this.call("deleteParam", key);
  }

  hasParam(key: string): Promise<boolean> {
    return this.call("hasParam", key);
  }

  /** The full name of the nearest match, from the caller's namespace upwards; undefined when there is none. */
  searchParam(key: string): Promise<string | undefined> {
    return unlessAbsent(this.call<string>("searchParam", key));
  }

  getParamNames(): Promise<string[]> {
    return this.call("getParamNames");
  }

  /** Resolves to the present value, which is `{}` when none is set. */
  subscribeParam(callerApi: string, key: string): Promise<ParamValue> {
    return this.call("subscribeParam", callerApi, key);
  }

  unsubscribeParam(callerApi: string, key: string): Promise<number> {
    return this.call("unsubscribeParam", callerApi, key);
  }

  registerService(service: string, serviceApi: string, callerApi: string): Promise<number> {
    return this.call("registerService", service, serviceApi, callerApi);
  }

  unregisterService(service: string, serviceApi: string): Promise<number> {
    return this.call("unregisterService", service, serviceApi);
  }

  lookupService(service: string): Promise<string> {
    return this.call("lookupService", service);
  }

  /** Resolves to the URIs of the topic's publishers. */
  registerSubscriber(topic: string, topicType: string, callerApi: string): Promise<string[]> {
    return this.call("registerSubscriber", topic, topicType, callerApi);
  }

  unregisterSubscriber(topic: string, callerApi: string): Promise<number> {
    return this.call("unregisterSubscriber", topic, callerApi);
  }

  /** Resolves to the URIs of the topic's subscribers. */
  registerPublisher(topic: string, topicType: string, callerApi: string): Promise<string[]> {
    return this.call("registerPublisher", topic, topicType, callerApi);
  }

  unregisterPublisher(topic: string, callerApi: string): Promise<number> {
    return this.call("unregisterPublisher", topic, callerApi);
  }

  lookupNode(nodeName: string): Promise<string> {
    return this.call("lookupNode", nodeName);
  }

  getPublishedTopics(subgraph = ""): Promise<[topic: string, type: string][]> {
    return this.call("getPublishedTopics", subgraph);
  }

  getTopicTypes(): Promise<[topic: string, type: string][]> {
    return this.call("getTopicTypes");
  }

  getSystemState(): Promise<SystemState> {
    return this.call("getSystemState");
  }

  private async call<T extends ParamValue>(method: string, ...args: ParamValue[]): Promise<T> {
    const wireArgs = [this.callerId, ...args].map((arg) => toWire(arg));
    return fromWire(await callApi(this.masterUri, method, wireArgs)) as T;
  }
}

/** Gives undefined where the master knows no such parameter, service or node. */
export function unlessAbsent<T>(lookup: Promise<T>): Promise<T | undefined> {
  return lookup.catch((error: unknown) => {
    if (error instanceof RosError && error.code === -1) return undefined;
    throw error;
  });
}
