"""generate_lisp.py PACKAGE FOLDER [-Ipackage:folder...] FILE...: runs genlisp on every file, in one process."""
import os
import sys

import genlisp

package, folder = sys.argv[1:3]
search = [argument for argument in sys.argv[3:] if argument.startswith("-I")]
for file in sys.argv[3 + len(search):]:
    output = os.path.join(folder, file.rsplit(".", 1)[1] + "_gen", "lisp")
    try:
        genlisp.genmain(["genlisp", file, "-p", package, "-o", output] + search, "genlisp")
    except SystemExit as stop:
        if stop.code:
            raise
