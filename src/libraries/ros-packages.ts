// The ROS packages that Debian has, and what it calls them.

/** Debian splits each of these into its definitions, its C++ headers and its Python modules. */
const MESSAGE_PACKAGES = words(`
  actionlib_msgs diagnostic_msgs geometry_msgs map_msgs move_base_msgs nav_msgs pcl_msgs sensor_msgs shape_msgs
  std_msgs std_srvs stereo_msgs tf2_msgs trajectory_msgs visualization_msgs
`);

/** Those that Debian calls lib<name>-dev. */
const LIBRARIES = words(`
  actionlib angles bond bondcpp camera_calibration_parsers camera_info_manager class_loader collada_urdf cv_bridge
  diagnostic_aggregator diagnostic_updater geometric_shapes image_geometry image_transport interactive_markers
  kdl_parser laser_geometry message_filters nodelet nodelet_topic_tools pcl_ros polled_camera random_numbers
  resource_retriever robot_state_publisher rosbag rosbag_storage rosconsole rosconsole_bridge roscpp roslz4 rviz
  self_test tf tf_conversions tf2 tf2_bullet tf2_eigen tf2_geometry_msgs tf2_kdl tf2_ros tf2_sensor_msgs topic_tools
  urdf urdf_parser_plugin xmlrpcpp
`);

/** Those that Debian calls python3-<name>. Some are libraries as well. */
const PYTHON_MODULES = words(`
  actionlib actionlib_tools angles bond bondpy cv_bridge rosbag rosgraph rosmsg rosnode rosparam rospy rosservice
  rostopic roswtf smclib tf tf_conversions tf2_ros
`);

/** Those that Debian calls ros-<name>. */
const PROGRAMS = words(`
  camera_calibration image_proc image_publisher image_rotate image_view opencv_apps robot_state_publisher
  stereo_image_proc
`);

const IRREGULAR = new Map([
  ["cmake_modules", ["ros-cmake-modules"]],
  ["cpp_common", ["libroscpp-core-dev"]],
  ["dynamic_reconfigure", ["libdynamic-reconfigure-config-init-mutex-dev", "python3-dynamic-reconfigure"]],
  ["joint_state_publisher", ["joint-state-publisher"]],
  ["message_generation", ["ros-message-generation"]],
  ["message_runtime", ["ros-message-runtime"]],
  ["pluginlib", ["pluginlib-dev"]],
  ["roscpp_serialization", ["libroscpp-core-dev"]],
  ["roscpp_traits", ["libroscpp-core-dev"]],
  ["rosgraph_msgs", ["ros-rosgraph-msgs", "libros-rosgraph-msgs-dev", "python3-rosgraph-msgs"]],
  ["roslisp", ["roslisp"]],
  ["rosout", ["rosout"]],
  ["rostime", ["libroscpp-core-dev"]],
]);

export const PACKAGED_BY_DEBIAN: readonly string[] = [
  MESSAGE_PACKAGES,
  LIBRARIES,
  PYTHON_MODULES,
  PROGRAMS,
  IRREGULAR,
].flatMap((table) => [...table.keys()]);

/** The Debian packages that hold a ROS package. None, if Debian does not have it. */
export function debianPackagesFor(name: string): readonly string[] {
  const dashed = name.replaceAll("_", "-");
  const isMessages = MESSAGE_PACKAGES.has(name);
  const parts = [
    ...(isMessages || PROGRAMS.has(name) ? [`ros-${dashed}`] : []),
    ...(isMessages || LIBRARIES.has(name) ? [`lib${dashed}-dev`] : []),
    ...(isMessages || PYTHON_MODULES.has(name) ? [`python3-${dashed}`] : []),
  ];
  return parts.length > 0 ? parts : (IRREGULAR.get(name) ?? []);
}

function words(text: string): Set<string> {
  return new Set(text.trim().split(/\s+/));
}
