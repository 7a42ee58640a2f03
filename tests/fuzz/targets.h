/* What the fuzz targets do with an input. Each aborts on a fault that no sanitizer would see. */
#ifndef KW_TESTS_FUZZ_TARGETS_H
#define KW_TESTS_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>

/* Reads a model of any format. The stages that follow are all of them, or some that the bytes
 * pick. */
void try_model(const char *bytes, size_t size, bool every_stage);

/* Reads the bytes as a profile, as results and as a baseline. */
void try_stored(const char *bytes, size_t size, bool every_stage);

#endif
