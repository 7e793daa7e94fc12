#include <ros/ros.h>
#include <std_msgs/String.h>

#include <string>

int main(int argc, char** argv) {
  ros::init(argc, argv, "talker");
  ros::NodeHandle node;
  ros::NodeHandle settings("~");
  const std::string greeting = settings.param<std::string>("greeting", "hello");
  ros::Rate rate(settings.param("rate", 10.0));
  ros::Publisher chatter = node.advertise<std_msgs::String>("chatter", 10);

  for (int count = 0; ros::ok(); ++count) {
    std_msgs::String message;
    message.data = greeting + " " + std::to_string(count);
    chatter.publish(message);
    rate.sleep();
  }
}
