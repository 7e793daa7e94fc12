"""Lets a test file open with `import roslib; roslib.load_manifest(...)` on a Python that has no roslib."""


def load_manifest(package_name, bootstrap_version=None):
    """Has nothing left to do, since tsbuild has put the package and its dependencies on PYTHONPATH."""
