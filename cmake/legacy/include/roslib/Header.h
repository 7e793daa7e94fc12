// The Header message has moved to std_msgs.
#pragma once
#include <std_msgs/Header.h>

namespace roslib {
using std_msgs::Header;
using std_msgs::HeaderConstPtr;
using std_msgs::HeaderPtr;
}
