/* UPPAAL files of either format, read and compiled, for tests. */
#ifndef TACTUS_TESTS_UPPAAL_READING_H
#define TACTUS_TESTS_UPPAAL_READING_H

#include "schema/uppaal/envelope.h"
#include "tests/support/models.h"

typedef struct {
    const SpecificationSource *source; /* these two are NULL if there are errors */
    const Model *model;
    const char *errors, *warnings;
} FileReading;

FileReading reading_of(Task *task, const char *file, const Interface *interface);
/* Without an interface. The first fails the test on errors. */
FileReading reading_sound(Task *task, const char *file);
const char *reading_errors(Task *task, const char *file);

/* The source in the shape of the JSON form, with its templates as they are. */
const char *reading_as_json(Task *task, FileReading reading);

#endif
