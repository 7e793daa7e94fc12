<package>
  <description brief="odometry_node">Publishes the distance driven. It needs roscpp.</description>
  <author>The tsbuild contributors</author>
  <license>MIT</license>
  <depend package="odometry"/>
  <depend package="roscpp"/>
  <depend package="std_msgs"/>
</package>
