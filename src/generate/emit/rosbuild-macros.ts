// How to call rosbuild's macros: what their arguments may hold, and which of them declares a test.
import { cmakeArgument } from "../../listfiles/syntax.js";
import { DEFAULT_TEST_TIMEOUT, type Test } from "../../model/model.js";
import { fail } from "../../system/diagnostic.js";
import { call } from "./cmake-layout.js";

/** A macro reads its arguments a second time, so these would not arrive as they were written. */
export function survivesMacro(text: string): boolean {
  return !/[;\\]|\$\w*[{<]|@\w+@/.test(text) && text.split("[").length === text.split("]").length;
}

export function macroArgument(text: string): string {
  if (survivesMacro(text)) return cmakeArgument(text);
  return fail(`a rosbuild macro cannot be given ${JSON.stringify(text)}`, { hint: "choose a name without ; \\ or ${" });
}

export function macro(name: string, args: readonly string[]): string {
  return call(name, args.map(macroArgument));
}

/** No macro is both: a future test runs only on request, whatever its label. */
export function testMacro({ kind, future, label }: Test): { name: string; label: string[] } {
  if (future) return { name: `rosbuild_add_${kind}_future`, label: [] };
  if (label !== undefined) return { name: `rosbuild_add_${kind}_labeled`, label: [label] };
  return { name: `rosbuild_add_${kind}`, label: [] };
}

export function timeoutOf(test: Test): string[] {
  return "timeout" in test && test.timeout !== DEFAULT_TEST_TIMEOUT ? [String(test.timeout)] : [];
}

/** When rosbuild declares a test that has this label, which is given as a CMake argument. */
export function labelCondition(label: string): string {
  const quoted = label.startsWith('"') ? label : `"${label}"`;
  return `"$ENV{ROS_BUILD_TEST_LABEL}" STREQUAL "" OR "$ENV{ROS_BUILD_TEST_LABEL}" STREQUAL ${quoted}`;
}
