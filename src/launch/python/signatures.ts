// Checks each call against Python's own signature, so that no argument is dropped in silence.
import { fail } from "../../system/diagnostic.js";
import { Dictionary, Tuple, type Callable, type Value } from "./values.js";

/** Gets a value for each parameter, in order. One that is left out is undefined, so a default can stand in for it. */
export type Body = (...values: Value[]) => Value;

/** The keys are signatures as Python writes them, with `?` for a default: `sorted(items, /, *, key?, reverse?)`. */
export function defineFunctions(bodies: Readonly<Record<string, Body>>): Map<string, Callable> {
  return new Map(
    Object.entries(bodies).map(([signature, body]) => [
      signature.slice(0, signature.indexOf("(")),
      (args, keywords = new Map()) => body(...(bind(signature, args, keywords) as Value[])),
    ]),
  );
}

function bind(signature: string, args: readonly Value[], keywords: ReadonlyMap<string, Value>): (Value | undefined)[] {
  const [name, ...parameters] = signature.match(/[^(), ]+/g) ?? [];
  const refuse = (problem: string): never => fail(`${name}() ${problem}`, { hint: `it is called as ${signature}` });
  const [unplaced, unnamed] = [[...args], new Map(keywords)];
  const values: (Value | undefined)[] = [];
  for (const [index, parameter] of parameters.entries()) {
    if (parameter === "*" && unplaced.length > 0) break;
    if (parameter === "/" || parameter === "*") continue;
    if (parameter.startsWith("**")) {
      values.push(new Dictionary(unnamed));
      unnamed.clear();
    } else if (parameter.startsWith("*")) {
      values.push(Tuple.from(unplaced.splice(0)));
    } else if (unplaced.length > 0) {
      values.push(unplaced.shift());
    } else {
      const key = index < parameters.indexOf("/") ? "" : parameter.replace("?", "");
      if (!unnamed.has(key) && !parameter.endsWith("?")) refuse("is given too few arguments");
      values.push(unnamed.get(key));
      unnamed.delete(key);
    }
  }
  if (unplaced.length > 0) refuse("is given too many arguments");
  for (const key of unnamed.keys()) refuse(`cannot be given ${key}=… here`);
  return values;
}
