"""What Python 3 refuses to compile, and no fixer of the converter mends."""

import ast
import re

from converter import COMMENT_OR_STRING
from text_edits import edit, string_value

KEYWORD_ATTRIBUTE = re.compile(
    r"(?<![\w.])(?P<owner>\w+(?:\.\w+)*)\.(?P<word>None|True|False)\b(?![ \t]*=[^=])|" + COMMENT_OR_STRING.pattern
)


def with_keyword_attributes(text):
    """Such as PyKDL's `Joint.None`."""
    return KEYWORD_ATTRIBUTE.sub(lambda m: 'getattr(%s, "%s")' % m.group("owner", "word") if m.group("word") else m.group(), text)


def late_globals(module):
    """Python 2 only warned of a `global` after a use of the name, and took it for the whole function."""
    for statement in module.all(ast.Global):
        scope = statement.scope
        is_late = any(
            node.id in statement.names and node.scope is scope and module.span(node) < module.span(statement)
            for node in module.all(ast.Name)
        )
        if is_late and scope is module.tree:
            yield edit("a late global", module.remove(statement))
        elif is_late:
            first = next(n for n in scope.body if not (isinstance(n, ast.Expr) and string_value(n.value) is not None))
            start = module.line_starts[min(each.lineno for each in [first] + getattr(first, "decorator_list", [])) - 1]
            indent = module.text[module.line_starts[first.lineno - 1] : module.span(first)[0]]
            if not indent.strip():
                yield edit("a late global", (start, start, "%s%s\n" % (indent, module.source(statement))), module.remove(statement))
