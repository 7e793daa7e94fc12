"""What a test file needs of rostest, for a Python that has none."""

import sys

from rosunit import unitrun


def rosrun(package, test_name, test, sysargs=None):
    try:
        unitrun(package, test_name, test, sysargs)
    finally:
        # A node's threads would keep the process alive.
        if "rospy" in sys.modules:
            sys.modules["rospy"].signal_shutdown("the test is over")


run = rosrun
