"""Adapts ROS's own Python modules, where a test uses them and they are installed, to a run under tsbuild."""

import threading
import unittest


def adapt(source):
    # They are slow to import, so a file that does not name them is spared.
    if b"load_manifest" in source:
        forgive_unknown_packages()
    if b"rosunit" in source or b"rostest" in source:
        record_rosunit_runs()
    if b"rospy" in source or b"rostest" in source:
        mend_old_rospy()


def forgive_unknown_packages():
    """tsbuild has already set PYTHONPATH, and it knows aliases and reads manifests that rospkg does not."""
    try:
        import roslib
        import rospkg
    except ImportError:
        return
    load = roslib.load_manifest

    def load_manifest(*args, **kwargs):
        try:
            load(*args, **kwargs)
        except (rospkg.ResourceNotFound, rospkg.InvalidManifest):
            pass

    roslib.load_manifest = load_manifest


def record_rosunit_runs():
    """rosunit's runner holds all output in memory, loses it in a crash, and counts a skipped case as passed."""
    try:
        import rosunit.pyunit
    except ImportError:
        return

    def create_runner(*args, **kwargs):
        return unittest.TextTestRunner(verbosity=2)

    rosunit.create_xml_runner = rosunit.pyunit.create_xml_runner = create_runner
    # The text runner prints a summary of its own.
    rosunit.print_unittest_summary = rosunit.pyunit.print_unittest_summary = lambda result: None


def mend_old_rospy():
    """Debian 11's rospy calls Thread.isAlive, which its Python lacks, and so fails every test as that shuts down."""
    if hasattr(threading.Thread, "isAlive"):
        return
    try:
        import rospy.core
    except ImportError:
        return
    if "isAlive" in rospy.core.signal_shutdown.__code__.co_names:
        threading.Thread.isAlive = threading.Thread.is_alive
