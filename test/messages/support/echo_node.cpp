// Answers each Reading on "ping" with one of twice the value on "pong", and serves "scale".
#include <ros/ros.h>

#include <actionlib/server/simple_action_server.h>
#include <dynamic_reconfigure/server.h>

#include <arm/GainConfig.h>
#include <arm/ReachAction.h>
#include <arm/Reading.h>
#include <arm/Scale.h>

ros::Publisher pong;

void onPing(const arm::Reading::ConstPtr& ping)
{
  arm::Reading reply = *ping;
  reply.values[0] *= 2;
  pong.publish(reply);
}

bool scale(arm::Scale::Request& request, arm::Scale::Response& response)
{
  response.scaled = request.reading.values[0] * request.factor;
  return true;
}

int main(int argc, char** argv)
{
  ros::init(argc, argv, "echo");
  ros::NodeHandle node;
  actionlib::SimpleActionServer<arm::ReachAction> reach(node, "reach", false);
  reach.start();
  dynamic_reconfigure::Server<arm::GainConfig> gains;
  pong = node.advertise<arm::Reading>("pong", 1, true);
  ros::Subscriber ping = node.subscribe("ping", 1, onPing);
  ros::ServiceServer service = node.advertiseService("scale", scale);
  ros::spin();
  pong.shutdown();
}
