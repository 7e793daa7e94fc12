#include <ros/ros.h>

#include <odometry/odometry.h>
#include <std_msgs/Float64.h>

int main(int argc, char** argv) {
  ros::init(argc, argv, "odometry_node");
  if (!ros::master::check()) {
    std::printf("%s found no master\n", ros::this_node::getName().c_str());
    return 0;
  }

  ros::NodeHandle node;
  ros::Publisher publisher = node.advertise<std_msgs::Float64>("distance", 1);
  ros::Rate rate(10);
  for (int ticks = 0; ros::ok(); ticks += 20, rate.sleep()) {
    std_msgs::Float64 distance;
    distance.data = odometry::metres(ticks);
    publisher.publish(distance);
  }
}
