// pluginlib has renamed this header.
#include <pluginlib/exceptions.hpp>
