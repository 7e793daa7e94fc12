<package>
  <description brief="talker">A roscpp node that counts aloud, with a rostest and a launch file check.</description>
  <author>tsbuild</author>
  <license>MIT</license>
  <depend package="roscpp"/>
  <depend package="rospy"/>
  <depend package="rostest"/>
  <depend package="std_msgs"/>
</package>
