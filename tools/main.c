#include "tools/command/command.h"
#include "tools/command/heap.h"

int main(int argc, char **argv) {
    const cli_command *command = argc > 1 ? cli_command_named(argv[1]) : NULL;
    if (command && !command->keeps_heap_small)
        cli_prepare_heap();
    return (int)cli_main(argc - 1, argv + 1);
}
