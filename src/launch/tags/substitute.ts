// roslaunch's substitution arguments, such as `$(find pkg)` and `$(arg name)`.
import { randomInt } from "node:crypto";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { isExecutable } from "../../system/files.js";
import { shellWordsKeeping } from "../../system/shell.js";
import { didYouMean } from "../../system/suggest.js";
import { libexecFolders } from "../../workspace/programs/programs.js";
import { guessType } from "./param-types.js";
import { evaluate } from "../python/evaluate.js";
import { defineFunctions } from "../python/signatures.js";
import { asString, checkLength, str } from "../python/values.js";
import type { Scope } from "./scope.js";
import { shlexSplit } from "./shlex.js";

const COMMANDS = ["find", "arg", "env", "optenv", "anon", "dirname"];

/** Resolves each `$(…)` in a text. */
export function substitute(text: string, scope: Scope): string {
  if (!text.includes("$(")) return text;
  if (text.startsWith("$(eval ") && text.endsWith(")")) return evaluateInScope(text.slice("$(eval".length, -1), scope);

  let length = text.length;
  const resolved = text.replace(/\$\(([^()]*)([()]?)/g, (whole, inside: string, end: string) => {
    if (end === "") return whole;
    const [command = "", ...words] = inside.split(" ").filter(Boolean);
    if (command === "eval")
      fail("$(eval) must be the whole of the value", { hint: "join the parts inside it, with +" });
    if (end === "(") fail(`substitutions cannot be nested: ${text}`, { hint: "put the inner one in an <arg>" });
    if (inside.includes("$")) fail(`a $ cannot stand inside ${whole}`, { hint: "put that text in an <arg>" });
    const value = command === "find" ? `$(find ${onlyWord(command, words)})` : resolveCommand(command, words, scope);
    checkLength((length += value.length));
    return value;
  });
  // Packages come last, since the path after one, which may be made of arguments, decides where it leads.
  return resolved.replace(/\$\(find ([^\s()]+)\)((?:(?!\$\()[^ ])*)/g, (_, name: string, path: string) =>
    findInPackage(name, path.replaceAll("\\", "/").replace(/^\//, ""), scope),
  );
}

/** Splits a command line into words, keeping whole the folders that substitutions put into it. */
export function splitWords(text: string, { loading }: Scope): string[] {
  const awkward = [...loading.folders].filter((folder) => /[\s'"\\]/.test(folder));
  return shellWordsKeeping(awkward, text, shlexSplit);
}

function resolveCommand(command: string, words: readonly string[], scope: Scope): string {
  switch (command) {
    case "arg":
      return argument(onlyWord(command, words), scope);
    case "env":
      return variable(onlyWord(command, words), scope);
    case "optenv":
      return variable(onlyWord(command, words.slice(0, 1)), scope, words.slice(1).join(" "));
    case "anon":
      return anonymousName(onlyWord(command, words), scope);
    case "dirname":
      return remember(dirname(scope.file), scope);
    default:
      return fail(`there is no substitution $(${command})`, {
        hint: didYouMean(command, COMMANDS) ?? `use eval or one of ${COMMANDS.join(", ")}`,
      });
  }
}

function onlyWord(command: string, [word, ...more]: readonly string[]): string {
  return word !== undefined && more.length === 0 ? word : fail(`$(${command}) takes one name`);
}

function evaluateInScope(expression: string, scope: Scope): string {
  if (expression.includes("__")) fail("roslaunch allows no double underscore in $(eval)", { hint: "write '_' + '_'" });
  const functions = defineFunctions({
    "arg(name)": (name) => guessType(argument(asString(name), scope)),
    "env(name)": (name) => variable(asString(name), scope),
    "optenv(name, default?)": (name, otherwise = "") => ownVariable(asString(name), scope) ?? otherwise,
    "anon(id)": (name) => anonymousName(str(name), scope),
    "find(pkg)": (name) => findInPackage(asString(name), "", scope),
    "dirname()": () => remember(dirname(scope.file), scope),
  });
  return str(
    evaluate(expression, {
      functions,
      variable: (name) => (scope.args.has(name) ? guessType(argument(name, scope)) : undefined),
      refuse: (name) => refuseArgument(name, scope),
    }),
  );
}

function argument(name: string, scope: Scope): string {
  return scope.args.get(name) ?? refuseArgument(name, scope);
}

function refuseArgument(name: string, { args, declaredArgs, chain }: Scope): never {
  if (!declaredArgs.has(name)) {
    const hint = didYouMean(name, args.keys()) ?? `declare it first, with <arg name="${name}" default="…"/>`;
    fail(`there is no argument "${name}"`, { hint });
  }
  const source = chain.length > 0 ? "pass it in the <include>" : `pass ${name}:=VALUE`;
  return fail(`the argument "${name}" has no value`, { hint: `give it a default, or ${source}` });
}

function ownVariable(name: string, { loading: { env } }: Scope): string | undefined {
  return Object.hasOwn(env, name) ? env[name] : undefined;
}

function variable(name: string, scope: Scope, otherwise?: string): string {
  const hint = `set it, or write $(optenv ${name} DEFAULT)`;
  return ownVariable(name, scope) ?? otherwise ?? fail(`the environment variable ${name} is not set`, { hint });
}

function anonymousName(id: string, { anonymousNames }: Scope): string {
  const fresh = `${id}_${hostname()}_${process.pid}_${randomInt(2 ** 47)}`.replace(/[.:-]/g, "_");
  const name = anonymousNames.get(id) ?? fresh;
  anonymousNames.set(id, name);
  return name;
}

function findInPackage(name: string, path: string, scope: Scope): string {
  const { workspace } = scope.loading;
  const pkg = workspace.require(name);
  if (path === "") return remember(pkg.dir, scope);
  // Installing moves a package's programs away from its other files.
  const libexec = libexecFolders(workspace, pkg).find((folder) => isExecutable(join(folder, basename(path))));
  if (libexec) return join(remember(libexec, scope), basename(path));
  // In roslaunch, a second slash starts the path anew.
  return path.startsWith("/") ? path : `${remember(pkg.dir, scope)}/${path}`;
}

function remember(folder: string, { loading }: Scope): string {
  loading.folders.add(folder);
  return folder;
}
