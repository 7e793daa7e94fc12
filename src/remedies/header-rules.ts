import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Compile } from "../compilers/build-output.js";
import { placesOf, type ToolMessage } from "../compilers/tool-message.js";
import { SYSTEM_INCLUDE } from "../installed/system-folders.js";
import { includeSubfolders } from "../libraries/find-library.js";
import { isFile } from "../system/files.js";
import { headerDeclaring, inLanguage } from "./declarations.js";
import { isC, type CompileRule, type FailureFacts } from "./failure-rule.js";
import type { Measure } from "./remedy.js";
import { includeFirst, suppliedWith } from "./supplied-headers.js";

export const MISSING_HEADER = /^'?(?<name>[\w./+-]+)(?:: No such file or directory|' file not found)/;

/** The group `name` is the name as the source has it, and `scope` is what qualifies it. */
export const UNDECLARED: readonly RegExp[] = [
  /^'(?:::)?(?<name>[\w:]+)' (?:was not declared|has not been declared|does not name a type|undeclared)/,
  /^'(?<name>\w+)' (?:is not a member of|in namespace) '(?<scope>[\w:]+)'/,
  /^(?:aggregate|variable) '(?:const )?(?<name>(?:std|boost)::\w+).*incomplete type/,
  /(?:incomplete type|undefined template) '(?:const |class |struct )*(?<name>(?:std|boost)::[\w:]+)/,
  /^(?:use of undeclared identifier|unknown type name) '(?<name>\w+)'/,
  /^no (?:member|type|template) named '(?<name>\w+)'(?: in namespace '(?<scope>[\w:]+)'| in the global namespace|;|$)/,
  /^(?:implicit declaration of function|call to undeclared (?:library )?function) '(?<name>\w+)'/,
];

/** Lower-case names of the standard library that are neither called nor given template arguments. */
const OBJECTS_AND_TYPES = /^(c(out|err|in)|endl|std(err|out|in)|errno|opt(arg|ind)|string|\w*stream|log4cxx)$/;

/** Whether the line that the compiler quotes uses a name such as `count` or `time` as a variable of its own. */
function isUndeclaredVariable(name: string, { code = "" }: ToolMessage): boolean {
  if (!/^[a-z]+$/.test(name) || OBJECTS_AND_TYPES.test(name) || !new RegExp(`\\b${name}\\b`).test(code)) return false;
  return !new RegExp(`\\b${name}\\s*[(<]`).test(code);
}

/** Where a whole namespace is unknown, compilers name only that, and the line tells what was wanted of it. */
function withMembers(name: string, { code = "" }: ToolMessage): string[] {
  return code.match(new RegExp(`\\b${name}(?:::\\w+)+`, "g")) ?? [];
}

/** A bare `shared_ptr` was Boost's in code that uses that namespace, for std had none. */
function usesBoost(error: ToolMessage, { source }: Compile, { isOwn }: FailureFacts): boolean {
  const files = [source, ...placesOf(error).map(({ file }) => file)].filter((file) => isOwn(file) && isFile(file));
  return files.some((file) => /\busing\s+namespace\s+boost\s*;/.test(readFileSync(file, "latin1")));
}

function includeFor(
  { name = "", scope }: Partial<Record<string, string>>,
  error: ToolMessage,
  compile: Compile,
  facts: FailureFacts,
): Measure[] {
  // These are errors only by the package's own wish, or concern a name that is declared elsewhere in the source.
  if (error.promoted || error.option === "-fpermissive") return [];
  const written = (scope ? `${scope}::${name}` : name).replace(/^std::(?:__\w+::)?(?:basic_)?/, "std::");
  const members = withMembers(written, error);
  if (scope === undefined && members.length === 0 && isUndeclaredVariable(name, error)) return [];
  const isBare = !written.includes("::");
  const readings = [...(isBare && usesBoost(error, compile, facts) ? [`boost::${name}`] : []), written, ...members];
  // boost::asio::io_service has a header of its own, and the rest of boost::asio has one in common.
  const outer = [scope ?? [], ...members.map((member) => member.split("::", 2).join("::"))].flat();
  const symbol = [...readings, ...outer].find((each) => headerDeclaring(each, facts.hasHeader));
  const suggested = error.notes.map(({ text }) => /is defined in header '<([\w./]+)>'/.exec(text)?.[1]).find(Boolean);
  const header = symbol === undefined ? suggested : headerDeclaring(symbol, facts.hasHeader);
  if (header === undefined || (isC(compile) && !header.endsWith(".h"))) return [];
  const problem = `${symbol ?? written} is no longer declared by other headers`;
  if (/^is(?:nan|inf)$/.test(symbol ?? "") && !isC(compile)) return includeFirst("isnan.h", problem);
  return [{ kind: "include", header: inLanguage(header, isC(compile)), language: isC(compile) ? "C" : "CXX", problem }];
}

/** For a header that the compiler does not find. `doctor` asks this too, so that the two agree. */
export function remediesForHeader(name: string, hasHeader: (name: string) => boolean): Measure[] {
  // Debian has some libraries one level down, as in pluginlib/pluginlib/.
  const moved = [...includeSubfolders(), name.split("/")[0] ?? ""]
    .map((folder) => join(SYSTEM_INCLUDE, folder))
    .filter((folder) => isFile(join(folder, name)));
  const problem = name.includes("/") ? `the old headers of ${dirname(name)}/ are gone` : `<${name}> is gone`;
  return [
    // Searched last, the folder cannot hide a header that was found before.
    ...moved
      .slice(0, 1)
      .map((folder): Measure => ({ kind: "flag", flag: `-idirafter${folder}`, problem: `<${name}> has moved` })),
    ...suppliedWith(name, hasHeader).map((header): Measure => ({ kind: "supply", header, problem })),
  ];
}

/** Headers that have moved or are gone, and names that headers no longer bring with them. */
export const headerRules: readonly CompileRule[] = [
  {
    patterns: [MISSING_HEADER],
    remedies: ({ name = "" }, _error, _compile, { hasHeader }) => remediesForHeader(name, hasHeader),
  },
  {
    patterns: UNDECLARED,
    remedies: ({ name = "" }, _error, _compile, { dependsOn }) => {
      if (/^_\d$/.test(name)) {
        const problem = "boost::bind's _1 is no longer global";
        return [
          { kind: "include", header: "boost/bind.hpp", problem },
          { kind: "flag", flag: "-DBOOST_BIND_GLOBAL_PLACEHOLDERS", language: "CXX", problem },
        ];
      }
      if (/^shared_(?:dynamic|static)_cast$/.test(name))
        return includeFirst("shared_casts.h", "Boost has renamed its pointer casts");
      return /^bt(?:Scalar|Vector3|Quaternion|Matrix3x3|Transform)$/.test(name) &&
        dependsOn("tf") &&
        !dependsOn("bullet")
        ? includeFirst("tf_bullet_names.h", "tf no longer uses Bullet's types")
        : [];
    },
  },
  {
    // Some releases still have the header, but not these macros.
    remedies: (_, { code = "" }) =>
      /\bPLUGINLIB_(?:DECLARE|REGISTER)_CLASS\b/.test(code)
        ? [{ kind: "supply", header: "pluginlib/class_list_macros.h", problem: "pluginlib's old macros are gone" }]
        : [],
  },
  { patterns: UNDECLARED, remedies: includeFor },
];
