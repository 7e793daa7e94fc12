"""Runs the tests that nose would find in a file or folder, without nose, so that they leave JUnit results.

    python run_nose.py PATH --gtest_output=xml:RESULTS
"""

import importlib
import inspect
import os
import re
import sys
import unittest

import junit_recorder
import ros_modules

HERE = os.path.dirname(os.path.realpath(__file__))
TEST_NAME = re.compile(r"(?:^|[_.-])[Tt]est")


def is_package(folder):
    return os.path.isfile(os.path.join(folder, "__init__.py"))


def test_files(path):
    """An executable file is passed over unless it is named. It is usually a node, for a rostest to start."""
    if not os.path.isdir(path):
        return [path]
    found = [os.path.join(path, "__init__.py")] if is_package(path) else []
    for name in sorted(os.listdir(path)):
        entry = os.path.join(path, name)
        if name.startswith((".", "_")):
            continue
        if os.path.isdir(entry):
            if is_package(entry) or TEST_NAME.search(name) or name in ("lib", "src"):
                found += test_files(entry)
        elif name.endswith(".py") and TEST_NAME.search(name) and not os.access(entry, os.X_OK):
            found.append(entry)
    return found


def load(path):
    is_init = os.path.basename(path) == "__init__.py"
    folder, name = os.path.split(os.path.dirname(path) if is_init else os.path.splitext(path)[0])
    while is_package(folder):
        folder, parent = os.path.split(folder)
        name = parent + "." + name
    with open(path, "rb") as source:
        ros_modules.adapt(source.read())
    # Two folders may each have a module of one name, and Python has a package called "test".
    top = name.split(".")[0]
    if not (getattr(sys.modules.get(top), "__file__", None) or "").startswith(os.path.join(folder, top)):
        for known in [each for each in sys.modules if each.split(".")[0] == top]:
            del sys.modules[known]
    sys.path.insert(0, folder)
    return importlib.import_module(name)


def fixture(owner, *names):
    """Such a function may take what it prepares as its argument."""
    for name in names:
        found = getattr(owner, name, None)
        if callable(found):
            return lambda: found(owner) if inspect.signature(found).parameters else found()
    return lambda: None


def is_test(name, value):
    return getattr(value, "__test__", not name.startswith("_") and TEST_NAME.search(name) is not None)


class Case(unittest.FunctionTestCase):
    def __init__(self, name, function, around):
        set_up, tear_down = fixture(around, "setup", "setUp"), fixture(around, "teardown", "tearDown")
        super().__init__(function, set_up, tear_down)
        self.name = name

    def id(self):
        return self.name

    def __str__(self):
        return self.name

    def runTest(self):
        # A generator yields the checks to make, each with its arguments.
        checks = self._testFunc()
        for check in checks if inspect.isgenerator(checks) else []:
            function, *arguments = check if isinstance(check, tuple) else (check,)
            with self.subTest(arguments=arguments):
                function(*arguments)


class Group(unittest.TestSuite):
    """The tests of a module or a class, between its fixtures."""

    def __init__(self, name, tests, set_up, tear_down):
        super().__init__(tests)
        self.name, self.set_up, self.tear_down = name, set_up, tear_down

    def run(self, result, debug=False):
        if self.countTestCases() > 0 and self.attempt(self.set_up, result):
            super().run(result)
            self.attempt(self.tear_down, result)
        return result

    def attempt(self, step, result):
        try:
            step()
            return True
        except (Exception, SystemExit) as error:
            failing(self.name + ".fixture", error).run(result)
            return False


def failing(name, error):
    def fail():
        raise error

    return Case(name, fail, None)


def class_tests(name, kind):
    def case(method):
        instance = kind()
        return Case(name + "." + method, getattr(instance, method), instance)

    methods = [each for each, value in inspect.getmembers(kind, inspect.isroutine) if is_test(each, value)]
    if issubclass(kind, unittest.TestCase):
        methods = set(methods) | set(unittest.defaultTestLoader.getTestCaseNames(kind))
        wanted = [each for each in sorted(methods) if getattr(getattr(kind, each), "__test__", True)]
        return unittest.TestSuite(map(kind, wanted or ["runTest"] * hasattr(kind, "runTest")))
    set_up = fixture(kind, "setup_class", "setupClass", "setUpClass", "setupAll")
    tear_down = fixture(kind, "teardown_class", "teardownClass", "tearDownClass", "teardownAll")
    return Group(name, map(case, methods), set_up, tear_down)


def module_tests(module):
    tests = []
    for short, value in list(vars(module).items()):
        name = module.__name__ + "." + short
        if getattr(value, "__module__", None) != module.__name__:
            continue
        if inspect.isclass(value):
            if is_test(short, value) or issubclass(value, unittest.TestCase) and getattr(value, "__test__", short[0] != "_"):
                tests.append(class_tests(name, value))
        elif inspect.isfunction(value) and is_test(short, value):
            tests.append(Case(name, value, value))
    set_up = fixture(module, "setup_module", "setupModule", "setUpModule", "setup", "setUp")
    tear_down = fixture(module, "teardown_module", "teardownModule", "tearDownModule", "teardown", "tearDown")
    # unittest would call these a second time.
    for name in ("setUpModule", "tearDownModule"):
        vars(module).pop(name, None)
    return Group(module.__name__, tests if getattr(module, "__test__", True) else [], set_up, tear_down)


def file_tests(path):
    try:
        return module_tests(load(path))
    except (Exception, SystemExit) as error:
        return failing(os.path.splitext(os.path.basename(path))[0] + ".import", error)


def main():
    path, output_flag = sys.argv[1:]
    del sys.argv[1:]
    sys.path[:] = [folder for folder in sys.path if folder != HERE] + [os.path.join(HERE, "shims")]
    junit_recorder.install(output_flag.split(":", 1)[1], os.path.basename(path))
    suite = unittest.TestSuite([file_tests(each) for each in test_files(os.path.abspath(path))])
    sys.exit(not unittest.TextTestRunner(verbosity=2).run(suite).wasSuccessful())


if __name__ == "__main__":
    main()
