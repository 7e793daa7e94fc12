import { fix, review, type Finding, type FixRule } from "../fix-rule.js";
import { matchesIn } from "../text/cpp-code.js";
import { insert, replace } from "../text/source.js";
import { conversion, isType, operandsOf } from "./mismatches.js";
import { missingName, renamed, unparsed } from "./error-wording.js";
import { callAt, codeIn, memberCall, startOf } from "./expressions.js";
import { withMember, wrap, type Piece } from "./expressions.js";

const WHOLE_DURATIONS = "since Boost 1.67, a duration no longer truncates a floating-point count by itself";
const DURATION = String.raw`boost::(?:date_time::subsecond_duration|posix_time::(?:hours|minutes|seconds|milli|micro|nano))`;

function truncated(count: Piece, isCoarse: boolean): Finding[] {
  const code = codeIn(count);
  const literal = /^[\d.]+(?:e[+-]?\d+)?(?=[fl]?$)/i.exec(code)?.[0];
  if (Number.isSafeInteger(Number(literal))) {
    return [fix(WHOLE_DURATIONS, replace(count.source, count, String(Number(literal))))];
  }
  if (code.startsWith("static_cast<long>(")) return [];
  const doubt = review("this duration has always lost its fraction: a finer unit may have been meant", startOf(count));
  return [fix(WHOLE_DURATIONS, wrap(count, "static_cast<long>(")), ...(isCoarse || literal ? [doubt] : [])];
}

const PATH = /^boost::filesystem::path$/;
const PATH_PARTS = "in Boost.Filesystem 3, the parts of a path are paths, not strings";
const asString = (value: Piece): Finding[] => [fix(PATH_PARTS, withMember(value, ".string()"))];
const isPart = (value: Piece): boolean =>
  /\b(?:filename|leaf|stem|extension|root_\w+)\s*\(\s*\)$|^\*/.test(codeIn(value));
const FILESYSTEM_3 = "Boost.Filesystem 3 has renamed this";

const timeRules: readonly FixRule[] = [
  {
    name: "boost-duration",
    pattern: new RegExp(
      `^no matching function for call to '${DURATION}.*\\((?:const )?(?:long )?(?:double|float)&?\\)'|` +
        `^no matching (?:conversion for|constructor for) .*'${DURATION}[^]*\\b(?:double|float)\\b`,
    ),
    mend({ at, message }) {
      const [count, ...others] = (at && callAt(at)?.args) ?? [];
      return count && others.length === 0 ? truncated(count, !message.includes("subsecond_duration")) : [];
    },
  },
  // C11's macro of this name turns it into a number.
  unparsed("boost-time-utc", "Boost 1.50 has renamed TIME_UTC", /(?<=\bboost\s*::\s*)TIME_UTC\b/, "TIME_UTC_"),
];

const filesystemRules: readonly FixRule[] = [
  renamed({
    rule: "boost-filesystem",
    reason: FILESYSTEM_3,
    owner: "boost::filesystem::path",
    names: {
      file_string: "string",
      directory_string: "string",
      native_file_string: "string",
      native_directory_string: "string",
      external_file_string: "native",
      leaf: "filename",
      branch_path: "parent_path",
      has_branch_path: "has_parent_path",
      remove_leaf: "remove_filename",
      is_complete: "is_absolute",
    },
  }),
  renamed({
    rule: "boost-filesystem",
    reason: FILESYSTEM_3,
    owner: "boost::filesystem::directory_entry",
    names: { leaf: "path().filename", filename: "path().filename", string: "path().string" },
  }),
  unparsed("boost-filesystem", FILESYSTEM_3, /\bbasic_filesystem_error\s*<[^<>]*>/, "filesystem_error"),
  missingName("boost-filesystem", "substr|length|r?find\\w*|at|data", ({ owner, piece }) => {
    const object = owner.includes("boost::filesystem::path'") ? memberCall(piece)?.object : undefined;
    return object && memberCall(piece)?.join.end === object.end + 1 ? asString(object) : [];
  }),
  {
    name: "boost-filesystem",
    pattern: /^no matching (?:function for call to|constructor for initialization of) '(?:\w+::)*path\b/,
    mend({ at }) {
      const [name, check] = (at && callAt(at)?.args) ?? [];
      if (!name || !check || !/\b(?:native|no_check)$/.test(codeIn(check))) return [];
      const reason = "a path no longer takes a function that checks its name";
      return [fix(reason, replace(name.source, { start: name.end, end: check.end }, ""))];
    },
  },
  conversion("boost-filesystem", PATH, /^(?:std::(?:__cxx11::)?)?(?:basic_string<char\b.*|string)$/, ({ value }) =>
    isPart(value) ? asString(value) : [],
  ),
  {
    name: "boost-filesystem",
    pattern: /^(?:no match for 'operator\+'|invalid operands to binary).*boost::filesystem::path'/,
    mend: (error) =>
      operandsOf(error).flatMap(({ type, value }) => (isType(type, PATH) && isPart(value) ? asString(value) : [])),
  },
];

const asioRules: readonly FixRule[] = [
  renamed({
    rule: "boost-asio",
    reason: "Boost.Asio has renamed this",
    owner: "boost::asio",
    names: { native: "native_handle", native_type: "native_handle_type" },
  }),
  missingName("boost-asio", "(?:get_)?io_service", ({ owner, piece }) => {
    const call = /boost::asio::(?:\w+::)*basic_/.test(owner) ? memberCall(piece) : undefined;
    if (call === undefined) return [];
    const { source, start, end } = call;
    return [
      fix(
        "since Boost 1.70, an Asio object gives its io_service through its executor",
        insert(source, start, "static_cast<boost::asio::io_context&>("),
        replace(source, { start: piece.start, end }, "get_executor().context())"),
      ),
    ];
  }),
  {
    name: "boost-asio",
    pattern:
      /^(?:invalid use of template-name|use of class template) '(?:\w+::)*strand'|^no matching function for call to 'strand\(|^missing template arguments before /,
    mend({ at }) {
      if (at === undefined) return [];
      const { source } = at;
      const edits = matchesIn(source, /(?<=\basio\s*::\s*)strand\b(?!\s*<)/).map(({ start }) =>
        insert(source, start, "io_service::"),
      );
      return edits.length > 0 ? [fix("Boost.Asio's strand is now a template", edits)] : [];
    },
  },
];

export const boostRules: readonly FixRule[] = [...timeRules, ...filesystemRules, ...asioRules];
