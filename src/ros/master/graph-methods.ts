import { SUCCESS, type Reply } from "../api.js";
import type { Methods } from "../xmlrpc/server.js";
import type { XmlRpcValue } from "../xmlrpc/value.js";
import { apiUri, method, nodeName, Refusal, resourceName, subgraph, typeName } from "../api-method.js";
import type { Notifier } from "./notifier.js";
import type { Registry, Role } from "./registry.js";

/** The master's methods for topics, services and nodes. */
export function graphMethods(registry: Registry, notifier: Notifier): Methods {
  const topicTypes = new Map<string, string>();

  const announcePublishers = (topic: string): void =>
    notifier.send(registry.uris("subscriber", topic), "publisherUpdate", topic, registry.uris("publisher", topic));

  const unregister = (role: Role, name: string, caller: string, uri: string): Reply => {
    if (!registry.unregister(role, name, caller, uri)) return [SUCCESS, `[${caller}] had not registered [${name}]`, 0n];
    if (role === "publisher") announcePublishers(name);
    return [SUCCESS, `[${caller}] has unregistered [${name}]`, 1n];
  };

  const membersOf = (role: Role): XmlRpcValue =>
    [...registry.table(role)].map(([name, members]) => [name, [...members.keys()]]);

  return {
    registerPublisher: method([resourceName, typeName, apiUri], [], (caller, topic, type, api) => {
      registry.register("publisher", topic, caller, api);
      if (type !== "*" || !topicTypes.has(topic)) topicTypes.set(topic, type);
      announcePublishers(topic);
      return [SUCCESS, `[${caller}] publishes [${topic}]`, registry.uris("subscriber", topic)];
    }),

    registerSubscriber: method([resourceName, typeName, apiUri], [], (caller, topic, type, api) => {
      registry.register("subscriber", topic, caller, api);
      if (type !== "*" && !topicTypes.has(topic)) topicTypes.set(topic, type);
      return [SUCCESS, `[${caller}] subscribes to [${topic}]`, registry.uris("publisher", topic)];
    }),

    registerService: method([resourceName, apiUri, apiUri], 0n, (caller, service, uri, api) => {
      registry.register("service", service, caller, api, uri);
      return [SUCCESS, `[${caller}] provides [${service}]`, 1n];
    }),

    unregisterPublisher: method([resourceName, apiUri], 0n, (caller, topic, api) =>
      unregister("publisher", topic, caller, api),
    ),

    unregisterSubscriber: method([resourceName, apiUri], 0n, (caller, topic, api) =>
      unregister("subscriber", topic, caller, api),
    ),

    unregisterService: method([resourceName, apiUri], 0n, (caller, service, uri) =>
      unregister("service", service, caller, uri),
    ),

    lookupService: method([resourceName], "", (_, service) => {
      const [uri] = registry.uris("service", service);
      if (uri === undefined) throw new Refusal(`no provider of [${service}]`);
      return [SUCCESS, "the service's URI", uri];
    }),

    lookupNode: method([nodeName], "", (_, node) => {
      const api = registry.apiOf(node);
      if (api === undefined) throw new Refusal(`unknown node [${node}]`);
      return [SUCCESS, "the node's URI", api];
    }),

    getPublishedTopics: method([subgraph], 0n, (_, prefix) => {
      const topics = [...registry.table("publisher").keys()].filter((topic) => topic.startsWith(prefix));
      return [SUCCESS, "published topics", topics.map((topic) => [topic, topicTypes.get(topic) ?? "*"])];
    }),

    getTopicTypes: method([], [], () => [SUCCESS, "topic types", [...topicTypes]]),

    getSystemState: method([], [[], [], []], () => [
      SUCCESS,
      "publishers, subscribers and services",
      [membersOf("publisher"), membersOf("subscriber"), membersOf("service")],
    ]),
  };
}
