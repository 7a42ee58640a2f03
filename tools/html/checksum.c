#include "tools/html/checksum.h"

#include <sha2.h>
#include <sys/stat.h>

cli_words checksum_of(const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
        return (cli_words){"none: the model came from a pipe"};
    cli_words digits;
    return SHA256File(path, digits.text) ? digits
                                         : (cli_words){"none: the file could not be read again"};
}
