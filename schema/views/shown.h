/* A location and its edges as every format shows them: with names, ranks and the Fail completion.
 */
#ifndef TACTUS_SCHEMA_VIEWS_SHOWN_H
#define TACTUS_SCHEMA_VIEWS_SHOWN_H

#include "schema/views/views.h"

#define FAIL_LOCATION NO_INDEX
#define FAIL_ID "fail"
#define FAIL_NAME "Fail"

typedef enum { SHOWN_INTERNAL, SHOWN_INPUT, SHOWN_OUTPUT, SHOWN_DELAY } ShownKind;

typedef struct {
    uint32_t target; /* or FAIL_LOCATION */
    ShownKind kind;
    /* NULL for a delay, and for a hidden step without a name. A family stands for those of its
     * instances that have no edge of their own from this location. */
    const Action *action;
    Condition guard;    /* for a delay, where it ends */
    const Label *label; /* NULL on the way to Fail */
    bool loses_control;
} ShownEdge;

typedef struct {
    uint32_t number;
    const char *name;
    const Shape *shape;
    Rank least, greatest; /* RANK_NONE if no state has one, and in a product */
    VECTOR(ShownEdge) edges;
} ShownLocation;

const Automaton *shown_automaton(const Strategy *strategy, AutomatonView view);

/* An inexact tester has no Fail: what one of its locations forbids, another state of the estimate
 * may allow. */
bool shown_has_fail(const Strategy *strategy, AutomatonView view);

ShownLocation show_location(Task *task, const Strategy *strategy, AutomatonView view,
                            uint32_t location);

const char *location_name(Task *task, const Automaton *automaton, uint32_t location);

#endif
