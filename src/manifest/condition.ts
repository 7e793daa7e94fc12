import { fail, type Place } from "../system/diagnostic.js";

/** What a sourced ROS 1 would have set. */
const DEFAULTS: NodeJS.ProcessEnv = { ROS_VERSION: "1", ROS_PYTHON_VERSION: "3" };

const MAX_TOKENS = 1000;

const comparisons = new Map<string, (left: string, right: string) => boolean>([
  ["==", (left, right) => left === right],
  ["!=", (left, right) => left !== right],
  ["<", (left, right) => left < right],
  ["<=", (left, right) => left <= right],
  [">", (left, right) => left > right],
  [">=", (left, right) => left >= right],
]);

/** Evaluates the `condition` attribute of package.xml format 3 (REP 149). Values compare as text. */
export function conditionHolds(condition: string, env: NodeJS.ProcessEnv, place: Place): boolean {
  const tokens = condition.match(/"[^"]*"|'[^']*'|[<>=!]=|\$?[\w.-]+|\S/g) ?? [];
  const refuse = (problem: string): never =>
    fail(`the condition "${condition.slice(0, 200)}" ${problem}`, {
      ...place,
      hint: 'write it like "$ROS_VERSION == 1 and $ROS_DISTRO != noetic"',
    });
  if (tokens.length === 0) return true;
  if (tokens.length > MAX_TOKENS) refuse(`is over the limit of ${MAX_TOKENS} words`);

  const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const value = (): string => {
    const token = tokens.shift() ?? "";
    if (/^\$\w+$/.test(token)) return env[token.slice(1)] ?? DEFAULTS[token.slice(1)] ?? "";
    if (/^(["']).*\1$/s.test(token)) return token.slice(1, -1);
    return /^[\w.-]+$/.test(token) ? token : refuse("lacks a value");
  };
  const comparison = (): boolean => {
    if (accept("(")) {
      const holds = disjunction();
      return accept(")") ? holds : refuse("lacks a closing parenthesis");
    }
    const left = value();
    const compare = comparisons.get(tokens.shift() ?? "") ?? refuse("lacks a comparison such as ==");
    return compare(left, value());
  };
  const conjunction = (): boolean => {
    let holds = comparison();
    while (accept("and")) holds = comparison() && holds;
    return holds;
  };
  const disjunction = (): boolean => {
    let holds = conjunction();
    while (accept("or")) holds = conjunction() || holds;
    return holds;
  };

  const holds = disjunction();
  return tokens.length === 0 ? holds : refuse(`has a stray "${tokens[0]}"`);
}
