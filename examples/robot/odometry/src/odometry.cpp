#include <odometry/odometry.h>

double odometry::metres(int ticks) {
  const double ticks_per_metre = 400;
  return ticks / ticks_per_metre;
}
