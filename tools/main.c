#include "tools/command/command.h"
#include "tools/command/heap.h"

int main(int argc, char **argv) {
    cli_prepare_heap();
    return (int)cli_main(argc - 1, argv + 1);
}
