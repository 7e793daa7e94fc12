#pragma once

namespace tested {

// The same direction, from 0 up to but not including 360.
double normalise(double degrees);

}  // namespace tested
