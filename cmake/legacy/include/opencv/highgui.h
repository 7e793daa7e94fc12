// OpenCV 4 has dropped the headers of OpenCV 1.
#include <opencv2/highgui.hpp>
#include <opencv2/highgui/highgui_c.h>
#include <opencv2/imgcodecs/legacy/constants_c.h>
#include <opencv2/videoio/videoio_c.h>
