"""As peer.cpp, with a persistent connection for the relay."""
import rospy
from std_msgs.msg import String
from std_srvs.srv import SetBool, Trigger

rospy.init_node("py")
out = rospy.Publisher("~out", String, queue_size=10, latch=True)
rospy.Subscriber("~in", String, out.publish)
rospy.Service("~flip", SetBool, lambda request: (not request.data, "py"))
rospy.Service("~relay", SetBool, rospy.ServiceProxy("/ts/flip", SetBool, persistent=True))
rospy.Service("~cached", Trigger, lambda _: (True, rospy.get_param_cached("/watched")))
rospy.spin()
