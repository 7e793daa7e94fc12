#include <odometry/odometry.h>

#include <cstdio>

int main() {
  std::printf("1000 ticks are %g m\n", odometry::metres(1000));
}
