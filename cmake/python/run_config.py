"""run_config.py SCRIPT [ARG...]: runs a dynamic_reconfigure script with the PYTHONPATH that tsbuild has set."""
import os
import runpy
import sys

sys.argv = sys.argv[1:]
sys.path[0] = os.path.dirname(sys.argv[0])
sys.dont_write_bytecode = True
try:
    import roslib

    # It would crawl for that path again, and fail on packages that tsbuild replaces.
    roslib.load_manifest = lambda *arguments, **options: None
except ImportError:
    pass
runpy.run_path(sys.argv[0], run_name="__main__")
