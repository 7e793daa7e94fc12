"""What a test file needs of rosunit, for a Python that has none. run_unittest.py records the results."""

import sys
import unittest


def unitrun(package, test_name, test, sysargs=None, coverage_packages=None):
    loader = unittest.defaultTestLoader
    suite = loader.loadTestsFromName(test) if isinstance(test, str) else loader.loadTestsFromTestCase(test)
    if not unittest.TextTestRunner(verbosity=2).run(suite).wasSuccessful():
        sys.exit(1)
