#!/usr/bin/env python3
import queue
import unittest

import rospy
import rostest
from std_msgs.msg import String


class TalkerTest(unittest.TestCase):
    def test_greets_and_counts(self):
        heard = queue.Queue()
        rospy.Subscriber("chatter", String, lambda message: heard.put(message.data))
        greetings, counts = zip(*(heard.get(timeout=30).rsplit(" ", 1) for _ in range(3)))

        self.assertEqual(set(greetings), {rospy.get_param("~expected")})
        first = int(counts[0])
        self.assertEqual([int(count) for count in counts], [first, first + 1, first + 2])


if __name__ == "__main__":
    rospy.init_node("talker_test")
    rostest.rosrun("talker", "talker_test", TalkerTest)
