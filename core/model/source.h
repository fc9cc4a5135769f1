/* Specifications and purposes as text with places: what every reader produces and model_compile
 * takes. Nothing here has been checked beyond its shape. */
#ifndef TACTUS_MODEL_SOURCE_H
#define TACTUS_MODEL_SOURCE_H

#include "core/base/diagnostics.h"
#include "core/base/duration.h"
#include "core/model/edition.h"
#include "core/model/unaccepted.h"

/* From byte `offset` of a snippet on, its characters stand at this line and column of the file. */
typedef struct {
    uint32_t offset, line, column;
} SourceMark;

/* A name or a piece of the modelling language, in UTF-8. `text` is NULL if it was left out.
 *
 * Without marks, lines and columns count from the start of the text. An XML reader gives a mark for
 * each run of characters, so that `&lt;` and CRLF do not shift the columns of errors. */
typedef struct {
    const char *text;
    Place place;
    const SourceMark *marks;
    uint32_t mark_count;
} Snippet;

typedef VECTOR(Snippet) Snippets;

typedef enum { LOCATION_PLAIN, LOCATION_URGENT, LOCATION_COMMITTED } LocationKind;

typedef struct {
    Snippet name, invariant;
    LocationKind kind;
    Place place;
    const char *layout; /* the text of a JSON object that core only carries along, or NULL */
} LocationSource;

typedef struct {
    Snippet from, to; /* names of locations */
    Snippet action, select, sync, guard, update;
    Place place;
    const char *layout;
} EdgeSource;

/* An automaton of the JSON form, or a template of UPPAAL's. */
typedef struct {
    Snippet name, parameters, declarations, initial;
    VECTOR(LocationSource) locations;
    VECTOR(EdgeSource) edges;
    Place place;
} AutomatonSource;

/* The variables whose values an action or a channel carries. */
typedef struct {
    Snippet channel;
    Snippets variables;
} BindingSource;

typedef enum {
    DIALECT_JSON,   /* each automaton runs once, and edges name their actions */
    DIALECT_UPPAAL, /* `system` instantiates the templates, and the interface names channels */
} Dialect;

typedef struct {
    Dialect dialect;
    Edition edition;
    /* DIALECT_JSON with UPPAAL's meaning: the interface names channels, every other channel is an
     * internal action, and a variable that nothing depends on is dropped whatever its range. */
    bool uppaal_semantics;
    const char *name, *description; /* or NULL */
    Duration time_unit;             /* or NO_TIME_UNIT */
    Snippets inputs, outputs, internals, clocks, environment;
    bool infer_interface; /* UPPAAL: both inputs and outputs were left out */
    VECTOR(BindingSource) values;
    bool infer_values; /* they were left out */
    UnacceptedInputs unaccepted_inputs;
    Snippet restart_action, restart_guard;
    Snippet declarations, instantiation, system;
    VECTOR(AutomatonSource) automata;
} SpecificationSource;

/* A shallow copy that is read in this way, whatever the specification says. */
const SpecificationSource *specification_reading_as(Task *task, const SpecificationSource *source,
                                                    UnacceptedInputs reading);
/* The same, unless it states a reading of its own. */
const SpecificationSource *specification_defaulting_to(Task *task,
                                                       const SpecificationSource *source,
                                                       UnacceptedInputs reading);

typedef enum { PURPOSE_REACH, PURPOSE_SEQUENCE, PURPOSE_AUTOMATON } PurposeForm;

typedef struct {
    PurposeForm form;
    Edition edition;
    const char *name, *description; /* or NULL */
    Snippet reach;
    Snippets sequence;
    Snippets clocks, accept;
    AutomatonSource automaton;
} PurposeSource;

#endif
