"""Runs chosen fixers of fissix or lib2to3. Its whole set would also change code that is right."""

import ast
import functools
import importlib
import re

from parsed_module import syntax_error

SYNTAX_FIXERS = {
    "print": "print",
    "except": "except with a comma",
    "raise": "raise with a comma",
    "exec": "exec",
    "ne": "<>",
    "repr": "backquotes",
    "numliterals": "long and octal numbers",
    "tuple_params": "tuple parameters",
    "paren": "a bare tuple in a comprehension",
}
COMMENT_OR_STRING = re.compile(
    r"#.*|(?P<prefix>\b[uUbB]?[rR]?)?"
    r"(?P<body>\"\"\"(?:\\[\s\S]|[^\\])*?\"\"\"|'''(?:\\[\s\S]|[^\\])*?'''|\"(?:\\[\s\S]|[^\"\\\n])*\"|'(?:\\[\s\S]|[^'\\\n])*')"
)


class NotInstalled(Exception):
    pass


@functools.lru_cache(maxsize=None)
def library():
    for name in ("fissix", "lib2to3"):
        try:
            return name, importlib.import_module(name + ".refactor")
        except (ImportError, OSError):  # fissix wants a cache folder.
            pass
    raise NotInstalled()


@functools.lru_cache(maxsize=None)
def tool_for(fixers, print_is_function):
    name, refactor = library()
    modules = ["%s.fixes.fix_%s" % (name, fixer) for fixer in fixers]
    return refactor.RefactoringTool(modules, {"print_function": print_is_function})


def run_fixers(text, fixers, may_change, print_is_function):
    """Gives the new text and the fixers that made it. `may_change(fixer, node)` can spare a node."""
    tool = tool_for(tuple(sorted(fixers)), print_is_function)
    used = []

    def restrict(fixer):
        name = type(fixer).__module__.rpartition(".fix_")[2]

        def transform(node, results):
            if not may_change(name, node):
                return None
            before, parent = str(node), node.parent
            new = type(fixer).transform(fixer, node, results)
            if node.parent is not parent or str(node if new is None else new) != before:
                used.append(name)
            return new

        fixer.transform = transform

    for each in tool.pre_order + tool.post_order:
        restrict(each)
    try:
        # The grammar wants a last line end.
        return str(tool.refactor_string(text + "\n", "source"))[:-1], used
    except Exception as error:  # Its parser, its tokenizer and its fixers have no class of errors in common.
        line = getattr(error, "context", (None, (getattr(error, "lineno", 1),)))[1][0]
        raise SyntaxError("it cannot be read as Python 2 either", ("source", line, 1, "")) from error


def convert_lines(text, lines):
    """`lines` has, for each fixer, the numbers of the lines that it may change."""
    if not lines:
        return text, []
    text, used = run_fixers(text, lines, lambda name, node: any(leaf.lineno in lines[name] for leaf in node.leaves()), True)
    return text, [{"funcattrs": "func_ attributes", "methodattrs": "im_ attributes"}.get(name, name) for name in used]


def convert_syntax(text):
    code = COMMENT_OR_STRING.sub(lambda match: "" if match.group().startswith("#") else '""', text)
    has_statement = re.search(r"(^|[:;])[ \t]*print\b(?![ \t]*[(=.])", code, re.M)

    def may_change(name, node):
        if name != "print" or len(node.children) != 2 or str(node.children[1]).endswith("\n"):
            return True
        # `print (a)` is the same in both. `print (a, b)` wrote a tuple, unless it was meant as a call all along.
        first, inside = (list(node.children[1].children) + [None, None])[:2]
        if getattr(first, "value", None) != "(":
            return True
        return has_statement and any(getattr(each, "value", None) == "," for each in inside.children)

    try:
        new, used = run_fixers(text, SYNTAX_FIXERS, may_change, False)
    except SyntaxError as error:
        try:
            new, used = run_fixers(text, set(SYNTAX_FIXERS) - {"print"}, lambda name, node: True, True)
        except SyntaxError:
            raise error from None
    if "packed_" not in text and "xxx_todo_changeme" not in text:
        new = new.replace("xxx_todo_changeme", "packed_")  # The converter's name for a tuple that it must now unpack.
    changes = [SYNTAX_FIXERS[name] for name in used]
    for change, mend in (("string literals", with_new_strings), ("mixed tabs", with_even_indentation)):
        mended = mend(new)
        if mended != new:
            new = mended
            changes.append(change)
    return new, changes


def has_disguised_print(module):
    """Python 3 compiles `print >>log, x` and `print ("%d") % x`, and fails when it comes to them."""
    for statement in module.all(ast.Expr):
        first = statement.value.elts[0] if getattr(statement.value, "elts", None) else statement.value
        operation = None
        while isinstance(first, ast.BinOp):
            first, operation = first.left, first
        if operation and "print" in (module.meaning(first), module.called(first)):
            return True
    return False


def with_new_strings(text):
    all_unicode = re.search(r"^from __future__ import.*\bunicode_literals", text, re.M)

    def mend(match):
        prefix, body = (match.group("prefix") or "").lower(), match.group("body")
        if body is None:
            return match.group()
        if prefix == "ur" and not re.search(r"\\[uU]", body):
            return match.group()[1:]
        if prefix == "" and not all_unicode:
            # These were no escapes in a plain string.
            return re.sub(r"\\[\s\S]", lambda pair: "\\" * (pair.group()[1] in "uUN") + pair.group(), body)
        return match.group()

    return COMMENT_OR_STRING.sub(mend, text)


def with_even_indentation(text):
    """Python 2 took a tab to the next multiple of eight columns."""
    if not isinstance(syntax_error(text), IndentationError):
        return text
    pattern = re.compile(r"(?P<indent>^[ \t]+)|" + COMMENT_OR_STRING.pattern, re.M)
    return pattern.sub(lambda match: match.group().expandtabs(8) if match.group("indent") else match.group(), text)
