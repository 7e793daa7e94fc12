"""A file that Python 3 can parse: what its names mean."""

import ast
import collections
import re

from text_edits import EditableText, edit

SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ClassDef, ast.Module)
ONLY_IN_PYTHON_3 = (ast.JoinedStr, ast.AnnAssign, ast.AsyncFunctionDef, ast.Nonlocal, ast.YieldFrom)
FEATURE_TEST = re.compile(r"\b(version_info|hexversion|PY[23]K?|hasattr)\b")


def syntax_error(text):
    try:
        compile(text.encode("utf-8", "surrogateescape"), "source", "exec", dont_inherit=True)
    except SyntaxError as error:
        return error
    except (ValueError, RecursionError, MemoryError) as error:
        return SyntaxError(str(error))
    return None


def method_name(node):
    """Of a call such as `x.name()`."""
    return node.func.attr if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) else None


class Package:
    def __init__(self, folder, python_path, python_version, texts):
        self.folder, self.python_path, self.python_version, self.texts = folder, python_path, python_version, texts
        everything = "\n".join(texts.values())
        self.functions = set(re.findall(r"^[ \t]*def[ \t]+(\w+)", everything, re.M))
        self.globals = set(re.findall(r"^(?:def[ \t]+|class[ \t]+|(?=\w+[ \t]*=))(\w+)", everything, re.M))


class ParsedModule(EditableText):
    def __init__(self, file, text, package, is_python_2):
        super().__init__(text)
        self.file, self.package, self.is_python_2 = file, package, is_python_2
        self.nodes = [self.tree]
        self.tree.parent = self.tree.scope = None
        for node in self.nodes:
            # Before Python 3.12, what is inside an f-string has no true place.
            for child in () if isinstance(node, ast.JoinedStr) else ast.iter_child_nodes(node):
                child.parent, child.scope = node, node if isinstance(node, SCOPES) else node.scope
                self.nodes.append(child)
        self.by_kinds = {}
        self.guarded = {each for node in self.all((ast.If, ast.IfExp, ast.Try)) if self.is_guard(node) for each in ast.walk(node)}
        self.bindings = collections.defaultdict(list)
        for node in self.nodes:
            name = bound_name(node)
            if name:
                self.bindings[node.scope, name].append(node)
        for node in self.all(ast.Global):
            for name in node.names:
                self.bindings[self.tree, name] += self.bindings.pop((node.scope, name), [])
        self.futures = {a.name for node in self.all(ast.ImportFrom) if node.module == "__future__" for a in node.names}
        self.is_python_3 = not is_python_2 and bool(re.match(r"#!.*python3", text) or self.all(ONLY_IN_PYTHON_3))

    def seems_python_3(self):
        """Python 2 could run it, but its writer is unlikely to have meant that."""
        for node in self.all(ast.Call):
            name = self.called(node)
            if name == "print" and (node.keywords or len(node.args) > 1) or name == "super" and not node.args:
                return True
        is_annotated = any(node.annotation for node in self.all(ast.arg)) or any(n.returns for n in self.all(ast.FunctionDef))
        return self.is_python_3 or is_annotated or "print_function" in self.futures

    def all(self, kinds):
        if kinds not in self.by_kinds:
            self.by_kinds[kinds] = [node for node in self.nodes if isinstance(node, kinds)]
        return self.by_kinds[kinds]

    def unguarded(self, kinds):
        return (node for node in self.all(kinds) if node not in self.guarded)

    def ancestors(self, node):
        while node.parent:
            node = node.parent
            yield node

    def is_guard(self, node):
        """Whether the code inside is ready for a Python that lacks what it uses."""
        if not isinstance(node, ast.Try):
            return FEATURE_TEST.search(self.source(node.test))
        caught = " ".join(self.source(handler.type) for handler in node.handlers if handler.type)
        return len(node.body) == 1 and re.search(r"\b(Name|Attribute)Error\b", caught)

    def binders(self, name, at):
        """What gives a name its value, as seen from a node."""
        scope = at.scope
        while scope and not self.bindings.get((scope, name)):
            scope = scope.scope
            while isinstance(scope, ast.ClassDef):
                scope = scope.scope
        return self.bindings[scope, name] if scope else []

    def is_bound(self, name, at):
        from_star = self.bindings.get((self.tree, "*")) and name in self.package.globals
        return bool(self.binders(name, at) or from_star)

    def meaning(self, node):
        """The full name of a built-in or of something imported, such as "len" or "os.path.join"."""
        if isinstance(node, ast.Attribute):
            owner = self.meaning(node.value)
            return owner and owner + "." + node.attr
        if not isinstance(node, ast.Name):
            return None
        if not self.is_bound(node.id, node):
            return node.id
        meanings = {imported_name(each) for each in self.binders(node.id, node)}
        return meanings.pop() if len(meanings) == 1 else None

    def called(self, node):
        return self.meaning(node.func) if isinstance(node, ast.Call) else None

    def values_of(self, node):
        """All that is assigned to a variable or an attribute, with None for what is not known."""
        if isinstance(node, ast.Name):
            targets = self.binders(node.id, node)
        elif isinstance(node, ast.Attribute):
            stored = [each for each in self.all(ast.Attribute) if isinstance(each.ctx, ast.Store)]
            targets = [each for each in stored if each.attr == node.attr and self.source(each) == self.source(node)]
        else:
            return [node]
        return [assigned_value(each) for each in targets] or [None]

    def uses_of(self, value):
        """A value's own node, or where the one variable that it is given to is read."""
        targets = value.parent.targets if isinstance(value.parent, ast.Assign) else []
        if len(targets) != 1 or not isinstance(targets[0], ast.Name):
            return [value]
        names = (each for each in self.all(ast.Name) if each.id == targets[0].id and isinstance(each.ctx, ast.Load))
        return [each for each in names if targets[0] in self.binders(each.id, each)]

    def builtin(self, name, at):
        """How to spell a built-in where a variable may hide it, as `range` and `input` often are; and what to import."""
        return ("builtins." + name, "builtins") if self.is_bound(name, at) else (name, None)

    def wrap(self, change, node, function):
        name, needs = self.builtin(function, node)
        return edit(change, self.before(node, name + "("), self.after(node, ")"), needs=needs)


def bound_name(node):
    if isinstance(node, ast.Name):
        return None if isinstance(node.ctx, ast.Load) else node.id
    if isinstance(node, ast.alias):
        return node.asname or node.name.split(".")[0]
    return node.arg if isinstance(node, ast.arg) else getattr(node, "name", None)


def imported_name(binder):
    if not isinstance(binder, ast.alias):
        return None
    if isinstance(binder.parent, ast.ImportFrom):
        return "." * binder.parent.level + "%s.%s" % (binder.parent.module, binder.name)
    return binder.name if binder.asname else binder.name.split(".")[0]


def assigned_value(target):
    if isinstance(target.parent, ast.Assign):
        return target.parent.value
    return target.parent.context_expr if isinstance(target.parent, ast.withitem) else None
