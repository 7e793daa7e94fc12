#include "described/odometry.h"

#include <math.h>

namespace described {

Pose drive(Pose pose, double metres) {
  pose.x += metres * cos(pose.heading);
  pose.y += metres * sin(pose.heading);
  return pose;
}

Pose turn(Pose pose, double degrees) {
  pose.heading += degrees * M_PI / 180;
  return pose;
}

}  // namespace described
