"""Built-ins, methods and library functions that are gone, and have an exact successor."""

import ast
import collections
import itertools

from lazy_results import is_only_iterated
from old_imports import plain_imports, spell, uses_old_urllib
from parsed_module import method_name
from text_edits import edit

BUILTINS = {
    "xrange": "range",
    "raw_input": "input",
    "unicode": "str",
    "basestring": "str",
    "unichr": "chr",
    "long": "int",
    "StandardError": "Exception",
    "string.atoi": "int",
    "string.atol": "int",
    "string.atof": "float",
    "types.StringTypes": "str",
}
TYPES = dict(Boolean="bool", Dictionary="dict", Long="int", String="str", Unicode="str")
TYPES.update({name: name.lower() for name in ("Dict", "Float", "Int", "List", "Tuple", "Type")})
BUILTINS.update({"types.%sType" % old: new for old, new in TYPES.items()})
MOVED = {"reduce": "functools", "reload": "importlib", "intern": "sys"}
RENAMED = {
    "sys.maxint": "maxsize",
    "sys.exc_type": "exc_info()[0]",
    "sys.exc_value": "exc_info()[1]",
    "sys.exc_traceback": "exc_info()[2]",
    "os.getcwdu": "getcwd",
    "string.letters": "ascii_letters",
    "string.lowercase": "ascii_lowercase",
    "string.uppercase": "ascii_uppercase",
}
DICT_METHODS = {kind + view: view for kind in ("iter", "view") for view in ("keys", "values", "items")}
ITERTOOLS = {"imap": "map", "izip": "zip", "ifilter": "filter", "izip_longest": "zip_longest", "ifilterfalse": "filterfalse"}
ITERATOR_MAKERS = ("iter", "open", "enumerate", "reversed", "csv.reader", "csv.DictReader")

# For the converter's fixers: by full name, and by the name of an attribute of anything.
FIXERS = {"apply": "apply", "execfile": "execfile"}
METHOD_FIXERS = {"has_key": "has_key", "xreadlines": "xreadlines"}
ATTRIBUTE_FIXERS = {"func_name": "funcattrs", "func_code": "funcattrs", "im_func": "methodattrs", "im_self": "methodattrs"}


def is_builtin_method(module, name):
    """Whether a method of this name is taken for Python 2's own, and not for one of the package or of a newer library."""
    return name not in module.package.functions and not module.is_python_3


def lines_for_converter(module):
    lines = collections.defaultdict(set)
    for node in module.unguarded((ast.Name, ast.Attribute, ast.Call)):
        fixer = FIXERS.get(module.meaning(node))
        if fixer is None and is_builtin_method(module, method_name(node)):
            fixer = METHOD_FIXERS.get(method_name(node))
        if fixer is None and module.is_python_2 and isinstance(node, ast.Attribute) and module.values_of(node) == [None]:
            fixer = ATTRIBUTE_FIXERS.get(node.attr) if module.source(node.value) != "self" else None
        if module.is_python_2 and getattr(node, "id", None) == "__metaclass__":
            fixer = "metaclass"
        if fixer:
            lines[fixer].add(node.lineno)
    if uses_old_urllib(module):
        lines["urllib"].update(range(1, len(module.line_starts)))
    return lines


def names(module):
    for node in module.unguarded((ast.Name, ast.Attribute)):
        old = module.meaning(node) if isinstance(node.ctx, ast.Load) else None
        is_called = isinstance(node.parent, ast.Call) and node.parent.func is node
        if isinstance(node, ast.Name) and old != node.id:
            continue
        if old in BUILTINS or old == "file" and is_called:
            new, needs = module.builtin(BUILTINS.get(old, "open"), node)
            yield edit(old, without_twin(module, node, new) or module.replace(node, new), needs=needs)
        elif old in MOVED and is_called:
            yield edit(old, module.before(node, MOVED[old] + "."), needs=MOVED[old])
        elif old in RENAMED:
            yield edit(old, module.rename(node, RENAMED[old]))


