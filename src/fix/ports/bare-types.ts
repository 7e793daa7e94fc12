// From version 16, Clang names a type as its declaration spells it, which is mostly without its namespace.
import type { Project } from "../fix-rule.js";
import { cppSources } from "./error-wording.js";

/** The types that rules ask about, each with the rest of its name. */
const SCOPES: Readonly<Record<string, string>> = {
  Node: "YAML",
  "detail::iterator_value": "YAML",
  path: "boost::filesystem",
  Time: "ros",
  Duration: "ros",
  PCLHeader: "pcl",
  Mat: "cv",
  _InputArray: "cv",
};

const BARE_TYPE = new RegExp(`(?<='(?:const )?)(?:${Object.keys(SCOPES).join("|")})(?= ?[&*]*')`, "g");
const ABOUT_TYPES = /^(?:no viable conversion|invalid operands|assigning to)|no known conversion/;

/** A message with full names, where the package uses that namespace and has no class of its own by the name. */
export function withFullTypes(message: string, project: Project): string {
  if (!ABOUT_TYPES.test(message)) return message;
  const has = (pattern: string): boolean => cppSources(project).some(({ text }) => new RegExp(pattern).test(text));
  return message.replace(BARE_TYPE, (name) => {
    const scope = SCOPES[name] ?? "";
    return has(`\\b${scope}\\b`) && !has(`\\b(?:class|struct)\\s+${name}\\s*[:{]`) ? `${scope}::${name}` : name;
  });
}
