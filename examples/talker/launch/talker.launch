<launch>
  <arg name="greeting" default="hello"/>
  <arg name="rate" default="10"/>

  <node pkg="talker" type="talker" name="talker" required="true">
    <param name="greeting" value="$(arg greeting)" type="str"/>
    <param name="rate" value="$(arg rate)" type="double"/>
  </node>
</launch>
