// The C library has dropped STREAMS, which Linux never had. Programs included this for ioctl().
#include <sys/ioctl.h>
