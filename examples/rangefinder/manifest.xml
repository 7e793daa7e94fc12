<package>
  <description brief="rangefinder">Publishes the distance to the nearest obstacle. It is decayed on purpose, for the tutorial.</description>
  <author>tsbuild</author>
  <license>MIT</license>
  <depend package="roscpp"/>
  <depend package="rospy"/>
  <depend package="rostest"/>
  <depend package="sensor_msgs"/>
  <depend package="std_msgs"/>
</package>
