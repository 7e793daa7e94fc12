"""Imports of modules that have moved."""

import ast
import importlib.machinery
import os
import re
import sys

from text_edits import edit

RENAMED = {
    "BaseHTTPServer": "http.server",
    "ConfigParser": "configparser",
    "Cookie": "http.cookies",
    "HTMLParser": "html.parser",
    "Queue": "queue",
    "ScrolledText": "tkinter.scrolledtext",
    "SimpleHTTPServer": "http.server",
    "SimpleXMLRPCServer": "xmlrpc.server",
    "SocketServer": "socketserver",
    "StringIO": "io",
    "Tkinter": "tkinter",
    "__builtin__": "builtins",
    "cPickle": "pickle",
    "cStringIO": "io",
    "commands": "subprocess",
    "cookielib": "http.cookiejar",
    "copy_reg": "copyreg",
    "exceptions": "builtins",
    "httplib": "http.client",
    "thread": "_thread",
    "tkFileDialog": "tkinter.filedialog",
    "tkFont": "tkinter.font",
    "tkMessageBox": "tkinter.messagebox",
    "tkSimpleDialog": "tkinter.simpledialog",
    "ttk": "tkinter.ttk",
    "urlparse": "urllib.parse",
    "xmlrpclib": "xmlrpc.client",
}
URLLIB_PARTS = ("error", "parse", "request", "response", "robotparser")
ROSLIB_MESSAGES = {"Header": "std_msgs.msg", "Clock": "rosgraph_msgs.msg", "Log": "rosgraph_msgs.msg"}
ROSLIB_MODULES = {"rostime": "genpy", "substitution_args": "roslaunch", "masterapi": "rosgraph"}
PIL_MODULES = "Image ImageChops ImageColor ImageDraw ImageEnhance ImageFile ImageFilter ImageFont ImageOps ImageStat ImageTk".split()
IMPORTS = (ast.Import, ast.ImportFrom)
HERE = os.path.dirname(os.path.abspath(__file__))


def modules_of(statement):
    if isinstance(statement, ast.Import):
        return [alias.name for alias in statement.names]
    return [statement.module] if isinstance(statement, ast.ImportFrom) and statement.level == 0 else []


def has_fallback(module, statement):
    """Whether another branch of a `try` imports what Python 3 has, or copes without."""
    for attempt in module.ancestors(statement):
        if isinstance(attempt, ast.Try):
            branches = [attempt.body] + [handler.body for handler in attempt.handlers]
            others = [each for branch in branches if statement not in branch for each in branch]
            is_new = [name not in RENAMED and name != "urllib2" for each in others for name in modules_of(each)]
            return any(is_new) or bool(not is_new and not module.is_python_2)
    return False


def plain_imports(module):
    return [node for node in module.unguarded(IMPORTS) if not has_fallback(module, node)]


def is_module_in(folder, name):
    path = os.path.join(folder, name)
    return any(os.path.isfile(path + ending) for ending in (".py", ".so", "/__init__.py"))


def is_importable(module, name):
    folders = module.package.python_path + [folder for folder in sys.path if folder != HERE]
    spec = importlib.machinery.PathFinder.find_spec(name, folders)
    return name in sys.builtin_module_names or bool(spec and spec.origin)


def from_module(module, statement, new):
    start = module.span(statement)[0]
    match = re.compile(r"from[\s\\]+([\w.]+)").match(module.text, start)
    return match.start(1), match.end(1), new


def spell(name, asname):
    return name if asname in (None, name) else "%s as %s" % (name, asname)


def renamed_modules(module):
    def is_renamed(name):
        return name in RENAMED and not is_module_in(os.path.dirname(module.file), name) and not is_importable(module, name)

    for statement in plain_imports(module):
        if not any(map(is_renamed, modules_of(statement))):
            continue
        if isinstance(statement, ast.ImportFrom):
            yield edit("renamed modules", from_module(module, statement, RENAMED[statement.module]))
            continue
        spelled, uses = [], []
        for alias in statement.names:
            new, asname = (RENAMED[alias.name] if is_renamed(alias.name) else alias.name), alias.asname
            if new != alias.name and asname is None:
                # In `queue = Queue.Queue()` the module cannot take its new name.
                if is_variable(module, new.split(".")[0]) or is_variable(module, alias.name) or is_repeated(module, alias):
                    asname = alias.name
                else:
                    uses += [module.replace(node, new) for node in module.all(ast.Name) if node.id == alias.name]
            spelled.append(spell(new, asname))
        yield edit("renamed modules", module.replace(statement, "import " + ", ".join(spelled)), *uses)


