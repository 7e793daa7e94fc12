#include "described/odometry.h"

#include <gtest/gtest.h>

TEST(Odometry, DrivesAlongItsHeading) {
  const described::Pose pose = described::drive(described::turn({0, 0, 0}, 90), 3);
  EXPECT_NEAR(pose.x, 0, 1e-9);
  EXPECT_NEAR(pose.y, 3, 1e-9);
}

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
