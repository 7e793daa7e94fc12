import { fail } from "../../system/diagnostic.js";
import { didYouMean } from "../../system/suggest.js";
import { builtins } from "./builtins.js";
import { mathNames } from "./numbers/math-module.js";
import { methodOf } from "./methods.js";
import { parseExpression, type Meanings } from "./python-parser.js";
import { asString, resetItemCount, unsupported, type Callable, type Value } from "./values.js";

/** What an expression can reach beyond Python's built-ins. */
export interface Names {
  readonly functions: ReadonlyMap<string, Callable>;
  readonly variable: (name: string) => Value | undefined;
  readonly refuse: (name: string) => never;
}

const constants = new Map(Object.entries({ True: true, False: false, true: true, false: false, None: null }));

/** Computes a Python expression by interpreting it. Nothing in it runs as code. */
export function evaluate(text: string, { functions, variable, refuse }: Names): Value {
  // As in roslaunch, an argument named `max` hides that function, while one named `e` or `log` is itself hidden.
  const fixed = new Map<string, Value>([...constants, ...mathNames, ...functions]);
  const meanings: Meanings = {
    name(name, isCalled) {
      const value = fixed.has(name) ? fixed.get(name) : (variable(name) ?? builtins.get(name));
      if (value !== undefined) return value;
      if (!isCalled) return refuse(name);
      return unsupported(`the function "${name}"`, didYouMean(name, [...builtins.keys(), ...fixed.keys()]));
    },
    attribute(owner, name) {
      if (owner !== builtins.get("str")) return methodOf(owner, name);
      methodOf("", name);
      return ([text = fail(`str.${name}() needs a string`), ...args], keywords) =>
        methodOf(asString(text), name)(args, keywords);
    },
  };
  resetItemCount();
  return parseExpression(text, meanings)();
}
