/* What the parts of the model check share.
 *
 * Each check computes the offending states backwards, exactly, within the hulls. Those may hold
 * states that no run reaches, so a finding is made only from a witness trace. */
#ifndef TACTUS_CHECK_SURVEY_H
#define TACTUS_CHECK_SURVEY_H

#include "core/check/check.h"
#include "core/explore/search.h"

typedef struct {
    Task *task; /* for the report */
    Task *scratch;
    const Model *model;
    Product product;
    Space space;
    Search *graph; /* NULL until some check needs it */
    Interner reported;
    CheckReport report;
} Survey;

/* A set of states: one federation for each location. */
typedef Federation *ProductStates;

/* All that the hulls hold, or none. */
ProductStates states_all(Task *task, const Product *product);
ProductStates states_none(Task *task, const Product *product);

/* The valuations of the hull in which an edge is enabled that `wanted` picks. */
typedef bool EdgeFilter(const Automaton *automaton, Edge edge);
Federation states_enabling(Task *task, const Product *product, uint32_t location,
                           EdgeFilter *wanted);

/* Whether the edge only ignores an input, with nothing for any process to do. Findings pass over
 * those, or no input could ever be unused. */
bool edge_only_ignores(const Automaton *automaton, Edge edge);

/* Adds the valuations of the hull from which waiting reaches `zones`. */
void states_take_past(const Product *product, uint32_t location, Federation *zones);

/* Advances a search a little. Returns false once it has finished, which sets `finished`, or has
 * reached the check's limits. */
bool survey_advance(Search *search, bool *finished);

/* A search that keeps all its zones, advanced as far as the limits allow. */
Search *survey_search(Task *task, const Space *space, bool *finished);

/* A reachable state that offends. */
typedef struct {
    Path path;
    const Bound *zone; /* of the path's last location; it offends throughout */
    Trace *trace;      /* ends in that zone */
} Witness;

/* Reports the witness, and returns whether to look for more. */
typedef bool WitnessHandler(Survey *survey, const Witness *witness, void *context);
/* Calls `handle` for the places where runs first get into `offending`, the earliest first. */
void survey_find_witnesses(Survey *survey, ProductStates offending, WitnessHandler *handle,
                           void *context);

/* Adds the finding, unless there is one with its code and `subject`. Returns whether there is room
 * for more with that code. */
bool survey_report(Survey *survey, const char *subject, Finding finding);
void survey_note(Survey *survey, const char *note);

const char *survey_location_name(const Survey *survey, uint32_t location);

void check_timelocks(Survey *survey);
void check_zero_time_loops(Survey *survey);
void check_dead_ends(Survey *survey);
void check_restart(Survey *survey);
void check_partial_inputs(Survey *survey);
void check_unused(Survey *survey);

#endif
