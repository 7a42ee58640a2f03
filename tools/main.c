#include "tools/command/command.h"

int main(int argc, char **argv) {
    return (int)cli_main(argc - 1, argv + 1);
}
