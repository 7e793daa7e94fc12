// Before C++11, make_pair<A, B>(a, b) took variables. This overload is a candidate only when both types are named.
#pragma once
#if __cplusplus >= 201103L
#include <type_traits>
#include <utility>

namespace std {
template <class A, class B>
pair<A, B> make_pair(const typename enable_if<true, A>::type& a, const typename enable_if<true, B>::type& b) {
  return pair<A, B>(a, b);
}
}
#endif
