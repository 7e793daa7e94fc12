"""Runs a Python test file so that it leaves JUnit results.

    python run_unittest.py FILE [ARGUMENT...] --gtest_output=xml:RESULTS

FILE runs as a script. If it writes RESULTS itself, they are left alone. Otherwise what it runs through unittest or
rosunit is recorded, and if it only defines tests, they are run for it. Works on Python 2.7 and 3.
"""

import os
import sys
import traceback
import types
import unittest

import junit_recorder
import ros_modules

OUTPUT_FLAG = "--gtest_output=xml:"
HERE = os.path.dirname(os.path.realpath(__file__))


def hide_our_arguments_from_unittest():
    """unittest.main() would refuse the output flag, and take the remappings that a node gets for names of tests."""
    parse = unittest.TestProgram.parseArgs

    def parse_the_rest(program, argv):
        return parse(program, [word for word in argv if not word.startswith(OUTPUT_FLAG) and ":=" not in word])

    unittest.TestProgram.parseArgs = parse_the_rest


def print_own_frames(kind, error, trace):
    """Shows where the test died, or hung, without the dozen frames of ours and unittest's that led there."""
    machinery = (HERE + os.sep, os.path.dirname(os.path.realpath(unittest.__file__)) + os.sep)
    frames = [frame for frame in traceback.extract_tb(trace) if not os.path.realpath(frame[0]).startswith(machinery)]
    lines = traceback.format_list(frames) + traceback.format_exception_only(kind, error)
    sys.stderr.write("Traceback (most recent call last):\n" + "".join(lines))


def run_as_script(path):
    # runpy would put our own __main__ back afterwards, and unittest looks there for the file's module fixtures.
    module = types.ModuleType("__main__")
    module.__file__ = path
    sys.modules["run_unittest"] = sys.modules["__main__"]
    sys.modules["__main__"] = module
    with open(path, "rb") as script:
        source = script.read()
    ros_modules.adapt(source)
    exec(compile(source, path, "exec"), module.__dict__)
    return module


def main():
    del sys.argv[0]
    path = os.path.abspath(sys.argv[0])
    results_file = [word[len(OUTPUT_FLAG):] for word in sys.argv if word.startswith(OUTPUT_FLAG)][-1]

    sys.path[:] = [os.path.dirname(os.path.realpath(path))] + [folder for folder in sys.path if folder != HERE]
    # Last, so that ROS's own modules win wherever they are installed.
    sys.path.append(os.path.join(HERE, "shims"))
    junit_recorder.install(results_file, os.path.splitext(os.path.basename(path))[0])
    hide_our_arguments_from_unittest()
    sys.excepthook = print_own_frames

    module = run_as_script(path)
    if not os.path.exists(results_file):
        suite = unittest.defaultTestLoader.loadTestsFromModule(module)
        if suite.countTestCases() > 0:
            sys.exit(not unittest.TextTestRunner(verbosity=2).run(suite).wasSuccessful())


if __name__ == "__main__":
    main()
