"""PACKAGE_FOLDER OUT LANGUAGE...: runs gencpp and genpy on a package, all in this one process."""
import glob
import os
import sys

import genmsg.template_tools
import genpy.generate_initpy
import genpy.generator

folder, out, *languages = sys.argv[1:]
package = os.path.basename(folder)
search = {os.path.basename(os.path.dirname(each)): [each] for each in glob.glob("/usr/share/*/msg") + [folder + "/msg"]}
generators = {"msg": genpy.generator.MsgGenerator(), "srv": genpy.generator.SrvGenerator()}

for kind, generator in generators.items():
    files = sorted(glob.glob("%s/%s/*.%s" % (folder, kind, kind)))
    if files and "python" in languages:
        modules = os.path.join(out, "python", package, kind)
        assert generator.generate_messages(package, files, modules, search) == 0
        genpy.generate_initpy.write_modules(modules)
    for file in files if "cpp" in languages else []:
        genmsg.template_tools.generate_from_file(
            file, package, os.path.join(out, "include", package), "/usr/share/gencpp",
            ["%s:%s" % (name, paths[0]) for name, paths in search.items()],
            {"msg.h.template": "@NAME@.h"}, {"srv.h.template": "@NAME@.h"})
