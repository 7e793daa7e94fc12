// Boost.Signals is gone. Signals2 has the same interface.
#pragma once
#include <boost/signals2.hpp>

namespace boost {
namespace signals = signals2;
using signals2::signal;
}
