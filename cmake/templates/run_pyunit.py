"""Runs the unittest cases of one file and writes JUnit XML.

Usage: run_pyunit.py FILE RESULTS [TIMEOUT]
"""

import importlib.machinery
import os
import re
import signal
import sys
import types
import unittest
from xml.etree import ElementTree


def load(path):
    name = os.path.splitext(os.path.basename(path))[0]
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__ = path
    sys.path[0] = os.path.dirname(path)
    importlib.machinery.SourceFileLoader(name, path).exec_module(module)
    return unittest.defaultTestLoader.loadTestsFromModule(module)


def write_results(file, name, test_ids, result):
    counts = {"tests": result.testsRun, "failures": len(result.failures), "errors": len(result.errors)}
    suite = ElementTree.Element("testsuite", {key: str(count) for key, count in counts.items()}, name=name)
    cases = {test_id: ElementTree.SubElement(suite, "testcase", name=test_id) for test_id in test_ids}
    for tag, outcomes in ("failure", result.failures), ("error", result.errors), ("skipped", result.skipped):
        for test, text in outcomes:
            if test.id() not in cases:
                cases[test.id()] = ElementTree.SubElement(suite, "testcase", name=test.id())
            ElementTree.SubElement(cases[test.id()], tag).text = re.sub(r"[\x00-\x08\x0b-\x1f]", "?", text)
    os.makedirs(os.path.dirname(file), exist_ok=True)
    ElementTree.ElementTree(suite).write(file, encoding="utf-8")


def main(path, results, timeout="60"):
    signal.setitimer(signal.ITIMER_REAL, float(timeout))
    sys.argv = [path]
    suite = load(path)
    test_ids = [test.id() for cases in suite for test in cases]
    if not test_ids:
        sys.exit(path + " has no unittest cases")
    result = unittest.TextTestRunner(verbosity=2).run(suite)
    write_results(results, os.path.basename(path), test_ids, result)
    sys.exit(not result.wasSuccessful())


if __name__ == "__main__":
    main(*sys.argv[1:])
