/* Diagnostics: the faults and warnings of a user's document, gathered so that all are reported at
 * once. Start with `Diagnostics diagnostics = {.task = task};`. */
#ifndef TACTUS_BASE_DIAGNOSTICS_H
#define TACTUS_BASE_DIAGNOSTICS_H

#include "core/base/vector.h"

typedef struct {
    const char *pointer; /* a JSON Pointer into the document; NULL or "" for its root */
    const char *context; /* in words, such as "template Train, edge Safe -> Appr"; or NULL */
    /* From 1, in characters; 0 if unknown. They count within the string at `pointer`, which for a
     * UPPAAL model is the whole file. */
    uint32_t line, column;
} Place;

/* The names to give a key of the document or, with `member`, a key of the object at that key. */
typedef struct {
    const char *key, *member;
    Strings names;
} SuggestedList;

/* What a message proposes, for programs. The members of one key stand together. */
typedef VECTOR(SuggestedList) Suggestion;

typedef struct {
    Place place;
    const char *message; /* what is wrong and how to mend it, without the place */
    Suggestion suggestion;
} Diagnostic;

typedef VECTOR(Diagnostic) DiagnosticList;

typedef struct {
    Task *task;
    DiagnosticList errors, warnings; /* each at most LIMIT_DIAGNOSTICS long, without repeats */
    size_t error_count;              /* those left out included: it grows with every error */
} Diagnostics;

/* Both copy the place. */
void diagnostics_error(Diagnostics *diagnostics, Place place, const char *format, ...)
    PRINTF_LIKE(3, 4);
void diagnostics_warn(Diagnostics *diagnostics, Place place, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* A warning with a suggestion, which must live in the task of the diagnostics. */
void diagnostics_suggest(Diagnostics *diagnostics, Place place, Suggestion suggestion,
                         const char *message);

/* The message after its context, line and column: "template T, line 3, column 7: ...". */
const char *diagnostic_sentence(Task *task, const Diagnostic *diagnostic);

/* The search for the known name nearest to a misspelt one. Start with `{.wanted = name}`, offer
 * every candidate, then append spelling_hint to the message. */
typedef struct {
    const char *wanted;
    const char *nearest;
    size_t distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *candidate);
/* `; did you mean "guard"?`, or "" if nothing came near. */
const char *spelling_hint(Task *task, const Spelling *spelling);

#endif
