<package>
  <description brief="hello">The smallest rosbuild package. It needs no ROS.</description>
  <author>The tsbuild contributors</author>
  <license>MIT</license>
</package>
