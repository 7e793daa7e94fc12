"""A `/` whose result has to be an integer was one between integers. Any other is left for review."""

import ast
import re

from text_edits import edit

ARITHMETIC = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv)


def is_integer(module, node):
    if isinstance(node, ast.BinOp):
        return isinstance(node.op, ARITHMETIC) and is_integer(module, node.left) and is_integer(module, node.right)
    return type(getattr(node, "value", None)) is int or module.called(node) in ("len", "int")


def must_be_integer(module, use, is_plainly_one):
    parent = use.parent
    if isinstance(parent, ast.BinOp) and isinstance(parent.op, ARITHMETIC[:-1]):
        other = parent.right if parent.left is use else parent.left
        if isinstance(parent.op, ast.Mult) and (isinstance(other, ast.List) or isinstance(getattr(other, "value", None), str)):
            return True
        return must_be_integer(module, parent, is_plainly_one)
    if module.called(parent) in ("range", "xrange"):
        return use in parent.args
    # A dictionary's key may be a float, and so might an array's index.
    is_index = isinstance(parent, (ast.Slice, ast.Subscript)) or type(parent).__name__ == "Index"
    return is_plainly_one and is_index


def whole_divisions(module):
    if "division" in module.futures or module.is_python_3:
        return
    for node in (each for each in module.unguarded(ast.BinOp) if isinstance(each.op, ast.Div)):
        whole = node
        while isinstance(whole.parent, ast.BinOp) and isinstance(whole.parent.op, ARITHMETIC[:-1]):
            whole = whole.parent
        uses = [each for each in module.uses_of(whole) if each is not whole and module.values_of(each) == [whole]]
        if any(must_be_integer(module, use, is_integer(module, node)) for use in [node] + uses):
            start, end = module.span(node.left)[1], module.span(node.right)[0]
            sign = re.compile(r"(?:#.*\n|[^/#])*/").match(module.text, start, end).end()
            yield edit("/ where only an integer will do", (sign - 1, sign, "//"))


LATER_RULES = [whole_divisions]
