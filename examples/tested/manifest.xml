<package>
  <description brief="tested">Angle arithmetic in C++ and Python, each with its tests. Needs no ROS.</description>
  <author>tsbuild</author>
  <license>MIT</license>
  <export>
    <cpp cflags="-I${prefix}/include" lflags="-L${prefix}/lib -Wl,-rpath,${prefix}/lib -ltested"/>
  </export>
</package>
