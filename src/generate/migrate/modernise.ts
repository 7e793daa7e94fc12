// Brings a rosbuild command up to date, whatever format it then goes to: old macro names and known decay.
import { isBoostLibrary } from "../../libraries/find-library.js";
import type { Command } from "../../listfiles/syntax.js";
import type { Carried } from "./carried.js";
import type { Statement } from "../../listfiles/listfiles.js";
import { mapArguments, respell } from "../emit/rewrite.js";
import { unquote } from "../../listfiles/variables.js";

/** Nothing is returned for a command that has nothing left to do. */
export function modernise({ command, name }: Statement, carried: Carried): Command | undefined {
  let result = command;
  if (name !== command.name.toLowerCase())
    result = respell(command, name, name === "rosbuild_init" ? [] : command.args);
  if (!carried.findsEigen) result = mapArguments(result, (text, index) => toEigen3(text, name, index));
  // What looks like a flag in a definition or a message is the program's or the author's text.
  const isText = (text: string): boolean =>
    /^(message|\w+_compile_definitions)$/.test(name) || (name.endsWith("compile_options") && /^"?-D/.test(text));
  result = mapArguments(result, (text) => (isText(text) ? text : withCarriedFlags(text, carried)));

  const namesBoost = name === "rosbuild_link_boost" || (name === "find_package" && command.args[0]?.text === "Boost");
  if (namesBoost)
    result = mapArguments(result, (text, index) => (index === 0 ? text : withoutOldComponent(text, carried)));
  if (name === "target_link_libraries")
    result = mapArguments(result, (text, index) => (index === 0 ? text : withoutOldLibrary(text, carried)));
  if (result.args.at(-1)?.text === "COMPONENTS") result = respell(result, result.name, result.args.slice(0, -1));
  const isEmptied = result.args.length === 1 && command.args.length > 1 && name !== "find_package";
  return isEmptied ? undefined : result;
}

function toEigen3(text: string, command: string, index: number): string {
  if (command === "find_package" && index === 0 && text === "Eigen") return "Eigen3";
  return text
    .replace(/(?<!\\)\$\{(Eigen|EIGEN)_INCLUDE_DIRS?\}/g, () => "${EIGEN3_INCLUDE_DIRS}")
    .replace(/(?<=^|(?<!\\)\$\{)(Eigen|EIGEN)_FOUND(?=$|\})/g, "Eigen3_FOUND");
}

/** The package's own flags would come after the carried ones, and undo them. */
function withCarriedFlags(text: string, { std, options }: Carried): string {
  const standard = std === undefined ? text : text.replace(/-std=(c|gnu)\+\+\w+|-ansi\b/g, () => `-std=${std}`);
  const forgives = options.some(({ words }) => words.includes("-Wno-error"));
  return forgives ? standard.replace(/-Werror(?![=\w-])/g, "-Wno-error") : standard;
}

function withoutOldLibrary(text: string, { successors }: Carried): string | [] {
  const name = unquote(text).replace(/^-l/, "");
  if (successors.has(name)) return successors.get(name) ?? [];
  const component = /^boost_(\w+)(?:-mt)?$/.exec(name)?.[1];
  if (component === undefined) return text;
  return isBoostLibrary(component) ? text.replace("-mt", "") : [];
}

function withoutOldComponent(text: string, carried: Carried): string | [] {
  const library = withoutOldLibrary(`boost_${unquote(text)}`, carried);
  return typeof library === "string" ? text.replace(unquote(text), () => library.replace(/^boost_/, "")) : [];
}
