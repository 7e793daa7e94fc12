"""generate_lisp.py REQUEST ANSWER: runs genlisp on a package's parsed definitions, and reports what it would write."""
import json
import pathlib
import sys
import tempfile

import genlisp.generate
import genmsg

request = json.loads(pathlib.Path(sys.argv[1]).read_text())
package = request["package"]
context = genmsg.MsgContext.create_default()


def constant(kind, name, value, text):
    convert = {"string": str, "bool": "true".__eq__, "float32": float, "float64": float}.get(kind, int)
    return genmsg.Constant(kind, name, convert(value), text)


def registered(name):
    return context.get_registered("%s/%s" % (package, name))


for each in request["definitions"]:
    constants = [constant(*parts) for parts in each["constants"]]
    context.register(each["type"], genmsg.MsgSpec(each["types"], each["names"], constants, each["text"], each["type"]))

def each_of(kind):
    """With every file, genlisp parses the whole package and writes its index again. Only the last index is kept."""
    for name in request[kind]:
        listed = request[kind] if name == request[kind][-1] else []
        genlisp.generate.msg_list = lambda *_, listed=listed: listed
        yield name


genmsg.load_msg_by_type = genlisp.generate.load_srv_from_file = lambda *_: None

with tempfile.TemporaryDirectory() as folder:
    for name in each_of("msg"):
        genlisp.generate.generate_msg_from_spec(context, registered(name), {}, folder + "/msg_gen/lisp", package)
    for name in each_of("srv"):
        spec = genmsg.SrvSpec(registered(name + "Request"), registered(name + "Response"), "", package + "/" + name)
        pathlib.Path(folder, "srv_gen/lisp").mkdir(parents=True, exist_ok=True)
        genlisp.generate.generate_srv_from_spec(context, spec, {}, folder + "/srv_gen/lisp", package, name)
    files = {str(file.relative_to(folder)): file.read_text() for file in pathlib.Path(folder).glob("*/lisp/*")}
pathlib.Path(sys.argv[2]).write_text(json.dumps(files, sort_keys=True))
