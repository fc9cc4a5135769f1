/* Line maps: how the actions of a specification look as the lines of a program. docs/lines.md and
 * lines.schema.json describe the document. A map never changes, and threads may share it. */
#ifndef TACTUS_SCHEMA_LINES_MAP_H
#define TACTUS_SCHEMA_LINES_MAP_H

#include "core/model/alphabet.h"
#include "schema/json/node.h"
#include "schema/lines/pattern.h"

typedef struct {
    /* An action, or what stands before the indices and values of several: `set` or `set(1)`. */
    const char *name;
    const char *pointer;
    Strings lines;        /* templates */
    uint32_t values_used; /* the largest number in a hole */
} MappedInput;

typedef struct {
    const Pattern *pattern;
    const char *action; /* a template */
    const char *pointer;
    bool is_partial; /* it need not wait for the line's end */
} MappedOutput;

/* One step of the dialogue that starts a test: a line to send, or else one to wait for. */
typedef struct {
    const char *line; /* a template */
    const Pattern *awaited;
    const char *pattern_source;
} StartStep;

typedef struct {
    VECTOR(MappedInput) inputs;
    VECTOR(MappedOutput) outputs;
    VECTOR(StartStep) start; /* "first", and then "ready" */
    VECTOR(const Pattern *) ignored;
    const Pattern *prompt; /* or NULL */
    const char *line_end;
    const char *closed; /* an output, or NULL */
    bool needs_terminal, has_echo, is_strict;
    bool is_shared;   /* tests on different connections may meet in one state */
    bool sends_first; /* some line is sent before a test */
} LineMap;

/* Returns NULL if the document's diagnostics then hold any error. The map refers to the document.
 */
const LineMap *line_map_read(Task *task, const Node *root);

/* Adds an error for each name that the alphabet lacks, and for each of its inputs and outputs that
 * the map lacks. */
void line_map_check(const LineMap *map, const Alphabet *alphabet, Diagnostics *diagnostics);

/* The entry with the longest name that stands for the action, or NULL. */
const MappedInput *line_map_input(const LineMap *map, const char *action);

typedef VECTOR(Bytes) InputValues;

/* The indices and values that follow the entry's name in the action: 2 and -1 for `move[2](-1)`. */
InputValues input_values(Task *task, const MappedInput *input, const char *action);

#endif
