import { dirname, join } from "node:path";
import { SYSTEM_INCLUDE } from "../installed/system-folders.js";
import { includeSubfolders } from "../libraries/find-library.js";
import { isFile } from "../system/files.js";
import { headerDeclaring } from "./declarations.js";
import type { Rule } from "./failure-rule.js";
import { includeFirst, suppliedWith } from "./supplied-headers.js";

const MISSING_HEADER = /fatal error: '?(?<header>[\w./+-]+)(?:: No such file or directory|' file not found)/g;

/** Lower-case names of the standard library that are neither called nor given template arguments. */
const OBJECTS_AND_TYPES = /^(c(out|err|in)|endl|std(err|out|in)|errno|opt(arg|ind)|string|\w*stream)$/;

/** Whether the line that the compiler quotes uses a name such as `count` or `time` as a variable of its own. */
function isUndeclaredVariable(name: string, output: string): boolean {
  if (!/^[a-z]+$/.test(name) || OBJECTS_AND_TYPES.test(name)) return false;
  const code = new RegExp(`error: .*'${name}'.*\\n(.*\\b${name}\\b.*)`).exec(output)?.[1];
  return code !== undefined && !new RegExp(`\\b${name}\\s*[(<]`).test(code);
}

/** Headers that have moved or are gone, and names that headers no longer bring with them. */
export const headerRules: readonly Rule[] = [
  {
    patterns: [/error: (?:'_\d' was not declared|use of undeclared identifier '_\d'|'::_\d' has not been declared)/g],
    remedies: () => {
      const problem = "boost::bind's _1 is no longer global";
      return [
        { kind: "include", header: "boost/bind.hpp", problem },
        { kind: "flag", flag: "-DBOOST_BIND_GLOBAL_PLACEHOLDERS", language: "CXX", problem },
      ];
    },
  },
  {
    patterns: [
      /error: '(?:::)?(?<name>[\w:]+)' (?:was not declared|has not been declared|does not name a type)/g,
      /error: '(?<name>\w+)' (?:is not a member of|in namespace) '(?<scope>[\w:]+)'/g,
      /error: there are no arguments to '(?<name>\w+)' that depend on a template parameter/g,
      /error: (?:aggregate|variable) '(?:const )?(?<name>(?:std|boost)::\w+).*incomplete type/g,
      /error: .*incomplete type '(?:const )?(?<name>(?:std|boost)::\w+)/g,
      /error: (?:use of undeclared identifier|unknown type name) '(?<name>\w+)'/g,
      /error: no (?:member|type|template) named '(?<name>\w+)' in namespace '(?<scope>[\w:]+)'/g,
      /note: '(?<name>[\w:]+)' is defined in header '<(?<header>[\w./]+)>'/g,
    ],
    remedies: ({ name = "", scope, header: suggested }, { hasHeader, output }) => {
      if (scope === undefined && isUndeclaredVariable(name, output)) return [];
      const symbol = scope ? `${scope}::${name}` : name;
      const header =
        headerDeclaring(symbol, hasHeader) ??
        suggested ??
        (scope?.startsWith("boost::") && headerDeclaring(scope, hasHeader));
      return header ? [{ kind: "include", header, problem: `${symbol} is no longer declared by other headers` }] : [];
    },
  },
  {
    patterns: [MISSING_HEADER],
    remedies: ({ header = "" }) => {
      // Debian has some libraries one level down, as in pluginlib/pluginlib/.
      const moved = [...includeSubfolders(), header.split("/")[0] ?? ""]
        .map((name) => join(SYSTEM_INCLUDE, name))
        .find((folder) => isFile(join(folder, header)));
      if (moved === undefined) return [];
      return [{ kind: "flag", flag: `-isystem${moved}`, problem: `<${header}> has moved` }];
    },
  },
  {
    patterns: [MISSING_HEADER],
    remedies: ({ header = "" }, { hasHeader }) => {
      const problem = header.includes("/") ? `the old headers of ${dirname(header)}/ are gone` : `<${header}> is gone`;
      return suppliedWith(header, hasHeader).map((each) => ({ kind: "supply", header: each, problem }));
    },
  },
  {
    // Some releases still have the header, but not these macros.
    patterns: [/error: .*\n.*\bPLUGINLIB_(?:DECLARE|REGISTER)_CLASS\b/g],
    remedies: () => [
      { kind: "supply", header: "pluginlib/class_list_macros.h", problem: "pluginlib's old macros are gone" },
    ],
  },
  {
    patterns: [/error: .*'shared_(?:dynamic|static)_cast'/g],
    remedies: () => includeFirst("shared_casts.h", "Boost has renamed its pointer casts"),
  },
  {
    patterns: [
      /error: 'bt(?:Scalar|Vector3|Quaternion|Matrix3x3|Transform)' (?:was not declared|has not been declared|does not name)/g,
      /error: (?:use of undeclared identifier|unknown type name) 'bt(?:Scalar|Vector3|Quaternion|Matrix3x3|Transform)'/g,
    ],
    remedies: (_, { dependsOn }) =>
      dependsOn("tf") && !dependsOn("bullet")
        ? includeFirst("tf_bullet_names.h", "tf no longer uses Bullet's types")
        : [],
  },
];
