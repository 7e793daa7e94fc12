#include <cstdio>

int main() {
  std::printf("Hello from the package %s\n", ROS_PACKAGE_NAME);
}
