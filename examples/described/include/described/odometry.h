#pragma once

namespace described {

struct Pose {
  double x;
  double y;
  double heading;
};

Pose drive(Pose pose, double metres);
Pose turn(Pose pose, double degrees);

}  // namespace described
