import t from "tap";
import { leavesForReview, mends } from "./old-program.js";

t.test("the accessors of messages, and the names of roscpp and urdf", async (t) => {
  const source = `#include <boost/shared_ptr.hpp>
#include <ros/ros.h>
#include <sensor_msgs/JointState.h>
#include <std_srvs/Empty.h>
#include <urdf_model/link.h>
#include "show.h"

struct Arm : sensor_msgs::JointState {
  void reset(int position) { set_position_size(position); }
};

void messages() {
  Arm arm;
  arm.reset(2);
  sensor_msgs::JointStatePtr state(new sensor_msgs::JointState);
  state->set_effort_size(3);
  state->set_velocity_vec(std::vector<double>(4, 0.5));
  std::vector<double> speeds;
  state->get_velocity_vec(speeds);
  show(arm.get_position_size() << " " << std::min(state->get_effort_size(), 9u) << " " << speeds.at(3)); // prints: 2 3 0.5
  show((state->__getDataType() == "sensor_msgs/JointState") << " " << state->serializationLength()); // prints: 1 88
  show(std_srvs::Empty::Request::__s_getMD5Sum()); // prints: d41d8cd98f00b204e9800998ecf8427e
}

void parts() {
  urdf::Link link;
  link.parent_joint.reset(new urdf::Joint);
  link.parent_joint->name = "elbow";
  boost::shared_ptr<const urdf::Joint> joint = link.parent_joint;
  urdf::GeometrySharedPtr shape(new urdf::Sphere);
  show(joint->name << " " << !boost::dynamic_pointer_cast<urdf::Box>(shape)); // prints: elbow 1
}

bool isGreeted = false;
void greet(const ros::SingleSubscriberPublisher& peer) {
  show(peer.getSubscriberCallerID()); // prints: /old
  isGreeted = true;
}
void ignore(const sensor_msgs::JointState&) {}

int main(int argc, char** argv) {
  messages();
  parts();
  ros::init(argc, argv, "old");
  ros::NodeHandle node;
  ros::Publisher out = node.advertise<sensor_msgs::JointState>("joints", 1, ros::SubscriberStatusCallback(greet));
  ros::Subscriber in = node.subscribe("joints", 1, ignore);
  while (!isGreeted && ros::ok()) ros::spinOnce();
  show(node.getName()); // prints: /old
}
`;
  await mends(t, { source, depends: ["roscpp", "sensor_msgs", "std_srvs"], master: true });
});

t.test("what messages have lost for good is left to a person, and a class of one's own is no message", async (t) => {
  const source = `#include <std_msgs/String.h>
struct Own { int data[2]; };
int size(Own own) { return own.get_data_size(); }
void write(std_msgs::String text, uint8_t* to) { text.serialize(to, 0); } // review: with a stream
void sender(std_msgs::String text) { (*text.__connection_header)["callerid"]; } // review: MessageEvent
ros::Message* any; // review: ShapeShifter
`;
  const files = { "node.cpp": "#include <ros/node.h> // review: NodeHandle\n" };
  await leavesForReview(t, { source, files, depends: ["std_msgs"] });
});
