// Syntax that older standards and compilers accepted.
import type { FixRule } from "../fix-rule.js";
import { removal } from "../text/cmake-calls.js";
import { argumentsAt, codeOf, matchesIn, matchingBracket, statementAround } from "../text/cpp-code.js";
import { argumentsAfter } from "../text/cpp-scopes.js";
import { insert, lineAround, replace, textOf } from "../text/source.js";
import { atCaret, nearest } from "./at-caret.js";

export const cppStandardRules: readonly FixRule[] = [
  atCaret(
    "exception-specification",
    /^ISO C\+\+(?:17|1z) does not allow dynamic exception spec/,
    "C++17 has dropped throw(...) after a function's parameters",
    (at) => {
      const { source } = at;
      const found = nearest(at, /\bthrow\s*\(/);
      const close = found && matchingBracket({ source, offset: found.end - 1 });
      if (found === undefined || close === undefined) return [];
      const span = { start: found.start, end: close + 1 };
      // Unlike other functions, these throw nothing unless they say so.
      const head = codeOf(source).slice(statementAround(at).start, found.start);
      return [
        /~\s*\w+\s*\(|\boperator\s+delete\b/.test(head)
          ? replace(source, span, "noexcept(false)")
          : removal(source, span),
      ];
    },
  ),
  atCaret("register", /^ISO C\+\+(?:17|1z) does not allow 'register'/, "C++17 has dropped register", (at) => {
    const found = nearest(at, /\bregister\b[ \t]*/);
    return found ? [replace(at.source, found, "")] : [];
  }),
  atCaret(
    "bool-increment",
    /^(?:use of an operand of type 'bool' in 'operator\+\+'|ISO C\+\+17 does not allow incrementing .* bool)/,
    "C++17 has dropped ++ for bool, which made it true",
    (at, _, { isGeneric }) => {
      if (isGeneric) return [];
      const { start, end } = statementAround(at);
      const found = nearest(
        at,
        /(?<=^|[)]\s*|\belse\s+)(?:\+\+\s*(?<before>[\w.>[\]-]+)|(?<after>[\w.>[\]-]+)\s*\+\+)(?=\s*;)/,
      );
      const isAlone = codeOf(at.source).slice(start, end).split("++").length === 2;
      return found && isAlone ? [replace(at.source, found, `${found.groups.before ?? found.groups.after} = true`)] : [];
    },
  ),
  atCaret(
    "typename",
    /^(?:need 'typename' before|missing 'typename' prior to dependent type name) '/,
    "a type that depends on a template's parameter needs typename",
    ({ source, offset }) => {
      const isName = /^(?:::)?\w+\s*(?:<|::)/.test(codeOf(source).slice(offset));
      return isName && !/(?:::|\btypename)\s*$/.test(codeOf(source).slice(0, offset).slice(-40))
        ? [insert(source, offset, "typename ")]
        : [];
    },
  ),
  atCaret(
    "extra-qualification",
    /^extra qualification (?:'.*' )?on member '(~?\w+)/,
    "a member is not qualified within its own class",
    (at, [, member]) => {
      const found = nearest(at, new RegExp(`\\b\\w+\\s*(?:<[^<>()]*>)?\\s*::\\s*(?=${member}\\b)`));
      return found ? [replace(at.source, found, "")] : [];
    },
  ),
  atCaret(
    "constexpr-member",
    /^(?:'constexpr' needed for in-class initialization|in-class initializer for static data member .* requires 'constexpr')/,
    "since C++11, a constant that is no integer is initialised in its class with constexpr",
    (at) => {
      const { source } = at;
      const head = { start: statementAround(at).start, end: at.offset };
      const [found] = matchesIn(source, /\bconst\b/, head);
      if (found === undefined) return [];
      // The const of a pointer's target must stay.
      return [
        textOf(source, head).includes("*")
          ? insert(source, found.start, "constexpr ")
          : replace(source, found, "constexpr"),
      ];
    },
  ),
  atCaret(
    "literal-suffix",
    /^(?:unable to find string literal operator 'operator""\s*(\w+)'|invalid suffix on literal)/,
    "since C++11, a macro needs a space after the string that it follows",
    (at, [, name = "[A-Za-z]\\w*"]) => {
      const found = matchesIn(
        at.source,
        new RegExp(`(?<=")${name}\\b`),
        name.includes("[") ? lineAround(at) : undefined,
      );
      return found.map(({ start }) => insert(at.source, start, " "));
    },
  ),
  atCaret(
    "make-pair",
    /^(?:no matching function for call to 'make_pair[<']|cannot bind rvalue reference|cannot bind '.*' lvalue to)/,
    "since C++11, make_pair<A, B> takes no variables, but pair<A, B> does",
    (at) => {
      const { source } = at;
      const found = nearest(at, /(?<!\bboost::)(?<scope>::\s*)?\bmake_pair\s*</);
      if (found === undefined || argumentsAfter(source, found).length !== 2) return [];
      const isNamedAlone = !found.groups.scope && /\busing\s+std::make_pair\b/.test(codeOf(source));
      return [replace(source, found, textOf(source, found).replace("make_", isNamedAlone ? "std::" : ""))];
    },
  ),
  atCaret(
    "constructor-call",
    /^(?:cannot call constructor '|'.*' names the constructor, not the type|qualified reference to '\w+' is a constructor name)/,
    "A::A names a constructor, and no longer the class",
    (at) => {
      const found = nearest(at, /(?<=\b(\w+)(?:\s*<[^<>;]*>)?)\s*::\s*\1\b/);
      return found ? [replace(at.source, found, "")] : [];
    },
  ),
  atCaret(
    "repeated-default",
    /^(?:default argument given for parameter (\d+) of|redefinition of default argument)/,
    "a default argument is given only in the first declaration",
    (at, [, number], { spots }) => {
      const { source, offset } = at;
      const statement = statementAround(at);
      const [open] = matchesIn(source, /\(/, number ? { ...statement, start: offset } : statement);
      const parameters = open ? (argumentsAt({ source, offset: open.start }) ?? []) : [];
      const own = number ? parameters[Number(number) - 1] : parameters.find(({ end }) => offset < end);
      const [value] = own ? matchesIn(source, /\s*=[^]*/, own) : [];
      const first = spots.at(-1);
      if (value === undefined || first === undefined || spots.length < 2) return [];
      // Two values that differ never compiled, and only their author knows which is right.
      const dense = (text: string): string => text.replace(/\s/g, "");
      const declared = dense(textOf(first.source, statementAround(first)));
      const isSame = [",", ")"].some((next) => declared.includes(dense(textOf(source, value)) + next));
      return isSame ? [replace(source, value, "")] : [];
    },
  ),
];
