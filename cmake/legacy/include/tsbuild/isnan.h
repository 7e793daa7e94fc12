// Before C++11, <cmath> left these global.
#pragma once
#include <cmath>

using std::isinf;
using std::isnan;