def without_twin(module, node, new):
    """Takes `long` out of `isinstance(x, (int, long))`."""
    types, test = node.parent, node.parent.parent
    if not isinstance(types, (ast.Tuple, ast.List)) or types.lineno != types.end_lineno:
        return None
    is_member_test = isinstance(test, ast.Compare) and isinstance(test.ops[0], (ast.In, ast.NotIn)) and test.left is not types
    others = [module.source(each) for each in types.elts if each is not node]
    if new not in others or not (is_member_test or module.called(test) == "isinstance"):
        return None
    if len(others) == 1 and not is_member_test:
        return module.replace(types, new)
    opening, closing = "[]" if isinstance(types, ast.List) else ("(", ",)" if len(others) == 1 else ")")
    return module.replace(types, opening + ", ".join(others) + closing)


def itertools_names(module):
    """The lazy `izip` is today's `zip`."""
    statements = [node for node in plain_imports(module) if getattr(node, "module", None) == "itertools"]
    for statement in (each for each in statements if any(alias.name in ITERTOOLS for alias in each.names)):
        kept, lines, uses = [], [], []
        for alias in statement.names:
            new, bound = ITERTOOLS.get(alias.name, alias.name), alias.asname or alias.name
            named = [node for node in module.all(ast.Name) if node.id == bound]
            if hasattr(itertools, new) or new == alias.name:
                kept.append(spell(new, bound))
            elif any(module.is_bound(new, node) or module.meaning(node) is None for node in named):
                lines.append("from builtins import " + spell(new, bound))
            else:
                uses += [module.replace(node, new) for node in named]
        lines[:0] = ["from itertools import " + ", ".join(kept)] if kept else []
        yield edit("itertools", module.replace_by_lines(statement, lines) if lines else module.remove(statement), *uses)
    has_star = any(alias.name == "*" for statement in statements for alias in statement.names)
    for node in module.unguarded((ast.Name, ast.Attribute)):
        owner, _, old = (module.meaning(node) or "").rpartition(".")
        is_attribute = isinstance(node, ast.Attribute)
        if old not in ITERTOOLS or not (owner == "itertools" if is_attribute else has_star and not owner):
            continue
        if hasattr(itertools, ITERTOOLS[old]):
            yield edit("itertools", module.rename(node, ITERTOOLS[old]) if is_attribute else module.replace(node, ITERTOOLS[old]))
        else:
            new, needs = module.builtin(ITERTOOLS[old], node)
            yield edit("itertools", module.replace(node, new), needs=needs)


def dict_methods(module):
    for node in module.unguarded(ast.Call):
        old = method_name(node)
        if old in DICT_METHODS and not node.args and not node.keywords and is_builtin_method(module, old):
            renaming = module.rename(node.func, DICT_METHODS[old])
            if old.startswith("view") or is_only_iterated(module, node):
                yield edit(old, renaming)
            else:
                wrapped = module.wrap(old, node, "iter")
                yield edit(old, renaming, *wrapped.pieces, needs=wrapped.needs)


def is_next_call(node):
    return method_name(node) == "next" and not node.args and not node.keywords


def next_calls(module):
    for node in filter(is_next_call, module.unguarded(ast.Call)):
        values = module.values_of(node.func.value)
        makers = ["iter" if method_name(each) == "__iter__" else module.called(each) or "" for each in values]
        is_iterator = all(each in ITERATOR_MAKERS or each.startswith("itertools.") for each in makers)
        if is_iterator or module.is_python_2 and "next" not in module.package.functions:
            name, needs = module.builtin("next", node)
            dot = module.text.rindex(".", 0, module.span(node.func)[1])
            yield edit("next", module.before(node, name + "("), (dot, module.span(node)[1], ")"), needs=needs)


PYTHON_2_RULES = [names, itertools_names, dict_methods, next_calls]
