import type { Workspace } from "../../workspace/workspace.js";

/** The client libraries that tsbuild generates code for itself, so that their roslang plug-ins are not wanted. */
export const NATIVE_LANGUAGES: readonly string[] = ["roscpp", "rospy", "roslisp", "rosts"];

/** `ROS_LANG_DISABLE` may name a language by its library, as `rospy`, or by its generator, as `genpy`. */
export function isLanguageEnabled({ env }: Workspace, library: string): boolean {
  const disabled = (env.ROS_LANG_DISABLE ?? "").split(/[:;,\s]+/);
  return !disabled.includes(library) && !disabled.includes(library.replace(/^ros/, "gen"));
}
