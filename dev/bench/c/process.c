/* Prints the nanoseconds and the peak KiB of a whole process: process INPUT COMMAND...
 * A child's peak starts at its parent's, so the parent is this small program. */
#define _DEFAULT_SOURCE
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clock.h"

int main(int argc, char **argv)
{
    struct rusage usage;
    int status;
    if (argc < 3 || !freopen(argv[1], "r", stdin))
        return 2;
    double start = now_ns();
    pid_t child = fork();
    if (child == 0) {
        if (freopen("/dev/null", "w", stdout))
            execvp(argv[2], argv + 2);
        _exit(127);
    }
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
        return 1;
    printf("%.0f %ld\n", now_ns() - start, usage.ru_maxrss);
    return status != 0;
}
