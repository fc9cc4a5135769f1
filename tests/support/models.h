/* Models, strategies and traces from text, for tests. In JSON text, ' may stand for ". Each of
 * these fails the test, and prints why, if a document has a fault. */
#ifndef TACTUS_TESTS_MODELS_H
#define TACTUS_TESTS_MODELS_H

#include "core/base/steps.h"
#include "schema/compile.h"

/* A copy with every ' turned into ". Text that holds a " already is left as it is. */
char *models_json(Task *task, const char *text);
Node models_parse(Task *task, const char *text);

/* `purpose` may be NULL. */
Compiled models_compile(Task *task, const char *specification, const char *purpose);
const Model *models_model(Task *task, const char *specification, const char *purpose);
/* On one thread. */
Strategy *models_strategy(Task *task, const char *specification, const char *purpose);
/* The actions are not checked. */
Trace models_trace(Task *task, const char *text);

/* The errors of documents that may have some, a line each: "POINTER: SENTENCE". */
const char *models_faults(Task *task, const char *specification, const char *purpose);
const char *models_lines(Task *task, const DiagnosticList *list);

/* A file of tests/cases. */
typedef struct {
    const char *specification, *purpose; /* as JSON text */
    const Node *root;
} Case;

/* By its name, such as "conveyor". */
Case models_case(Task *task, const char *name);
Strategy *models_case_strategy(Task *task, const char *name);
/* The names of all cases, in alphabetical order. */
Strings models_case_names(Task *task);

/* Whether they are the same zone for zone. */
bool models_same_ranks(const Ranks *left, const Ranks *right, uint32_t locations);

#endif
