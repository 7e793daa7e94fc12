"""What early versions of Python 3, or of NumPy and PyYAML, still had."""

import ast

from parsed_module import method_name
from text_edits import edit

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
NUMPY_ALIASES = {"numpy." + name: name for name in ("bool", "complex", "float", "int", "object", "str")}


def attributes(module):
    for node in module.unguarded(ast.Attribute):
        full, name = module.meaning(node), node.attr
        if full == "time.clock":
            yield edit(full, module.rename(node, "process_time"))
        elif full == "collections." + name and name in ABSTRACT_CLASSES:
            yield edit("collections.abc", module.rename(node, "abc." + name), needs="collections.abc")
        # NumPy 2 has a bool again.
        elif full in NUMPY_ALIASES and not (name == "bool" and module.seems_python_3()):
            new, needs = module.builtin(name, node)
            yield edit("NumPy's names for built-in types", module.replace(node, new), needs=needs)


def yaml_loads(module):
    for call in module.unguarded(ast.Call):
        if method_name(call) and module.called(call) in ("yaml.load", "yaml.load_all") and len(call.args) == 1:
            end = module.span(call)[1] - 1
            if not call.keywords and module.text[:end].rstrip()[-1] != "," and not isinstance(call.args[0], ast.Starred):
                yield edit("yaml.load without a Loader", (end, end, ", Loader=%s.Loader" % module.source(call.func.value)))


def methods(module):
    for call in module.unguarded(ast.Call):
        name, node = method_name(call), call.func
        if name is None or name in module.package.functions:
            continue
        # Tests are left word for word while their Python can run them.
        if name in ASSERTIONS and module.source(node.value) == "self":
            if module.package.python_version >= (3, 12) or name == "assertItemsEqual":
                yield edit("unittest's old names", module.rename(node, ASSERTIONS[name]))
        elif module.is_python_3:
            continue
        elif name == "isAlive" and "threading" in module.text:
            yield edit(name, module.rename(node, "is_alive"))
        elif name == "tostring" and not call.args and not call.keywords:
            yield edit(name, module.rename(node, "tobytes"))
        elif name == "getiterator" and "etree" in module.text:
            yield as_list(module, call, module.rename(node, "iter"))
        elif name == "getchildren" and "etree" in module.text and not call.args:
            dot = module.text.rindex(".", 0, module.span(node)[1])
            yield as_list(module, call, (dot, module.span(call)[1], ""))


def as_list(module, call, piece):
    wrapped = module.wrap(method_name(call), call, "list")
    return edit(wrapped.change, piece, *wrapped.pieces, needs=wrapped.needs)


LATER_RULES = [attributes, yaml_loads, methods]