def binders_anywhere(module, name):
    return [node for (_, bound), nodes in module.bindings.items() if bound == name for node in nodes]


def is_variable(module, name):
    return any(not isinstance(node.parent, ast.Import) or node.asname for node in binders_anywhere(module, name))


def is_repeated(module, alias):
    return len(binders_anywhere(module, alias.name)) > 1


def uses_old_urllib(module):
    statements = [node for node in module.all(IMPORTS) if {"urllib", "urllib2"} & set(modules_of(node))]
    if not statements or not set(statements) <= set(plain_imports(module)):
        return False
    names = [(module.meaning(node) or "").split(".") for node in module.all((ast.Name, ast.Attribute))]
    return any("urllib2" in modules_of(node) for node in statements) or any(
        parts[0] == "urllib" and parts[1:] and parts[1] not in URLLIB_PARTS for parts in names
    )


def roslib_messages(module):
    for statement in plain_imports(module):
        if isinstance(statement, ast.ImportFrom) and statement.module == "roslib.msg":
            homes = {ROSLIB_MESSAGES.get(alias.name) for alias in statement.names}
            if len(homes) == 1 and None not in homes:
                yield edit("roslib's messages", from_module(module, statement, homes.pop()))


def moved_from_roslib(name):
    """The new name of a module that has left roslib."""
    owner, _, last = name.partition(".")
    return "%s.%s" % (ROSLIB_MODULES[last], last) if owner == "roslib" and last in ROSLIB_MODULES else None


def roslib_modules(module):
    change, statements = "roslib's modules", plain_imports(module)
    if any(moved_from_roslib(name) for node in module.all(IMPORTS) if node not in statements for name in modules_of(node)):
        return
    for statement in statements:
        if isinstance(statement, ast.Import):
            if any(moved_from_roslib(alias.name) for alias in statement.names):
                spelled = [spell(moved_from_roslib(alias.name) or alias.name, alias.asname) for alias in statement.names]
                # The statement may have been all that gave the file the name `roslib`.
                if all(binder.parent is statement for binder in binders_anywhere(module, "roslib")) and uses_roslib(module):
                    spelled.insert(0, "roslib")
                yield edit(change, module.replace(statement, "import " + ", ".join(dict.fromkeys(spelled))))
        elif moved_from_roslib(statement.module or ""):
            yield edit(change, from_module(module, statement, moved_from_roslib(statement.module)))
        elif statement.module == "roslib" and len(statement.names) == 1 and statement.names[0].name in ROSLIB_MODULES:
            yield edit(change, from_module(module, statement, ROSLIB_MODULES[statement.names[0].name]))
    imported = {alias.name for node in module.all(ast.Import) for alias in node.names if not alias.asname}
    for node in module.unguarded(ast.Attribute):
        old = module.meaning(node) or ""
        if moved_from_roslib(old):
            new = moved_from_roslib(old)
            yield edit(change, module.replace(node, new), needs=None if old in imported else new)


def uses_roslib(module):
    return any(node.id == "roslib" and getattr(node.parent, "attr", None) not in ROSLIB_MODULES for node in module.all(ast.Name))


def pil_modules(module):
    def is_pils(name):
        return name in PIL_MODULES and not is_module_in(os.path.dirname(module.file), name) and not is_importable(module, name)

    for statement in plain_imports(module):
        names = modules_of(statement)
        if not any(map(is_pils, names)):
            continue
        if isinstance(statement, ast.ImportFrom):
            yield edit("PIL's modules", from_module(module, statement, "PIL." + statement.module))
        else:
            lines = [("from PIL import " if is_pils(a.name) else "import ") + spell(a.name, a.asname) for a in statement.names]
            yield edit("PIL's modules", module.replace_by_lines(statement, lines))


PYTHON_2_RULES = [renamed_modules]
LATER_RULES = [roslib_messages, roslib_modules, pil_modules]
