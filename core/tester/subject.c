#include "core/tester/subject.h"

/* What an operation on a zone costs apart from its bounds. */
enum { OPERATION_OVERHEAD = 24 };

const char SUBJECT_OUT_OF_WORK[] = "The hidden behaviour takes so many forms that the search for a "
                                   "deterministic tester was given up.";

Subject subject_new(Task *task, const Automaton *product, int32_t unit, uint32_t clock_limit) {
    bool *in_difference = NEW_ARRAY(task, bool, product->clock_names.count);
    Constants constants = automaton_constants(task, product);
    Subject subject = {.task = task,
                       .product = product,
                       .lu = automaton_lu_bounds(task, product),
                       .in_difference = in_difference,
                       .largest_constant = constants.largest,
                       .unit = unit,
                       .clock_limit = clock_limit};
    for (uint32_t id = 0; id < interner_count(&constants.diagonals); id++) {
        Constraint diagonal = constants_diagonal(&constants, id);
        in_difference[diagonal.left] = in_difference[diagonal.right] = true;
    }
    for (uint32_t at = 0; at < product->shapes.count; at++)
        if (product->shapes.items[at].clocks.count > subject.widest)
            subject.widest = product->shapes.items[at].clocks.count;
    for (uint32_t at = 0; at < product->labels.count; at++) {
        const uint32_t *action = &product->labels.items[at].action;
        if (alphabet_kind(&product->alphabet, *action) == ACTION_INPUT)
            interner_add(task, &subject.inputs, action, sizeof *action);
    }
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

bool product_keeps_its_clocks(Task *task, const Automaton *product) {
    Settings known = {.task = task_child(task)};
    bool agreed = true;
    for (uint32_t at = 0; at < product->edges.count && agreed; at++) {
        task_check(known.task);
        Edge edge = product->edges.items[at];
        const Label *label = automaton_label(product, edge);
        bool internal = automaton_edge_kind(product, edge) == ACTION_INTERNAL;
        ClockSet clocks = automaton_shape(product, edge.target)->clocks;
        for (uint32_t row = 1; row < clocks.count && agreed; row++) {
            int32_t setting = update_setting(label->update, clocks.items[row]);
            agreed = internal ? setting == NO_CONSTANT
                              : setting_agrees(&known, label->action, clocks.items[row], setting);
        }
    }
    task_delete(known.task);
    return agreed;
}

bool product_is_observable(const Automaton *product) {
    for (uint32_t at = 0; at < product->labels.count; at++)
        if (alphabet_kind(&product->alphabet, product->labels.items[at].action) != ACTION_INTERNAL)
            return true;
    return false;
}

void subject_earn(Subject *subject, uint32_t location) {
    subject->work_left +=
        subject->work_per_item * (1 + automaton_edges(subject->product, location).count);
}

void subject_spend(Subject *subject, uint64_t count, uint32_t dim) {
    uint64_t work = count * ((uint64_t)dim * dim + OPERATION_OVERHEAD);
    if (work > subject->work_left)
        failure_raise(FAILURE_LIMIT, "%s", SUBJECT_OUT_OF_WORK);
    subject->work_left -= work;
    subject->work_done += work;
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
        subject_give_up_on_constants();
}

void subject_give_up_on_constants(void) {
    failure_raise(FAILURE_LIMIT, "A deterministic tester would compare its clocks with constants "
                                 "that are too large; a coarser unit of time may help.");
}

void subject_give_up_on_clocks(const Subject *subject) {
    failure_raise(FAILURE_LIMIT,
                  "A deterministic tester would have to remember more moments than its %u "
                  "clock%s can (limits.tester_clocks).",
                  subject->clock_limit, subject->clock_limit == 1 ? "" : "s");
}
