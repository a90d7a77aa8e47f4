/* Writes a made-up EPO file to standard output. At 9600 baud its satellites take some seconds to send. */
#define EPO_SATELLITES 20
#include <stdio.h>

#include "../epo_file.h"

int main(void)
{
    unsigned char file[EPO_FILE_SIZE];
    make_epo_file(file);
    return fwrite(file, sizeof file, 1, stdout) != 1;
}
