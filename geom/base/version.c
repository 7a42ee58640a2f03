#include <knotwise/base.h>

const char *kw_version(void) {
    return KW_VERSION;
}
