<package>
  <description>A package with no CMakeLists: tsbuild.json says what it builds and tests. It needs no ROS.</description>
  <author>tsbuild</author>
  <license>MIT</license>
  <export>
    <cpp cflags="-I${prefix}/include" lflags="-L${prefix}/lib -Wl,-rpath,${prefix}/lib -ldescribed"/>
  </export>
</package>
