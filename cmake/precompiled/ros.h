// GCC reads this when there is no ros.h.gch beside it, or when that does not fit the source.
#pragma GCC system_header
#include_next <ros/ros.h>
