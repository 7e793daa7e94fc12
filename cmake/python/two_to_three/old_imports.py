"""Imports of modules that have moved, and implicit relative imports."""

import ast
import importlib.machinery
import os
import re
import sys

from parsed_module import edit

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


def implicit_imports(module):
    """Each statement that names modules beside its file, which Python 3 will not find there; and their names."""
    package, (folder, own) = module.package, os.path.split(module.file)
    generated = folder == os.path.join(package.folder, "src", os.path.basename(package.folder))
    if not (generated or os.path.isfile(os.path.join(folder, "__init__.py"))) or folder in package.python_path:
        return
    if "absolute_import" in module.futures or not own.endswith(".py"):
        return
    if not module.is_python_2 and ("sys.path" in module.text or is_script(module) and not is_imported(module)):
        return

    def is_beside(name):
        is_generated = generated and name in ("msg", "srv", "cfg") and os.path.isdir(os.path.join(package.folder, name))
        if name + ".py" == own or not (is_generated or is_module_in(folder, name)):
            return False
        # With both a package and its module called `arm`, whoever wrote `arm.x` may have meant either.
        return module.is_python_2 and name != os.path.basename(folder) or not is_importable(module, name)

    for statement in plain_imports(module):
        names = [name for name in modules_of(statement) if is_beside(name.split(".")[0])]
        if names:
            yield statement, names


def is_script(module):
    is_marker = module.file.endswith("/__init__.py")
    return not is_marker and (module.text.startswith("#!") or re.search(r"__name__\s*==\s*.__main__", module.text))


def is_imported(module):
    pattern = re.compile(r"^[ \t]*(import|from)\b.*\b%s\b" % re.escape(os.path.basename(module.file)[:-3]), re.M)
    return any(pattern.search(text) for file, text in module.package.texts.items() if file != module.file)


def own_package(module):
    """How the file can name its package. A script cannot say "."."""
    if not is_script(module):
        return "."
    folder = os.path.dirname(module.file)
    for root in module.package.python_path:
        parts = os.path.relpath(folder, root).split(os.sep)
        if all(part.isidentifier() for part in parts) and not is_module_in(folder, parts[0]):
            return ".".join(parts)
    return None


def relative_imports(module):
    for statement, names in implicit_imports(module):
        package = own_package(module)
        if package is None:
            continue
        prefix = package.rstrip(".") + "."
        if isinstance(statement, ast.ImportFrom):
            yield edit("implicit relative imports", from_module(module, statement, prefix + statement.module))
        elif all("." not in alias.name or alias.asname for alias in statement.names if alias.name in names):
            lines = []
            for alias in statement.names:
                parent, _, last = alias.name.rpartition(".")
                relative = "from %s import %s" % (prefix + parent if parent else package, spell(last, alias.asname))
                lines.append(relative if alias.name in names else "import " + spell(alias.name, alias.asname))
            indent = module.text[module.line_starts[statement.lineno - 1] : module.span(statement)[0]]
            separator = "; " if indent.strip() else "\n" + indent
            yield edit("implicit relative imports", module.replace(statement, separator.join(lines)))


def roslib_messages(module):
    for statement in plain_imports(module):
        if isinstance(statement, ast.ImportFrom) and statement.module == "roslib.msg":
            homes = {ROSLIB_MESSAGES.get(alias.name) for alias in statement.names}
            if len(homes) == 1 and None not in homes:
                yield edit("roslib's messages", from_module(module, statement, homes.pop()))


PYTHON_2_RULES = [relative_imports, renamed_modules]
LATER_RULES = [roslib_messages]
