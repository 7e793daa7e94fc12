import { ERROR, FAILURE, SUCCESS } from "../api.js";
import { joinNames } from "../names.js";
import type { Methods } from "../xmlrpc/server.js";
import type { XmlRpcValue } from "../xmlrpc/value.js";
import { apiUri, method, notNil, paramKey, Refusal, unresolvedKey } from "../api-method.js";
import type { Notifier } from "./notifier.js";
import type { ParamTree } from "./param-tree.js";
import type { Registry } from "./registry.js";

/** The methods of the parameter server. */
export function paramMethods(params: ParamTree, registry: Registry, notifier: Notifier): Methods {
  /** A parameter that is not set goes to subscribers as an empty dictionary. */
  const valueOrEmpty = (key: string): XmlRpcValue => params.get(key) ?? new Map();

  const announce = (key: string, setter?: string): void => {
    const changed = asNamespace(key);
    const value = valueOrEmpty(key);
    for (const [watched, watchers] of registry.table("watcher")) {
      if (changed.startsWith(watched)) {
        const others = [...watchers].flatMap(([node, api]) => (node === setter ? [] : api));
        notifier.send(others, "paramUpdate", changed, value);
      } else if (value instanceof Map && watched.startsWith(changed)) {
        // Even the setter needs this: roscpp refreshes its cache for the name that it set, but not for those below.
        notifier.send([...watchers.values()], "paramUpdate", watched, valueOrEmpty(watched));
      }
    }
  };

  return {
    setParam: method([paramKey, notNil], 0n, (caller, key, value) => {
      params.set(key, value);
      announce(key, caller);
      return [SUCCESS, `[${key}] is set`, 0n];
    }),

    deleteParam: method([paramKey], 0n, (_, key) => {
      if (!params.delete(key)) throw new Refusal(`parameter [${key}] is not set`);
      announce(key);
      return [SUCCESS, `[${key}] is deleted`, 0n];
    }),

    getParam: method([paramKey], 0n, (_, key) => {
      const value = params.get(key);
      if (value === undefined) throw new Refusal(`Parameter [${key}] is not set`);
      return [SUCCESS, key, value];
    }),

    hasParam: method([paramKey], false, (_, key) => [SUCCESS, key, params.get(key) !== undefined]),

    searchParam: method([unresolvedKey], 0n, (caller, key) => {
      if (key.startsWith("~")) throw new Refusal("a private name cannot be searched for", FAILURE);
      if (!caller.startsWith("/")) throw new Refusal("a search needs a caller with a global name", FAILURE);
      const found = params.search(caller, key);
      return found === undefined ? [ERROR, `no [${key}] at or above [${caller}]`, ""] : [SUCCESS, "found", found];
    }),

    getParamNames: method([], [], () => [SUCCESS, "parameter names", params.leafNames()]),

    subscribeParam: method([apiUri, paramKey], 0n, (caller, api, key) => {
      registry.register("watcher", asNamespace(key), caller, api);
      return [SUCCESS, `[${caller}] subscribes to [${key}]`, valueOrEmpty(key)];
    }),

    // rosmaster answers 1 whether or not there was a subscription.
    unsubscribeParam: method([apiUri, paramKey], 0n, (caller, api, key) => {
      registry.unregister("watcher", asNamespace(key), caller, api);
      return [SUCCESS, `[${caller}] does not subscribe to [${key}]`, 1n];
    }),
  };
}

/** With a trailing slash, so that `/arm` is not taken to hold `/armour`. Nodes expect updates under this form. */
function asNamespace(key: string): string {
  return joinNames(key, "");
}
