// class_loader's headers now end in .hpp.
#include <class_loader/class_loader.hpp>
