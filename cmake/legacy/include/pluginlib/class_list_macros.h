// pluginlib's headers now end in .hpp, and a plug-in's name comes from its XML description alone.
#include <pluginlib/class_list_macros.hpp>

#ifndef PLUGINLIB_DECLARE_CLASS
#define PLUGINLIB_DECLARE_CLASS(package, name, type, base) PLUGINLIB_EXPORT_CLASS(type, base)
#endif
#ifndef PLUGINLIB_REGISTER_CLASS
#define PLUGINLIB_REGISTER_CLASS(name, type, base) PLUGINLIB_EXPORT_CLASS(type, base)
#endif
