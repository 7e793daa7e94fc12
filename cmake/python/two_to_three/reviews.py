"""What depends on values that only a run would show, and what has no exact successor."""

import ast
import re

from implicit_imports import implicit_imports, is_imported
from old_imports import is_importable, modules_of, plain_imports
from parsed_module import method_name
from removed_names import DICT_METHODS, is_next_call
from text_edits import string_value

FLOAT_FUNCTIONS = re.compile(r"float|time\.time|rospy\.get_time|math\.(?!floor|ceil|trunc|factorial)\w+|random\.(random|uniform|gauss)")
FLOAT_CONSTANTS = ("math.pi", "math.e", "numpy.pi", "pi")
BYTES_FUNCTIONS = re.compile(r"struct\.(un)?pack\w*|os\.(read|write)|(hashlib|base64|binascii|zlib)\.\w+|pickle\.(load|dump)s|codecs\.(en|de)code")
BYTES_METHODS = ("recv", "recvfrom", "sendall", "sendto", "deserialize")
STREAM_METHODS = ("read", "readline", "readlines", "write", "send")
BYTE_STREAMS = re.compile(r"serial\.\w+|socket\.\w+|urllib\.request\.urlopen|telnetlib\.Telnet")
GONE_MODULES = "UserDict compiler md5 new popen2 rosrecord sets sha roslib.msg".split()
GONE_NAMES = re.compile(r"cmp|file|buffer|coerce|reduce|os\.popen[234]|sys\.(setdefaultencoding|exc_clear)|string\.(maketrans|translate)|types\.(Instance|Class|File)Type")
OLD_HOOKS = ("__cmp__", "__getslice__", "__setslice__", "__coerce__", "__unicode__")


def of(module):
    """Pairs of a line and a reason."""
    return [(node.lineno, reason) for find in (divisions, text_or_bytes, leftovers) for node, reason in find(module)]


def is_float(module, node, seen=()):
    if node is None or node in seen or len(seen) > 8:
        return False
    if isinstance(node, ast.Constant):
        return isinstance(node.value, (float, complex))
    if isinstance(node, ast.BinOp):
        return is_float(module, node.left, seen) or is_float(module, node.right, seen)
    if isinstance(node, ast.UnaryOp):
        return is_float(module, node.operand, seen)
    if isinstance(node, ast.Call):
        return method_name(node) == "to_sec" or bool(FLOAT_FUNCTIONS.fullmatch(module.called(node) or ""))
    if module.meaning(node) in FLOAT_CONSTANTS:
        return True
    return all(is_float(module, value, seen + (node,)) for value in module.values_of(node))


def divisions(module):
    for node in [] if "division" in module.futures else module.all((ast.BinOp, ast.AugAssign)):
        operands = (node.left, node.right) if isinstance(node, ast.BinOp) else (node.value,)
        if isinstance(node.op, ast.Div) and not any(is_float(module, each) for each in operands):
            yield operands[-1], "between integers, / rounded down in Python 2 and no longer does: write // if that was meant"


def is_byte_stream(module, node):
    name = module.called(node) or ""
    is_binary = name == "open" and any("b" in (string_value(mode) or "") for mode in node.args[1:2])
    return is_binary or BYTE_STREAMS.fullmatch(name)


def text_or_bytes(module):
    # Where a file may be Python 3, encoding and decoding are more likely the cure than the fault.
    methods = BYTES_METHODS + (("encode", "decode") if module.is_python_2 else ())
    for node in module.unguarded(ast.Call):
        name, method = module.called(node) or "", method_name(node)
        keywords = {each.arg for each in node.keywords}
        if name in ("subprocess.Popen", "subprocess.check_output"):
            has_pipe = name.endswith("output") or "PIPE" in module.source(node)
            if has_pipe and not keywords & {"universal_newlines", "text", "encoding"}:
                yield node, "a process's output is now bytes, not str: pass universal_newlines=True if it is text"
        elif name == "io.StringIO" and module.is_python_2:
            yield node, "StringIO now holds str, not bytes: use io.BytesIO for a serialized message or other binary data"
        elif name == "str" and len(node.args) > 1 or name == "ord" and node.args and isinstance(node.args[0], ast.Subscript):
            yield node, "this is right for only one of str and bytes, which Python 2 did not tell apart"
        elif name == "pickle.load":
            yield node, 'a pickle that Python 2 wrote may need encoding="latin1", since its str could hold any bytes'
        elif BYTES_FUNCTIONS.fullmatch(name) or method in methods and not name or is_stream_use(module, node):
            yield node, "%s() takes or gives bytes, which no longer mix with str" % (name or method)


def is_stream_use(module, call):
    return method_name(call) in STREAM_METHODS and any(is_byte_stream(module, each) for each in module.values_of(call.func.value))


def leftovers(module):
    for statement in plain_imports(module):
        for name in modules_of(statement):
            if name in GONE_MODULES and ("." in name or not is_importable(module, name)):
                yield statement, "the module %s is gone" % name
    for statement, names in implicit_imports(module):
        if is_imported(module):
            yield statement, "when this file is imported, Python 3 does not look for %s beside it" % names[0]
    for node in module.unguarded((ast.Name, ast.Attribute)):
        if GONE_NAMES.fullmatch(module.meaning(node) or ""):
            yield node, "Python 3 has no %s" % module.meaning(node)
    for node in module.unguarded(ast.Call):
        name = method_name(node)
        if (name in DICT_METHODS or name == "has_key") and not node.args[name == "has_key" :] or is_next_call(node):
            yield node, "unless this is the package's own %s(), Python 3 has no such method" % name
        elif module.called(node.parent) == "list" and module.called(node) == "filter":
            if not all(isinstance(each, (ast.List, ast.ListComp, ast.Call)) for each in module.values_of(node.args[-1])):
                yield node, "filter() gave a string for a string, and a tuple for a tuple; this gives a list"
        elif module.called(node) == "map" and node.args and module.source(node.args[0]) == "None":
            yield node, "map(None, …) is gone: see itertools.zip_longest"
    yield from classes(module)
    yield from exceptions(module)


def classes(module):
    for owner in module.all(ast.ClassDef):
        for method in (each for each in owner.body if isinstance(each, ast.FunctionDef)):
            if method.name in OLD_HOOKS:
                yield method, "Python 3 never calls %s" % method.name
            elif method.name == "__eq__" and not module.bindings.get((owner, "__hash__")):
                yield method, "with __eq__ and no __hash__, these objects can no longer be keys or members of a set"


def exceptions(module):
    for node in module.all(ast.Raise):
        if string_value(node.exc) is not None:
            yield node, "a string cannot be raised"
    for node in module.all(ast.Name):
        binders = module.binders(node.id, node)
        if not binders or not all(isinstance(each, ast.ExceptHandler) for each in binders):
            continue
        if not set(binders) & set(module.ancestors(node)):
            yield node, "%s no longer outlives its except clause" % node.id
        elif isinstance(node.parent, ast.Subscript) or getattr(node.parent, "attr", None) == "message":
            yield node, "exceptions have lost .message and [index]: use str(%s) or %s.args" % (node.id, node.id)
