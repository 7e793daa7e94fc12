<package>
  <description>Messages and a service, and a Python script that uses them. Builds and runs with no ROS installed.</description>
  <author>tsbuild</author>
  <license>MIT</license>
  <depend package="std_msgs"/>
</package>
