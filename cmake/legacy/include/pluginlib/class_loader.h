// pluginlib's headers now end in .hpp.
#include <pluginlib/class_loader.hpp>
