"""Edits of a file's text, at the places of its syntax tree."""

import ast
import collections
import itertools
import re

# `pieces` are (start, end, text), and `needs` is a module that they use.
Edit = collections.namedtuple("Edit", "change pieces needs")


def edit(change, *pieces, needs=None):
    return Edit(change, pieces, needs)


def string_value(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


class EditableText:
    def __init__(self, text):
        self.text = text
        # Columns count bytes, and so are characters only in ASCII.
        self.tree = ast.parse(re.sub(r"[^\x00-\x7f]", "_", text))
        self.line_starts = [0] + list(itertools.accumulate(len(line) + 1 for line in text.split("\n")))

    def span(self, node):
        starts = self.line_starts
        return starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset

    def source(self, node):
        start, end = self.span(node)
        return self.text[start:end]

    def replace(self, node, text):
        return self.span(node) + (text,)

    def replace_by_lines(self, statement, lines):
        indent = self.text[self.line_starts[statement.lineno - 1] : self.span(statement)[0]]
        return self.replace(statement, ("; " if indent.strip() else "\n" + indent).join(lines))

    def remove(self, statement):
        """Takes its lines away, unless it shares them or its block would be empty."""
        start, end = self.line_starts[statement.lineno - 1], min(self.line_starts[statement.end_lineno], len(self.text))
        block = next(each for _, each in ast.iter_fields(statement.parent) if isinstance(each, list) and statement in each)
        is_alone = self.text[start:end].strip() == self.source(statement)
        is_needed = statement.parent is not self.tree and statement is block[-1] and all(type(n) is type(statement) for n in block)
        return (start, end, "") if is_alone and not is_needed else self.replace(statement, "pass")

    def rename(self, attribute, name):
        end = self.span(attribute)[1]
        return end - len(attribute.attr), end, name

    def before(self, node, text):
        start = self.span(node)[0]
        return start, start, text

    def after(self, node, text):
        end = self.span(node)[1]
        return end, end, text

    def edited(self, edits):
        """The new text, and the changes in it."""
        taken, pieces = [], []
        for each in edits:
            if not any(a[:2] == b[:2] and a[0] < a[1] or a[0] < b[1] and b[0] < a[1] for a in each.pieces for b in pieces):
                taken.append(each)
                pieces += each.pieces
        imported = {alias.name for node in self.tree.body if isinstance(node, ast.Import) for alias in node.names if not alias.asname}
        needed = sorted({each.needs for each in taken if each.needs} - imported)
        imports = [((self.place_for_imports(),) * 2, (), "import %s\n" % name) for name in needed]
        parts, offset = [], 0
        nested = [(piece[:2], nesting(each, piece), piece[2]) for each in taken for piece in each.pieces]
        for (start, end), _, text in sorted(imports + nested, key=lambda piece: piece[:2]):
            parts += [self.text[offset:start], text]
            offset = end
        return "".join(parts) + self.text[offset:], [each.change for each in taken]

    def place_for_imports(self):
        for node in self.tree.body:
            is_docstring = isinstance(node, ast.Expr) and string_value(node.value) is not None
            if not is_docstring and getattr(node, "module", None) != "__future__":
                return self.line_starts[min(each.lineno for each in [node] + getattr(node, "decorator_list", [])) - 1]
        return len(self.text)


def nesting(whole, piece):
    """Orders insertions at one place as brackets are: the inner edit closes first, and the outer one opens first."""
    start, end = min(each[0] for each in whole.pieces), max(each[1] for each in whole.pieces)
    return (0, -start) if start < piece[0] else (1, -end)
