#pragma once

namespace odometry {

/// How far a wheel has rolled after this many encoder ticks.
double metres(int ticks);

}  // namespace odometry
