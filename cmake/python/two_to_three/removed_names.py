"""Built-ins, methods and library functions that are gone, and have an exact successor."""

import ast
import collections
import unittest

from lazy_results import is_only_iterated
from old_imports import uses_old_urllib
from parsed_module import edit, method_name, string_value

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
    "os.getcwdu": "getcwd",
    "string.letters": "ascii_letters",
    "string.lowercase": "ascii_lowercase",
    "string.uppercase": "ascii_uppercase",
}
STRING_METHODS = "capitalize count find index ljust lower lstrip replace rfind rjust rsplit rstrip split strip upper zfill".split()
DICT_METHODS = {kind + view: view for kind in ("iter", "view") for view in ("keys", "values", "items")}
ITERATOR_MAKERS = ("iter", "open", "enumerate", "reversed", "csv.reader", "csv.DictReader")

# For the converter's fixers: by full name, and by the name of an attribute of anything.
FIXERS = {"apply": "apply", "execfile": "execfile"}
FIXERS.update({"itertools." + name: "itertools" for name in "imap izip ifilter izip_longest ifilterfalse".split()})
FIXERS.update({"sys.exc_" + name: "sys_exc" for name in ("type", "value", "traceback")})
METHOD_FIXERS = {"has_key": "has_key", "xreadlines": "xreadlines"}
ATTRIBUTE_FIXERS = {"func_name": "funcattrs", "func_code": "funcattrs", "im_func": "methodattrs", "im_self": "methodattrs"}

ASSERTIONS = {
    "assert_": "assertTrue",
    "failUnless": "assertTrue",
    "failIf": "assertFalse",
    "assertEquals": "assertEqual",
    "failUnlessEqual": "assertEqual",
    "assertNotEquals": "assertNotEqual",
    "failIfEqual": "assertNotEqual",
    "assertAlmostEquals": "assertAlmostEqual",
    "failUnlessAlmostEqual": "assertAlmostEqual",
    "assertNotAlmostEquals": "assertNotAlmostEqual",
    "failIfAlmostEqual": "assertNotAlmostEqual",
    "failUnlessRaises": "assertRaises",
    "assertRegexpMatches": "assertRegex",
    "assertRaisesRegexp": "assertRaisesRegex",
    "assertItemsEqual": "assertCountEqual",
}
ABSTRACT_CLASSES = "Callable Hashable Iterable Iterator Mapping MutableMapping MutableSequence MutableSet Sequence Set".split()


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
    for node in module.all(ast.ImportFrom):
        if node.module == "itertools" and "itertools" in lines:
            lines["itertools_imports"].add(node.lineno)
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
            yield edit(old, module.replace(node, new), needs=needs)
        elif old in MOVED and is_called:
            yield edit(old, module.before(node, MOVED[old] + "."), needs=MOVED[old])
        elif old in RENAMED:
            yield edit(old, module.rename(node, RENAMED[old]))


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
        makers = [module.called(each) or "" for each in module.values_of(node.func.value)]
        is_iterator = all(each in ITERATOR_MAKERS or each.startswith("itertools.") for each in makers)
        if is_iterator or module.is_python_2 and "next" not in module.package.functions:
            name, needs = module.builtin("next", node)
            dot = module.text.rindex(".", 0, module.span(node.func)[1])
            yield edit("next", module.before(node, name + "("), (dot, module.span(node)[1], ")"), needs=needs)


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


def csv_files(module):
    """The csv module wanted a binary file, and now refuses one."""
    for node in module.unguarded(ast.Call):
        if module.called(node) in ("csv.reader", "csv.writer", "csv.DictReader", "csv.DictWriter") and node.args:
            for opening in module.values_of(node.args[0]):
                is_open = module.called(opening) == "open" and len(opening.args) == 2 and not opening.keywords
                if is_open and "b" in (string_value(opening.args[1]) or ""):
                    mode = module.source(opening.args[1])
                    new = "%s, newline=%s" % (mode.replace("b", ""), mode[-1] * 2)
                    yield edit("binary files for csv", module.replace(opening.args[1], new))


def later_removals(module):
    """What early versions of Python 3, or of PyYAML, still had."""
    for node in module.unguarded(ast.Attribute):
        full, name = module.meaning(node), node.attr
        call = node.parent if method_name(node.parent) and node.parent.func is node else None
        if full == "time.clock":
            yield edit(full, module.rename(node, "process_time"))
        elif full == "collections." + name and name in ABSTRACT_CLASSES:
            yield edit("collections.abc", module.rename(node, "abc." + name), needs="collections.abc")
        elif call is None:
            continue
        elif full in ("yaml.load", "yaml.load_all") and len(call.args) == 1 and not call.keywords:
            end = module.span(call)[1] - 1
            if module.text[:end].rstrip()[-1] != "," and not isinstance(call.args[0], ast.Starred):
                yield edit("yaml.load without a Loader", (end, end, ", Loader=%s.Loader" % module.source(node.value)))
        elif name in module.package.functions:
            continue
        elif name == "isAlive" and "threading" in module.text and not module.is_python_3:
            yield edit(name, module.rename(node, "is_alive"))
        # Tests are left word for word while this Python can run them.
        elif name in ASSERTIONS and not hasattr(unittest.TestCase, name) and module.source(node.value) == "self":
            yield edit("unittest's old names", module.rename(node, ASSERTIONS[name]))


PYTHON_2_RULES = [names, dict_methods, next_calls, string_functions, comparisons, csv_files]
LATER_RULES = [later_removals]
