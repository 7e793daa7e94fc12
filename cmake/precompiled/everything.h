// What tsbuild precompiles in place of <ros/ros.h>, once for all packages.
//
// A few inline functions of roscpp log under the name of the package that is being compiled. Here that name is a call
// which GCC evaluates only in each source, where -fmacro-prefix-map turns the file name below into the package's.
#pragma push_macro("ROS_PACKAGE_NAME")
#undef ROS_PACKAGE_NAME
#define ROS_PACKAGE_NAME "" + ::std::string(::tsbuild_package_name<void>())
template <class> static const char* tsbuild_package_name();

#include <ros/ros.h>

#pragma pop_macro("ROS_PACKAGE_NAME")
#line 1 "tsbuild-package-name"
template <class> static const char* tsbuild_package_name() { return __builtin_FILE(); }
