"""Files and buffers whose use shows whether they hold text or bytes."""

import ast

from parsed_module import method_name
from text_edits import edit, string_value

PICKLE_FILE_AT = {"pickle.load": 0, "pickle.Unpickler": 0, "pickle.Pickler": 0, "pickle.dump": 1}


def openings(module, node):
    """The calls of open() that a file comes from, if their mode is written out or not given."""
    for each in module.values_of(node):
        if module.called(each) == "open" and not each.keywords and 1 <= len(each.args) <= 2:
            if len(each.args) == 1 or string_value(each.args[1]):
                yield each


def mode_of(opening):
    return string_value(opening.args[1]) if opening.args[1:] else "r"


def csv_files(module):
    """The csv module wanted a binary file, and now refuses one."""
    for node in module.unguarded(ast.Call):
        if module.called(node) in ("csv.reader", "csv.writer", "csv.DictReader", "csv.DictWriter") and node.args:
            for opening in (each for each in openings(module, node.args[0]) if "b" in mode_of(each)):
                mode = module.source(opening.args[1])
                new = "%s, newline=%s" % (mode.replace("b", ""), mode[-1] * 2)
                yield edit("binary files for csv", module.replace(opening.args[1], new))


def branches(module, node):
    return {each for each in module.ancestors(node) if isinstance(each, ast.If)}


def pickle_files(module):
    """The pickle module took a text file, and now refuses one."""
    found = set()
    for node in module.unguarded(ast.Call):
        at = PICKLE_FILE_AT.get(module.called(node))
        if at is not None and node.args[at:]:
            # One variable often holds several files in turn, of which only the latest is the pickle.
            earlier = [each for each in module.values_of(node.args[at]) if each and each.lineno <= node.end_lineno]
            latest = max(earlier, key=lambda each: each.lineno, default=None)
            if latest and (len(earlier) == 1 or branches(module, latest) <= branches(module, node)):
                found.update(openings(module, latest))
    for opening in (each for each in found if "b" not in mode_of(each)):
        if opening.args[1:]:
            quote = module.source(opening.args[1])[-1]
            piece = module.replace(opening.args[1], quote + mode_of(opening).replace("t", "").replace("U", "") + "b" + quote)
        else:
            end = module.span(opening)[1] - 1
            piece = (end, end, ' "rb"' if module.text[:end].rstrip().endswith(",") else ', "rb"')
        yield edit("text files for pickle", piece)


def message_buffers(module):
    """A ROS message serializes itself to bytes."""
    found = set()
    for node in module.unguarded(ast.Call):
        if method_name(node) == "serialize" and len(node.args) == 1 and "serialize" not in module.package.functions:
            found.update(each for each in module.values_of(node.args[0]) if module.called(each) == "io.StringIO")
    for buffer in found if module.is_python_2 else ():
        if method_name(buffer):
            yield edit("StringIO for a message", module.rename(buffer.func, "BytesIO"))
        elif all(module.meaning(node) == "io" for node in module.all(ast.Name) if node.id == "io"):
            yield edit("StringIO for a message", module.replace(buffer.func, "io.BytesIO"), needs="io")


def universal_newlines(module):
    for node in module.unguarded(ast.Call):
        if module.called(node) == "open" and node.args[1:] and string_value(node.args[1]) in ("U", "rU", "Ur"):
            quote = module.source(node.args[1])[-1]
            yield edit('the mode "U"', module.replace(node.args[1], quote + "r" + quote))


PYTHON_2_RULES = [csv_files]
LATER_RULES = [pickle_files, message_buffers, universal_newlines]
