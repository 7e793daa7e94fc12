"""The calls that gave a list in Python 2, and give a view or an iterator in Python 3."""

import ast

from parsed_module import method_name

CHANGE = "results that were lists"
VIEWS = {"keys", "values", "items"}
CONSUMERS = set("all any dict enumerate frozenset iter list max min set sorted sum tuple".split())
ITERATORS = {"map", "filter", "zip"}
LIST_METHODS = {"append", "extend", "insert", "pop", "remove", "reverse", "sort"}


def kind_of(module, node):
    if method_name(node) in VIEWS and not node.args and not node.keywords:
        return "view"
    name = module.called(node)
    return "iterator" if name in ITERATORS else "range" if name == "range" else None


def is_only_iterated(module, node):
    parent = node.parent
    if isinstance(parent, (ast.For, ast.comprehension)):
        return parent.iter is node
    if isinstance(parent, ast.Call) and node in parent.args:
        return module.called(parent) in CONSUMERS | ITERATORS or method_name(parent) in ("join", "extend")
    if isinstance(parent, ast.Compare):
        return parent.comparators[-1] is node and isinstance(parent.ops[-1], (ast.In, ast.NotIn))
    if isinstance(parent, ast.Assign):
        return all(isinstance(target, (ast.Tuple, ast.List)) for target in parent.targets)
    return isinstance(parent, ast.Starred)


def all_that_were_lists(module):
    for node in module.unguarded(ast.Call):
        kind = kind_of(module, node)
        if kind is None or kind == "view" and method_name(node) in module.package.functions:
            continue
        # The loop's body, or a subscriber's thread, may change what the loop goes through.
        is_snapshot = kind != "range" and isinstance(node.parent, ast.For) and module.called(node) != "zip"
        has_length = kind != "iterator" and module.called(node.parent) == "len"
        if is_snapshot or not (has_length or is_only_iterated(module, node)):
            yield module.wrap(CHANGE, node, "list")


def is_list(module, node):
    return isinstance(node, (ast.List, ast.ListComp)) or module.called(node) == "list" or kind_of(module, node)


def shrinks(module, loop, table):
    for node in ast.walk(loop):
        if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Del) and module.source(node.value) == table:
            return True
        if method_name(node) == "pop" and module.source(node.func.value) == table:
            return True
    return False


def needs_list(module, use, kind):
    parent = use.parent
    if isinstance(parent, ast.Subscript) and parent.value is use:
        return kind != "range" or not isinstance(parent.ctx, ast.Load)
    if isinstance(parent, ast.Attribute):
        return parent.attr in LIST_METHODS
    if isinstance(parent, ast.For):
        return parent.iter is use and method_name(use) in VIEWS and shrinks(module, parent, module.source(use.func.value))
    if isinstance(parent, ast.BinOp) and isinstance(parent.op, ast.Add):
        # NumPy can add its arrays to a range.
        other = parent.right if parent.left is use else parent.left
        return kind != "range" or all(is_list(module, each) for each in module.values_of(other))
    return module.called(parent) in (("len", "random.shuffle") if kind == "iterator" else ("random.shuffle",))


def used_as_lists(module):
    """Those that are sure to fail, in a file that may be Python 3."""
    found = {}
    for use in module.unguarded((ast.Call, ast.Name)):
        values = module.values_of(use) if isinstance(getattr(use, "ctx", ast.Load()), ast.Load) else []
        kind = len(values) == 1 and kind_of(module, values[0])
        if kind and not (kind == "view" and module.is_python_3) and needs_list(module, use, kind):
            if module.is_python_2 or method_name(values[0]) not in module.package.functions:
                found[values[0]] = module.wrap(CHANGE, values[0], "list")
    return found.values()


def is_lazy_on_purpose(module, use):
    parent = use.parent
    is_set_operation = isinstance(parent, ast.BinOp) and isinstance(parent.op, (ast.BitAnd, ast.BitOr, ast.BitXor, ast.Sub))
    return is_set_operation or (module.called(parent) or "").split(".")[0] in ("next", "itertools")


def handed_on(module):
    """For a file that could be either, in a package of Python 2. A list serves both, and unseen code may need one."""
    for node in module.unguarded(ast.Call):
        kind = kind_of(module, node)
        if kind in (None, "range") or kind == "view" and method_name(node) in module.package.functions:
            continue
        uses = module.uses_of(node)
        if any(is_lazy_on_purpose(module, each) for each in uses):
            continue
        is_spent = kind == "iterator" and len(uses) > 1
        if is_spent or not all(is_only_iterated(module, each) or module.called(each.parent) == "len" for each in uses):
            yield module.wrap(CHANGE, node, "list")


LATER_RULES = [used_as_lists]
