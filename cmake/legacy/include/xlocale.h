// The C library has merged this header into locale.h.
#include <locale.h>
