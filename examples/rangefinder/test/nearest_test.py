#!/usr/bin/env python
import unittest

import rospy
import rostest
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Float32


class NearestTest(unittest.TestCase):
    def test_ignores_a_speck_of_dust(self):
        ranges = [2.0 for _ in xrange(9)]
        ranges[len(ranges) / 2] = 0.1
        scans = rospy.Publisher("scan", LaserScan, latch=True, queue_size=1)
        scans.publish(LaserScan(range_max=10.0, ranges=ranges))

        nearest = rospy.wait_for_message("nearest", Float32, timeout=30).data
        print "the nearest obstacle is at", nearest
        self.assertEqual(nearest, 2.0)


if __name__ == "__main__":
    rospy.init_node("nearest_test")
    rostest.rosrun("rangefinder", "nearest_test", NearestTest)
