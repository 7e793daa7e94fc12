#include <gtest/gtest.h>

#include "tested/angles.h"

TEST(Normalise, WrapsAFullTurn) { EXPECT_DOUBLE_EQ(tested::normalise(370), 10); }

TEST(Normalise, WrapsANegativeAngle) { EXPECT_DOUBLE_EQ(tested::normalise(-90), 270); }

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
