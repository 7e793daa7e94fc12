"""Talks to echo_node.cpp, and prints its answers."""
import rospy
from arm.msg import Reading
from arm.srv import Scale

rospy.init_node("ask", anonymous=True)
sent = Reading(label="é%s" % rospy.get_name(), values=[1.5, 4.0])
ping = rospy.Publisher("ping", Reading, queue_size=1, latch=True)
ping.publish(sent)
while True:
    # The answer to an earlier node may still be latched.
    pong = rospy.wait_for_message("pong", Reading, timeout=60)
    if pong.label == sent.label:
        break
rospy.wait_for_service("scale", timeout=60)
print(pong.values, rospy.ServiceProxy("scale", Scale)(sent, 3).scaled, rospy.get_param("/echo/gain"))
