/* The subject of determinization: a product, what is known of its clocks, and the work that may
 * still be spent on it.
 *
 * Work is counted in bounds touched, so an attempt ends at the same point on every machine. Giving
 * up raises FAILURE_LIMIT with the reason, which determinize catches. */
#ifndef TACTUS_TESTER_SUBJECT_H
#define TACTUS_TESTER_SUBJECT_H

#include "core/tester/marked.h"
#include "core/tester/units.h"

typedef struct {
    Task *task;
    const Automaton *product;
    LuBounds lu;
    const bool *in_difference; /* by clock: something compares it with another clock */
    Interner inputs;           /* the actions of the input edges */
    uint32_t widest;           /* the largest dimension of any location */
    int32_t largest_constant;
    int32_t unit; /* the product's unit of time, in the user's */
    uint32_t clock_limit;
    uint64_t work_left, work_per_item, work_done;
    const Marking *marking; /* NULL if none is asked for, or once it cannot be kept up */
} Subject;

Subject subject_new(Task *task, const Automaton *product, int32_t unit, uint32_t clock_limit);

/* The value that an update of the product gives the clock, or NO_CONSTANT. */
int32_t update_setting(Update update, Clock clock);

/* Whether internal steps set no clock and all edges with one action set the same clocks to the same
 * values. Then the product's own clocks serve, and the construction is certain to end. */
bool product_keeps_its_clocks(Task *task, const Automaton *product);

bool product_is_observable(const Automaton *product);

/* Why subject_spend gives up. */
extern const char SUBJECT_OUT_OF_WORK[];

/* Adds the work that a location of the product and its edges are worth. */
void subject_earn(Subject *subject, uint32_t location);
/* Pays for `count` operations on zones of this dimension. */
void subject_spend(Subject *subject, uint64_t count, uint32_t dim);

/* Gives up unless zones of this dimension can hold `constant` without any sum overflowing. */
void subject_check_range(const Subject *subject, int64_t constant, uint32_t dim);

_Noreturn void subject_give_up_on_constants(void);
_Noreturn void subject_give_up_on_clocks(const Subject *subject);

static inline ClockSet subject_clocks(const Subject *subject, uint32_t location) {
    return automaton_shape(subject->product, location)->clocks;
}

#endif
