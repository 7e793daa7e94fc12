"""What Python 3 accepts and takes differently. Only for a file that is known to be Python 2."""

import ast

from text_edits import edit

SPECIAL_METHODS = {
    "__nonzero__": "__bool__",
    "__div__": "__truediv__",
    "__rdiv__": "__rtruediv__",
    "__idiv__": "__itruediv__",
    "next": "__next__",
}


def evaluated_input(module):
    for node in module.unguarded(ast.Call):
        if module.called(node) == "input" and module.called(node.parent) not in ("eval", "int", "float", "str"):
            yield module.wrap("input", node, "eval")


def bare_print(module):
    for node in module.all(ast.Expr):
        if module.meaning(node.value) == "print" and "print_function" not in module.futures:
            yield edit("print", module.after(node, "()"))


def special_methods(module):
    """The old name stays, since other code may call it."""
    for owner in module.all(ast.ClassDef):
        for method in owner.body:
            new = isinstance(method, ast.FunctionDef) and SPECIAL_METHODS.get(method.name)
            if not new or module.bindings.get((owner, new)):
                continue
            if method.name != "next" or module.bindings.get((owner, "__iter__")):
                indent = module.text[module.line_starts[method.lineno - 1] : module.span(method)[0]]
                end = module.line_starts[method.end_lineno] - 1
                yield edit(method.name, (end, end, "\n%s%s = %s" % (indent, new, method.name)))


RULES = [evaluated_input, bare_print, special_methods]
