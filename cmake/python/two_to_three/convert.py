"""Turns a package's Python 2 into Python 3. It writes no source.

    python3 convert.py REQUEST [VERSION]

REQUEST is a JSON file with the package's `folder`, its `pythonPath`, and its `files`, each with `file` and `text`. The
answer, on stdout, gives each `file` its new `text`, the `changes` that were made, and `reviews` by line of that text.
The exit status is 3 if this Python cannot do it. It then prints its VERSION, for which another Python can convert.

What fails on Python 3 is mended wherever it is. What runs on both, with another meaning, is mended only in a file that
something shows to be Python 2.
"""

import functools
import json
import re
import sys
import warnings

import converter
import divisions
import implicit_imports
import later_removals
import lazy_results
import old_imports
import refused_syntax
import removed_calls
import removed_names
import reviews
import silent_changes
import text_and_bytes
from parsed_module import ParsedModule, Package, syntax_error

MOST_ROUNDS = 10
SHEBANG = re.compile(r"\A(#![ \t]*)(\S*/env[ \t]+(?:-S[ \t]+)?|\S*/|)python(2[\d.]*|)(?=\s|\Z)(.*)")
KNOWS_PYTHON_3 = re.compile(r"\b(version_info|hexversion|python_version|PY[23]K?|(import|from) (six|future|past))\b")

# Needing one of these shows that a file is Python 2. Needing one of the others shows only that it is old.
PROVING_RULES = [
    rule for each in (removed_names, removed_calls, text_and_bytes, implicit_imports, old_imports) for rule in each.PYTHON_2_RULES
]
OTHER_RULES = [rule for each in (later_removals, old_imports, text_and_bytes, divisions, lazy_results) for rule in each.LATER_RULES]

parse = functools.lru_cache(maxsize=2)(ParsedModule)


class Conversion:
    def __init__(self, file, text, package):
        self.file, self.text, self.package = file, text, package
        self.changes = []
        self.problem = None
        self.is_python_2 = self.knows_python_3 = False

    def parse(self):
        return parse(self.file, self.text, self.package, self.is_python_2)

    def take(self, text, changes):
        changed = text != self.text
        if changed:
            self.text = text
            self.changes += [change for change in dict.fromkeys(changes) if change not in self.changes]
        return changed

    def apply_once(self, rules):
        module = self.parse()
        return self.take(*module.edited([edit for rule in rules for edit in rule(module)]))

    def apply(self, rules):
        """Of two edits that overlap, one waits for the next round."""
        before = self.text
        for _ in range(MOST_ROUNDS):
            if not self.apply_once(rules):
                break
        return self.text != before

    def mend_failures(self):
        """Returns whether any of them was Python 2's."""
        converted = self.take(*converter.convert_lines(self.text, removed_names.lines_for_converter(self.parse())))
        return self.apply(PROVING_RULES) or converted

    def run(self):
        original = self.text
        try:
            self.convert()
            error = syntax_error(self.text)
        except SyntaxError as raised:
            error = raised
        if error is not None:
            self.text, self.changes = original, []
            self.problem = (error.lineno or 1, "Python 3 refuses this, and the file is left as it was: %s" % error.msg)

    def convert(self):
        shebang = SHEBANG.match(self.text)
        self.is_python_2 = bool(shebang and shebang.group(3))
        if syntax_error(self.text) or converter.has_disguised_print(self.parse()):
            self.is_python_2 = True
            self.take(*converter.convert_syntax(self.text))
            self.take(refused_syntax.with_keyword_attributes(self.text), ["None, True and False as attributes"])
            self.apply([refused_syntax.late_globals])
        elif KNOWS_PYTHON_3.search(self.text) and not self.is_python_2:
            self.knows_python_3 = True
            return
        if not self.is_python_2 and not self.parse().is_python_3:
            self.is_python_2 = Conversion(self.file, self.text, self.package).mend_failures()
        if self.is_python_2:
            # First, and once: they must not take the range() that was xrange() for Python 2's.
            self.apply_once(silent_changes.RULES + [lazy_results.all_that_were_lists])
        self.mend_failures()
        self.apply(OTHER_RULES)

    def answer(self, package_is_python_2):
        found = [self.problem] if self.problem else []
        # In a package of Python 2, a file that could be either is doubted too.
        if not found and package_is_python_2 and not self.knows_python_3 and not self.parse().is_python_3:
            if not self.is_python_2 and not self.parse().seems_python_3():
                self.apply_once([lazy_results.handed_on])
            found = reviews.of(self.parse())
        # Last, since it makes any file pass for Python 3.
        if not self.problem:
            self.take(SHEBANG.sub(python_3_shebang, self.text), ["the #! line"])
        notes = [{"line": line, "reason": reason} for line, reason in sorted(set(found))]
        return {"file": self.file, "text": self.text, "changes": self.changes, "reviews": notes}


def python_3_shebang(match):
    opening, folder, version, rest = match.groups()
    if folder in ("/usr/bin/", "/bin/") or folder != folder.rstrip():
        return opening + folder + "python3" + rest
    if not version:
        return match.group()  # Perhaps a virtual environment's.
    return opening + "/usr/bin/env " + ("-S " if rest.strip() else "") + "python3" + rest


def give_up():
    print("%d.%d" % sys.version_info[:2])
    sys.exit(3)


def main():
    if sys.version_info < (3, 8):
        give_up()
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(5000)
    with open(sys.argv[1], encoding="utf-8") as file:
        request = json.load(file)
    texts = {each["file"]: each["text"] for each in request["files"]}
    version = tuple(map(int, sys.argv[2].split("."))) if sys.argv[2:] else sys.version_info[:2]
    package = Package(request["folder"], request["pythonPath"], version, texts)
    conversions = [Conversion(file, text, package) for file, text in texts.items()]
    try:
        for conversion in conversions:
            conversion.run()
    except converter.NotInstalled:
        give_up()
    is_python_2 = any(each.is_python_2 and not each.problem for each in conversions)
    json.dump([each.answer(is_python_2) for each in conversions], sys.stdout)


if __name__ == "__main__":
    main()
