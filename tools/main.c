#include "tools/command/command.h"
#include "tools/command/heap.h"

#include <string.h>

int main(int argc, char **argv) {
    /* These two keep their own process small, and --max-memory counts from what it holds. */
    if (argc > 1 && strcmp(argv[1], "check") != 0 && strcmp(argv[1], "merge") != 0)
        cli_prepare_heap();
    return (int)cli_main(argc - 1, argv + 1);
}
