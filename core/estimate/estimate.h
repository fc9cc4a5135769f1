/* State estimates: the states that an automaton can be in after the steps observed so far, with
 * internal steps taken at any moment. They are exact for every model.
 *
 * A step costs what the states that it passes through cost, however many steps came before. A long
 * delay over hidden loops costs only until the estimate repeats itself. An operation that would
 * pass the limits on estimates raises FAILURE_LIMIT; that depends on counted work, never on time.
 * In a model, an edge with a fault raises FAILURE_MODEL once a run can take it.
 *
 * An estimate and its copies share scratch space and what is known of the automaton. So one thread
 * at a time uses them all, the first must outlive the others, and a failure spoils them all;
 * except that a limit on estimates or a fault leaves each as it was. */
#ifndef TACTUS_ESTIMATE_ESTIMATE_H
#define TACTUS_ESTIMATE_ESTIMATE_H

#include "core/base/steps.h"
#include "core/explore/automaton.h"
#include "core/zone/spans.h"

typedef struct Estimate Estimate;

/* Each step's time since the start may be off by `tolerance` either way, and the estimate holds the
 * states of every such timing. Takes one pass over the automaton's labels and shapes. */
Estimate *estimate_new(Task *task, const Automaton *automaton, Ticks tolerance);
/* The same on an unfolding of the model, which grows as far as the steps lead. */
Estimate *estimate_of_model(Task *task, const Model *model, Ticks tolerance);

Estimate *estimate_copy(Task *task, const Estimate *estimate);
/* Makes `to` equal to `from`. They are copies of one estimate. */
void estimate_assign(Estimate *to, const Estimate *from);

/* That of a model gains locations and actions with each operation. */
const Automaton *estimate_automaton(const Estimate *estimate);
Ticks estimate_tolerance(const Estimate *estimate);
/* The sum of the delays so far, or TICKS_LONGEST if that is less. */
Ticks estimate_time(const Estimate *estimate);

/* Lets the delay pass, then takes the input or output, if any. Returns false, and changes nothing,
 * if no state can. Whether an input is allowed is a matter for inputs.h. */
bool estimate_step(Estimate *estimate, Step step);
/* Whether estimate_step would return true. */
bool estimate_allows(const Estimate *estimate, Step step);

/* Whether it held an accepting state at some moment, the middle of a delay included. */
bool estimate_has_accepted(const Estimate *estimate);
/* Those that hold a state now, each once, allocated in `task`. */
Indices estimate_locations(Task *task, const Estimate *estimate);
/* The zones that it holds, and the work that it and its copies have done, in zones visited. */
size_t estimate_size(const Estimate *estimate);
size_t estimate_work(const Estimate *estimate);

/* What a look ahead found. Times are delays as a next step would give them. */
typedef struct {
    /* How far it looked: less than was asked only where hidden steps keep repeating. */
    Ticks horizon;
    Instant silence; /* the longest, or INSTANT_NEVER if that reaches the horizon */
} Lookahead;

/* Visits, for each zone and each input or output edge, the delays up to the horizon after which the
 * edge can be taken; under UNACCEPTED_AVOID, not those at which some timing refuses the input.
 * Windows may overlap. The horizon may be TICKS_NEVER. `visit` may be NULL, and must not use the
 * estimate or a copy, except through estimate_automaton. */
Lookahead estimate_look_ahead(const Estimate *estimate, Ticks horizon,
                              void (*visit)(void *context, uint32_t action, Span window),
                              void *context);

typedef enum { TAKEN_NEVER, TAKEN_POSSIBLY, TAKEN_CERTAINLY } Taken;

/* For each part of the automaton, whether none, some or all of the runs that follow the trace from
 * the initial state take it. The trace counts up to its first step that no run follows. Costs one
 * replay for each part that is ever enabled on the way. */
const Taken *estimate_parts_taken(Task *task, const Estimate *estimate, const Trace *trace);

#endif
