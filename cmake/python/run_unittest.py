"""Runs a Python test file so that it leaves JUnit results.

    python run_unittest.py FILE [ARGUMENT...] --gtest_output=xml:RESULTS

FILE runs as a script. If it writes RESULTS itself, as it does through rosunit, they are left alone. Otherwise what it
runs through unittest is recorded, and if it only defines tests, they are run for it. Works on Python 2.7 and 3.
"""

import os
import sys
import types
import unittest

import junit_recorder

OUTPUT_FLAG = "--gtest_output=xml:"


def hide_our_arguments_from_unittest():
    """unittest.main() would refuse the output flag, and take the remappings that a node gets for names of tests."""
    parse = unittest.TestProgram.parseArgs

    def parse_the_rest(program, argv):
        return parse(program, [word for word in argv if not word.startswith(OUTPUT_FLAG) and ":=" not in word])

    unittest.TestProgram.parseArgs = parse_the_rest


def run_as_script(path):
    # runpy would put our own __main__ back afterwards, and unittest looks there for the file's module fixtures.
    module = types.ModuleType("__main__")
    module.__file__ = path
    sys.modules["run_unittest"] = sys.modules["__main__"]
    sys.modules["__main__"] = module
    with open(path, "rb") as source:
        code = compile(source.read(), path, "exec")
    exec(code, module.__dict__)
    return module


def main():
    del sys.argv[0]
    path = os.path.abspath(sys.argv[0])
    results_file = [word[len(OUTPUT_FLAG):] for word in sys.argv if word.startswith(OUTPUT_FLAG)][-1]

    here = os.path.dirname(os.path.realpath(__file__))
    sys.path[:] = [os.path.dirname(os.path.realpath(path))] + [folder for folder in sys.path if folder != here]
    # Last, so that ROS's own modules win wherever they are installed.
    sys.path.append(os.path.join(here, "stand-ins"))
    junit_recorder.install(results_file, os.path.splitext(os.path.basename(path))[0])
    hide_our_arguments_from_unittest()

    module = run_as_script(path)
    if not os.path.exists(results_file):
        suite = unittest.defaultTestLoader.loadTestsFromModule(module)
        if suite.countTestCases() > 0:
            sys.exit(not unittest.TextTestRunner(verbosity=2).run(suite).wasSuccessful())


if __name__ == "__main__":
    main()
