// Echoes ~in on ~out, serves ~flip, relays ~relay to /ts/flip, and reports a cached parameter through ~cached.
#include <ros/ros.h>
#include <std_msgs/String.h>
#include <std_srvs/SetBool.h>
#include <std_srvs/Trigger.h>

ros::Publisher out;

void echo(const std_msgs::String& message) { out.publish(message); }

bool flip(std_srvs::SetBool::Request& request, std_srvs::SetBool::Response& response) {
  response.success = !request.data;
  response.message = "cpp";
  return true;
}

bool relay(std_srvs::SetBool::Request& request, std_srvs::SetBool::Response& response) {
  return ros::service::call("/ts/flip", request, response);
}

bool cached(std_srvs::Trigger::Request&, std_srvs::Trigger::Response& response) {
  response.success = ros::param::getCached("/watched", response.message);
  return true;
}

int main(int argc, char** argv) {
  ros::init(argc, argv, "cpp");
  ros::NodeHandle node("~");
  out = node.advertise<std_msgs::String>("out", 10, true);
  ros::Subscriber in = node.subscribe("in", 10, echo);
  ros::ServiceServer servers[] = {node.advertiseService("flip", flip), node.advertiseService("relay", relay),
                                  node.advertiseService("cached", cached)};
  ros::spin();
  out = ros::Publisher();
}
