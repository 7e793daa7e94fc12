<package>
  <description brief="drive">Links the odometry library through its manifest's exports.</description>
  <author>The tsbuild contributors</author>
  <license>MIT</license>
  <depend package="odometry"/>
</package>
