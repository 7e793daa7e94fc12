// Boost.Signals is gone.
#include <boost/signals.hpp>
