"""run_config.py SCRIPT [ARG...]: runs a dynamic_reconfigure script with the PYTHONPATH that tsbuild has set."""
import os
import runpy
import sys
import types

sys.argv = sys.argv[1:]
sys.path[0] = os.path.dirname(sys.argv[0])
sys.dont_write_bytecode = True
try:
    import roslib

    # It would crawl for that path again, and fail on packages that tsbuild replaces.
    roslib.load_manifest = lambda *arguments, **options: None

    from dynamic_reconfigure import parameter_generator

    # Debian 11's still calls these functions of Python 2.
    if hasattr(parameter_generator, "string") and not hasattr(parameter_generator.string, "upper"):
        old = dict(upper=str.upper, lower=str.lower, join=lambda words, separator=" ": separator.join(words))
        parameter_generator.string = types.SimpleNamespace(**dict(vars(parameter_generator.string), **old))
except ImportError:
    pass
runpy.run_path(sys.argv[0], run_name="__main__")
