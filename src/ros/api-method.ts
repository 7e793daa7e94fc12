import { ERROR, type Reply } from "./api.js";
import { resolveName } from "./names.js";
import type { Method } from "./xmlrpc/server.js";
import type { XmlRpcValue } from "./xmlrpc/value.js";

/** Checks one argument, and gives it in the form that the method works with. */
type Check<T> = (value: XmlRpcValue, caller: string) => T;

/** Makes a method answer with a status other than success. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly code: bigint = ERROR,
  ) {
    super(message);
  }
}

/** A method whose first argument is the caller's name. `onRefusal` is the value that goes with a failure code. */
export function method<Args extends unknown[]>(
  checks: { readonly [Index in keyof Args]: Check<Args[Index]> },
  onRefusal: XmlRpcValue,
  answer: (caller: string, ...args: Args) => Reply,
): Method {
  return ([caller, ...args]) => {
    try {
      if (typeof caller !== "string") throw new Refusal("the first argument must be the caller's name, a string");
      if (args.length !== checks.length) {
        throw new Refusal(`the method takes ${checks.length + 1} arguments, not ${args.length + 1}`);
      }
      return answer(caller, ...(checks.map((check, index) => check(args[index] ?? null, caller)) as Args));
    } catch (error) {
      if (error instanceof Refusal) return [error.code, error.message, onRefusal];
      throw error;
    }
  };
}

function text(value: XmlRpcValue, what: string): string {
  if (typeof value !== "string" || value === "") throw new Refusal(`${what} must be a string that is not empty`);
  return value;
}

export const anything: Check<XmlRpcValue> = (value) => value;

export const notNil: Check<XmlRpcValue> = (value) => {
  if (value === null) throw new Refusal("a parameter cannot be nil");
  return value;
};

export const unresolvedKey: Check<string> = (value) => text(value, "a parameter's name");

export const paramKey: Check<string> = (value, caller) => resolveName(unresolvedKey(value, caller), caller);

export const nodeName: Check<string> = (value, caller) => {
  const name = text(value, "a name");
  if (/[: ]/.test(name)) throw new Refusal(`the name [${name}] holds a colon or a space`);
  return resolveName(name, caller);
};

/** The name of a topic or a service. */
export const resourceName: Check<string> = (value, caller) => {
  if (value === "/") throw new Refusal("the global namespace cannot be a topic or a service");
  return nodeName(value, caller);
};

/** Gives what the names inside the namespace start with. */
export const subgraph: Check<string> = (value, caller) =>
  value === "" ? "" : resolveName(text(value, "a subgraph"), caller).replace(/\/?$/, "/");

export const typeName: Check<string> = (value) => {
  const type = text(value, "a type");
  if (type !== "*" && type.split("/").length !== 2) throw new Refusal(`[${type}] is not of the form package/Name`);
  return type;
};

export const apiUri: Check<string> = (value) => {
  const uri = text(value, "a URI");
  if (!/^(http|rosrpc):\/\//.test(uri)) throw new Refusal(`[${uri}] starts with neither http:// nor rosrpc://`);
  return uri;
};
