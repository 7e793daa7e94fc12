#include "tested/angles.h"

#include <cmath>

double tested::normalise(double degrees) { return std::fmod(std::fmod(degrees, 360) + 360, 360); }
