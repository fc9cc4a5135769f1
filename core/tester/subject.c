#include "core/tester/subject.h"

#include <stdlib.h>

/* What an operation on a zone costs apart from its bounds. */
enum { OPERATION_OVERHEAD = 24 };

typedef struct {
    bool *in_difference;
    int32_t largest_constant;
} Survey;

static void survey_constant(Survey *survey, int32_t constant) {
    if (abs(constant) > survey->largest_constant)
        survey->largest_constant = abs(constant);
}

static void survey_conjunction(Survey *survey, Conjunction conjunction) {
    for (uint32_t at = 0; at < conjunction.count; at++) {
        Constraint constraint = conjunction.items[at];
        survey_constant(survey, BOUND_VALUE(constraint.bound));
        if (constraint.left && constraint.right)
            survey->in_difference[constraint.left] = survey->in_difference[constraint.right] = true;
    }
}

static void survey_condition(Survey *survey, Condition condition) {
    for (uint32_t at = 0; at < condition.count; at++)
        survey_conjunction(survey, condition.items[at]);
}

Subject subject_new(Task *task, const Automaton *product, uint32_t clock_limit) {
    Subject subject = {.task = task, .product = product, .clock_limit = clock_limit};
    Survey survey = {.in_difference = NEW_ARRAY(task, bool, product->clock_names.count)};
    for (uint32_t at = 0; at < product->labels.count; at++) {
        const Label *label = &product->labels.items[at];
        survey_conjunction(&survey, label->guard);
        for (uint32_t set = 0; set < label->update.count; set++)
            survey_constant(&survey, label->update.items[set].value);
    }
    for (uint32_t at = 0; at < product->shapes.count; at++) {
        const Shape *shape = &product->shapes.items[at];
        survey_condition(&survey, shape->invariant);
        survey_condition(&survey, shape->accepting);
        if (shape->clocks.count > subject.widest)
            subject.widest = shape->clocks.count;
    }
    subject.largest_constant = survey.largest_constant;
    subject.in_difference = survey.in_difference;
    subject.ceilings = automaton_ceilings(task, product);
    return subject;
}

int32_t update_setting(Update update, Clock clock) {
    for (uint32_t at = 0; at < update.count; at++)
        if (update.items[at].clock == clock)
            return update.items[at].value;
    return NO_CONSTANT;
}

typedef struct {
    Task *task;
    Interner pairs; /* of an action and a clock */
    VECTOR(int32_t) settings;
} Settings;

static bool setting_agrees(Settings *known, uint32_t action, Clock clock, int32_t setting) {
    uint32_t pair[] = {action, clock};
    uint32_t id = interner_add(known->task, &known->pairs, pair, sizeof pair);
    if (id == known->settings.count)
        VECTOR_PUSH(known->task, known->settings, setting);
    return known->settings.items[id] == setting;
}

bool subject_keeps_its_clocks(const Subject *subject) {
    const Automaton *product = subject->product;
    Settings known = {.task = task_child(subject->task)};
    bool agreed = true;
    for (uint32_t at = 0; at < product->edges.count && agreed; at++) {
        task_check(known.task);
        Edge edge = product->edges.items[at];
        const Label *label = automaton_label(product, edge);
        bool internal = automaton_edge_kind(product, edge) == ACTION_INTERNAL;
        ClockSet clocks = subject_clocks(subject, edge.target);
        for (uint32_t row = 1; row < clocks.count && agreed; row++) {
            int32_t setting = update_setting(label->update, clocks.items[row]);
            agreed = internal ? setting == NO_CONSTANT
                              : setting_agrees(&known, label->action, clocks.items[row], setting);
        }
    }
    task_delete(known.task);
    return agreed;
}

bool subject_is_observable(const Subject *subject) {
    const Automaton *product = subject->product;
    for (uint32_t at = 0; at < product->labels.count; at++)
        if (alphabet_kind(&product->alphabet, product->labels.items[at].action) != ACTION_INTERNAL)
            return true;
    return false;
}

void subject_spend(Subject *subject, uint64_t count, uint32_t dim) {
    uint64_t work = count * ((uint64_t)dim * dim + OPERATION_OVERHEAD);
    if (work > subject->work_left)
        failure_raise(FAILURE_LIMIT, "The hidden behaviour takes so many forms that the search for "
                                     "a deterministic tester was given up.");
    subject->work_left -= work;
    task_check(subject->task);
}

/* A bound is the sum along a path through at most the zone's rows and the two that a reset and a
 * delay eliminate. */
void subject_check_range(const Subject *subject, int64_t constant, uint32_t dim) {
    if (dim > LARGEST_DIMENSION)
        failure_raise(FAILURE_LIMIT, "Too many clocks are active at once to build a tester.");
    if (constant < subject->largest_constant)
        constant = subject->largest_constant;
    if (constant * (dim + 2) > LIMIT_CLOCK_CONSTANT)
        failure_raise(FAILURE_LIMIT,
                      "A deterministic tester would compare its clocks with constants that are "
                      "too large; a coarser unit of time may help.");
}

void subject_give_up_on_clocks(const Subject *subject) {
    failure_raise(FAILURE_LIMIT,
                  "A deterministic tester would have to remember more moments than its %u "
                  "clock%s can (limits.tester_clocks).",
                  subject->clock_limit, subject->clock_limit == 1 ? "" : "s");
}
