"""watch_files.py REPORT SCRIPT [ARG...]: runs a generator script, and reports which files it read and wrote.

Without this, tsbuild could neither know when to run the script again nor what to clean.
"""
import json
import os
import runpy
import sys

read, written = set(), set()


def watch(event, arguments):
    if event != "open" or not isinstance(arguments[0], str):
        return
    path, flags = os.path.abspath(arguments[0]), arguments[2]
    if not flags & (os.O_WRONLY | os.O_RDWR):
        read.add(path)
    elif flags & os.O_TRUNC or not os.path.exists(path):
        written.add(path)


def trust_python_path():
    """tsbuild has set PYTHONPATH. roslib would crawl for it again, and fail on packages that tsbuild stands in for."""
    try:
        import roslib
    except ImportError:
        return
    roslib.load_manifest = lambda *arguments, **options: None


report, sys.argv = sys.argv[1], sys.argv[2:]
sys.path[0] = os.path.dirname(sys.argv[0])
sys.dont_write_bytecode = True
trust_python_path()
sys.addaudithook(watch)
try:
    runpy.run_path(sys.argv[0], run_name="__main__")
finally:
    read.update(getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
    files = {"read": sorted(filter(os.path.isfile, read - written)), "written": sorted(filter(os.path.isfile, written))}
    with open(report, "w") as out:
        json.dump(files, out)
