#include <median/median.h>
#include <ros/ros.h>
#include <sensor_msgs/LaserScan.h>
#include <std_msgs/Float32.h>

#include <algorithm>

ros::Publisher publisher;

void onScan(const sensor_msgs::LaserScan& scan) {
  std_msgs::Float32 nearest;
  nearest.data = scan.range_max;
  for (unsigned i = 1; i + 1 < scan.get_ranges_size(); ++i) {
    nearest.data = std::min(nearest.data, medianAround(scan.ranges, i));
  }
  publisher.publish(nearest);
}

int main(int argc, char** argv) {
  ros::init(argc, argv, "nearest");
  ros::NodeHandle node;
  publisher = node.advertise<std_msgs::Float32>("nearest", 1, true);
  ros::Subscriber subscriber = node.subscribe("scan", 1, onScan);
  ros::spin();
}
