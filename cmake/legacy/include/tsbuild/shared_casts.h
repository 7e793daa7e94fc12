// The first names of Boost's pointer casts.
#pragma once
#include <boost/shared_ptr.hpp>

namespace boost {
template <class T, class U> shared_ptr<T> shared_dynamic_cast(const shared_ptr<U>& p) { return dynamic_pointer_cast<T>(p); }
template <class T, class U> shared_ptr<T> shared_static_cast(const shared_ptr<U>& p) { return static_pointer_cast<T>(p); }
}
