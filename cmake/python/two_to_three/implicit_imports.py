"""Python 2 looked for a module beside the importing file first."""

import ast
import os
import re

from old_imports import from_module, is_importable, is_module_in, modules_of, plain_imports, spell
from text_edits import edit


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
            yield edit("implicit relative imports", module.replace_by_lines(statement, lines))


PYTHON_2_RULES = [relative_imports]
