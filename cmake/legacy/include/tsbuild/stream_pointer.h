// Before C++11 a stream converted to a pointer, null after a failure, which could be compared and printed.
#pragma once
#if __cplusplus >= 201103L
#include <ostream>

namespace std {
inline bool operator==(const ios& stream, nullptr_t) { return stream.fail(); }
inline bool operator!=(const ios& stream, nullptr_t) { return !stream.fail(); }
inline bool operator==(nullptr_t, const ios& stream) { return stream.fail(); }
inline bool operator!=(nullptr_t, const ios& stream) { return !stream.fail(); }
inline ostream& operator<<(ostream& out, const ios& stream) {
  return out << static_cast<const void*>(stream.fail() ? nullptr : &stream);
}
}
#endif
