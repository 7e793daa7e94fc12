// OpenCV 4 has dropped the headers of OpenCV 1.
#include <opencv2/core.hpp>
#include <opencv2/core/core_c.h>
