"""Makes unittest's text runner write JUnit as well. tsbuild tidies the text and does the counting."""

import os
import time
import traceback
import unittest
from xml.etree import ElementTree


def install(results_file, script_name):
    suite = ElementTree.Element("testsuite", name=script_name)

    class Recorder(unittest.TextTestResult):
        # A test may itself run unittest on cases that are meant to fail, so only the outermost run counts.
        runs_under_way = 0
        owns_file = False
        started = None

        def startTestRun(self):
            super(Recorder, self).startTestRun()
            Recorder.runs_under_way += 1

        def stopTestRun(self):
            super(Recorder, self).stopTestRun()
            Recorder.runs_under_way -= 1
            if Recorder.runs_under_way == 0 and (Recorder.owns_file or not os.path.exists(results_file)):
                Recorder.owns_file = True
                ElementTree.ElementTree(suite).write(results_file)

        def startTest(self, test):
            super(Recorder, self).startTest(test)
            self.started = time.time()

        def addSuccess(self, test):
            super(Recorder, self).addSuccess(test)
            self.record(test)

        def addFailure(self, test, err):
            super(Recorder, self).addFailure(test, err)
            self.record(test, "failure", summary(err), self.failures[-1][1])

        def addError(self, test, err):
            super(Recorder, self).addError(test, err)
            self.record(test, "error", summary(err), self.errors[-1][1])

        def addSkip(self, test, reason):
            super(Recorder, self).addSkip(test, reason)
            self.record(test, "skipped", "%s" % (reason,))

        def addExpectedFailure(self, test, err):
            super(Recorder, self).addExpectedFailure(test, err)
            self.record(test)

        def addUnexpectedSuccess(self, test):
            super(Recorder, self).addUnexpectedSuccess(test)
            self.record(test, "failure", "passed, though it is marked as an expected failure")

        def addSubTest(self, test, subtest, err):
            super(Recorder, self).addSubTest(test, subtest, err)
            if err is None:
                return
            if issubclass(err[0], test.failureException):
                self.record(subtest, "failure", summary(err), self.failures[-1][1])
            else:
                self.record(subtest, "error", summary(err), self.errors[-1][1])

        def record(self, test, outcome=None, message="", details=""):
            if Recorder.runs_under_way > 1:
                return
            classname, name = split_id(test.id().replace("__main__", script_name, 1))
            seconds = time.time() - self.started if self.started else 0
            case = ElementTree.SubElement(suite, "testcase", classname=classname, name=name, time="%.3f" % seconds)
            if outcome:
                ElementTree.SubElement(case, outcome, message=as_text(message)).text = as_text(details)

    unittest.TextTestRunner.resultclass = Recorder


def split_id(test_id):
    """An id is "module.Class.method", then perhaps a subtest's parameters; a fixture's is "setUpClass (module.Class)"."""
    dotted, space, rest = test_id.partition(" ")
    classname, _, method = dotted.rpartition(".")
    return (classname, method + space + rest) if classname else (rest.strip("()"), method)


def summary(err):
    return "".join(traceback.format_exception_only(err[0], err[1])).strip()


def as_text(value):
    # Python 2 gives tracebacks as bytes.
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else value
