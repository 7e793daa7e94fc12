// pluginlib's headers now end in .hpp, and a plug-in's name comes from its XML description alone.
#include <pluginlib/class_list_macros.hpp>

#if defined(CLASS_LOADER_REGISTER_CLASS) && !__has_include(<rcpputils/shared_library.hpp>)
// ROS 1's pluginlib finds a class by the type in its description. That is a full name, and the macro's may be shorter.
#ifndef TSBUILD_EXPORT_CLASS
#include <boost/core/demangle.hpp>

namespace tsbuild {
template <class Type, class Base>
bool register_full_name(const char* spelled, const char* base) {
  const std::string full = boost::core::demangle(typeid(Type).name());
  if (full != spelled) class_loader::impl::registerPlugin<Type, Base>(full, base);
  return true;
}
}

#define TSBUILD_EXPORT_CLASS(type, base) \
  PLUGINLIB_EXPORT_CLASS(type, base) TSBUILD_REGISTER(type, base, __COUNTER__)
#define TSBUILD_REGISTER(type, base, number) TSBUILD_REGISTER_AS(type, base, number)
#define TSBUILD_REGISTER_AS(type, base, number) \
  static const bool tsbuild_registered_##number = ::tsbuild::register_full_name<type, base>(#type, #base);
#endif
#else
#define TSBUILD_EXPORT_CLASS(type, base) PLUGINLIB_EXPORT_CLASS(type, base)
#endif

#ifndef PLUGINLIB_DECLARE_CLASS
#define PLUGINLIB_DECLARE_CLASS(package, name, type, base) TSBUILD_EXPORT_CLASS(type, base)
#endif
#ifndef PLUGINLIB_REGISTER_CLASS
#define PLUGINLIB_REGISTER_CLASS(name, type, base) TSBUILD_EXPORT_CLASS(type, base)
#endif
