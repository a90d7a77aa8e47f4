/* The console of a PC, so that the example also runs there. */
#include <stdio.h>

#include "board.h"

void console_write(const char *bytes, size_t length)
{
    fwrite(bytes, 1, length, stdout);
}
