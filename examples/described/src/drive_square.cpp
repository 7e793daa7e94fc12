#include <math.h>
#include <stdio.h>

#include "described/odometry.h"

int main() {
  described::Pose pose = {0, 0, 0};
  for (int side = 0; side < 4; side++) {
    pose = described::turn(described::drive(pose, 2), 90);
    printf("%s is at %ld, %ld\n", ROBOT_NAME, lround(pose.x), lround(pose.y));
  }
}
