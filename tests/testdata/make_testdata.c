/* Writes the sample models into testdata/, or into the folder given. */
#include "tests/support/samples.h"

#include <stdio.h>

int main(int count, char **arguments) {
    for (const sample_file *sample = SAMPLE_FILES; sample->name; sample++) {
        kw_error error;
        if (write_sample(sample, count > 1 ? arguments[1] : TESTDATA, &error) != KW_OK) {
            fprintf(stderr, "make_testdata: %s\n", error.message);
            return 1;
        }
    }
    return 0;
}
