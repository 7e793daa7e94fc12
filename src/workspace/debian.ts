/** The Debian packages to install for a ROS package. */
export function debianPackagesFor(name: string): string | undefined {
  return { roscpp: "libroscpp-dev", rospy: "python3-rospy" }[name];
}
