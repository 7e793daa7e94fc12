<package>
  <description brief="odometry">Turns wheel ticks into metres.</description>
  <author>The tsbuild contributors</author>
  <license>MIT</license>
  <export>
    <cpp cflags="-I${prefix}/include" lflags="-L${prefix}/lib -Wl,-rpath,${prefix}/lib -lodometry"/>
  </export>
</package>
