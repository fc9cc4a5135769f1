/* What the fuzz targets share. */
#ifndef TACTUS_TESTS_FUZZING_H
#define TACTUS_TESTS_FUZZING_H

#include "schema/encoding.h"

/* Each target defines this. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Runs the body in a fresh task with small limits. Aborts if it raises FAILURE_INTERNAL, or if
 * memory stays charged afterwards. Returns 0, for libFuzzer. */
int fuzzing_run(void (*body)(Task *task, Bytes input), const uint8_t *data, size_t size);

/* Aborts, with the claim, unless it holds. */
void fuzzing_require(bool holds, const char *claim);

/* Whether the specification is accepted. If so, its JSON form must be accepted too. */
bool fuzzing_compile_both_forms(Task *task, const char *specification);
/* The same for a UPPAAL file. */
bool fuzzing_compile_uppaal(Task *task, Bytes file);

#endif
