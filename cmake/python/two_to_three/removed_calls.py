"""Calls that take another form: the functions of the string module, and comparing with cmp."""

import ast

from parsed_module import method_name
from removed_names import is_builtin_method
from text_edits import edit, string_value

STRING_METHODS = "capitalize count find index ljust lower lstrip replace rfind rjust rsplit rstrip split strip upper zfill".split()


def operand(module, node):
    is_tight = isinstance(node, (ast.Name, ast.Attribute, ast.Call, ast.Subscript)) or string_value(node) is not None
    return module.source(node) if is_tight and node.lineno == node.end_lineno else "(%s)" % module.source(node)


def string_functions(module):
    for node in module.unguarded(ast.Call):
        owner, _, name = (module.called(node) or "").partition(".")
        if owner != "string" or not method_name(node) or not node.args or node.keywords:
            continue
        first, rest = node.args[0], node.args[1:]
        if name == "join":
            new = "%s.join(%s)" % (operand(module, rest[0]) if rest else '" "', module.source(first))
        elif name == "maketrans":
            new = "str.maketrans(%s)" % ", ".join(map(module.source, node.args))
        elif name in STRING_METHODS or name == "translate" and len(rest) == 1:
            new = "%s.%s(%s)" % (operand(module, first), name, ", ".join(map(module.source, rest)))
        else:
            continue
        yield edit("the string module's functions", module.replace(node, new))


def comparisons(module):
    for node in module.unguarded(ast.Call):
        name = module.called(node)
        if name == "cmp" and len(node.args) == 2 and not any(isinstance(n, ast.Call) for a in node.args for n in ast.walk(a)):
            a, b = (operand(module, each) for each in node.args)
            yield edit("cmp", module.replace(node, "((%s > %s) - (%s < %s))" % (a, b, a, b)))
        keywords = {each.arg: each.value for each in node.keywords}
        if "key" in keywords or name != "sorted" and not (method_name(node) == "sort" and is_builtin_method(module, "sort")):
            continue
        given = node.args[1:] if name == "sorted" else node.args
        if "cmp" in keywords:
            start = module.text.rindex("cmp", 0, module.span(keywords["cmp"])[0])
            opening = (start, start + 3, "key"), module.before(keywords["cmp"], "functools.cmp_to_key(")
            yield edit("sorting by cmp", *opening, module.after(keywords["cmp"], ")"), needs="functools")
        # An array's sort() takes an axis.
        elif len(given) == 1 and (name == "sorted" or is_function(module, given[0])):
            opening = module.before(given[0], "key=functools.cmp_to_key(")
            yield edit("sorting by cmp", opening, module.after(given[0], ")"), needs="functools")


def is_function(module, node):
    return isinstance(node, ast.Lambda) or getattr(node, "id", getattr(node, "attr", None)) in module.package.functions


PYTHON_2_RULES = [string_functions, comparisons]
