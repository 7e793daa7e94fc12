<package>
  <description brief="typescript_node">A stand-in for a heater, and its rostest, both in TypeScript.</description>
  <author>tsbuild</author>
  <license>MIT</license>
  <depend package="rostest"/>
  <depend package="rosts"/>
</package>
