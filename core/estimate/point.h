/* Points: single states of a deterministic automaton without internal steps, which is all that an
 * exact tester needs when times are exact. A step allocates nothing and costs the edges of one
 * location. */
#ifndef TACTUS_ESTIMATE_POINT_H
#define TACTUS_ESTIMATE_POINT_H

#include "core/explore/automaton.h"
#include "core/zone/valuation.h"

typedef struct {
    const char *name;
    Ticks value;
} ClockValue;

/* A state of an exact tester, as users give and get it. */
typedef struct {
    uint32_t location;
    VECTOR(ClockValue) clocks;
} TesterState;

typedef struct {
    const Automaton *automaton;
    uint32_t location;
    Ticks *values; /* by clock */
    bool *known;   /* by clock; true for every active one */
} Point;

/* The initial state. */
Point point_new(Task *task, const Automaton *automaton);
/* Raises FAILURE_INPUT, with the cause, if that is no state of the automaton. */
Point point_of_state(Task *task, const Automaton *automaton, const TesterState *state);
const TesterState *point_state(Task *task, const Point *point);

void trajectory_of_waiting(Trajectory *trajectory, const Point *point);
void trajectory_of_edge(Trajectory *trajectory, const Point *point, Edge edge);

/* The delays that the invariant allows; empty if the point itself breaks it. */
Span point_ray(const Point *point);
bool point_accepts_within(const Point *point, Ticks delay);

/* Lets the delay, which is on the ray, pass and takes the action, which may be NO_ACTION for none.
 * Returns false, and changes nothing, if no edge can. */
bool point_step(Point *point, Ticks delay, uint32_t action);

#endif
