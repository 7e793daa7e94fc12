// class_loader's headers now end in .hpp.
#include <class_loader/multi_library_class_loader.hpp>
