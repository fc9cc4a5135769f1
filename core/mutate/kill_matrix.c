#include "core/mutate/kill_matrix.h"

#include <stdlib.h>

#include "core/mutate/set_cover.h"
#include "core/suite/names.h"

unsigned kill_row_habits(const KillRow *row) {
    unsigned habits = 0;
    for (uint32_t habit = 0; habit < HABITS; habit++)
        habits |= (unsigned)(row->killers[habit].count > 0) << habit;
    return habits;
}

static bool has_index(const Indices *indices, uint32_t index) {
    for (uint32_t at = 0; at < indices->count; at++)
        if (indices->items[at] == index)
            return true;
    return false;
}

/* The list may be in another task, so it is copied to grow. */
void kill_row_note(Task *task, KillRow *row, uint32_t test, unsigned habits) {
    for (uint32_t habit = 0; habit < HABITS; habit++) {
        Indices *killers = &row->killers[habit];
        if (!(habits >> habit & 1) || has_index(killers, test))
            continue;
        uint32_t count = killers->count, *items = killers->items;
        if (count == killers->capacity) {
            items = NEW_ARRAY(task, uint32_t, 2 * count + 2);
            for (uint32_t at = 0; at < count; at++)
                items[at] = killers->items[at];
            *killers = (Indices){items, count, 2 * count + 2};
        }
        items[killers->count++] = test;
    }
}

typedef struct {
    uint32_t test, kills;
} Strength;

static int stronger_first(const void *left, const void *right) {
    const Strength *one = left, *other = right;
    if (one->kills != other->kills)
        return one->kills > other->kills ? -1 : 1;
    return one->test < other->test ? -1 : 1;
}

Indices kill_matrix_strongest(Task *task, const KillMatrix *matrix, uint32_t steps) {
    Strength *strengths = NEW_ARRAY(task, Strength, matrix->tests.count);
    for (uint32_t test = 0; test < matrix->tests.count; test++)
        strengths[test].test = test;
    for (uint32_t row = 0; row < matrix->rows.count; row++)
        for (uint32_t habit = 0; habit < HABITS; habit++) {
            const Indices *killers = &matrix->rows.items[row].killers[habit];
            for (uint32_t at = 0; at < killers->count; at++)
                strengths[killers->items[at]].kills++;
        }
    qsort(strengths, matrix->tests.count, sizeof *strengths, stronger_first);
    Indices strongest = {0};
    uint64_t used = 0;
    for (uint32_t at = 0; at < matrix->tests.count && used < steps; at++) {
        for (uint32_t habit = 0; habit < HABITS; habit++)
            used += matrix->tests.items[strengths[at].test].recordings[habit].moves.count;
        VECTOR_PUSH(task, strongest, strengths[at].test);
    }
    return strongest;
}

/* A step counts as much as a tenth of the time scale, and starting afresh as two steps. */
static double cost_of(const FaultModel *model, const Candidate *test, FaultAccount *account) {
    Ticks duration = 0;
    uint32_t steps = 0;
    for (uint32_t habit = 0; habit < HABITS; habit++) {
        const Recording *recording = &test->recordings[habit];
        duration = ticks_max(duration, recording->duration);
        steps = steps > recording->moves.count ? steps : recording->moves.count;
    }
    if (account) {
        account->duration = ticks_min(account->duration + duration, TICKS_LONGEST);
        account->steps += steps;
    }
    return 2 + steps + 10 * (double)duration / TICKS_PER_UNIT / model->patience;
}

/* One element for each program that is caught, and for each fault that only its own test aims at.
 */
static bool *choose_tests(Task *task, const KillMatrix *matrix, const FaultModel *model) {
    VECTOR(Indices) elements = {0};
    for (uint32_t at = 0; at < matrix->rows.count; at++) {
        KillRow *row = &matrix->rows.items[at];
        for (uint32_t habit = 0; habit < HABITS && row->is_settled; habit++)
            VECTOR_PUSH(task, elements, row->killers[habit]);
        if (row->own_test != NO_INDEX && !kill_row_habits(row))
            VECTOR_PUSH(task, elements, (Indices){&row->own_test, 1, 1});
    }
    double *costs = NEW_ARRAY(task, double, matrix->tests.count);
    for (uint32_t test = 0; test < matrix->tests.count; test++)
        costs[test] = cost_of(model, &matrix->tests.items[test], NULL);
    return set_cover(task, elements.items, elements.count, costs, matrix->tests.count);
}

static FaultFate fate_of(const KillRow *row, const char *warning) {
    FaultFate fate = row->fate;
    if (!row->is_settled)
        fate = (FaultFate){.fate = FATE_UNDECIDED, .cause = warning};
    else if (kill_row_habits(row))
        fate = (FaultFate){.fate = FATE_AIMED_AT};
    else if (row->own_test != NO_INDEX)
        fate.cause = "Only some of its runs show it, and none of its earliest or latest.";
    fate.kind = mutation_name(row->fault.mutant->kind);
    return fate;
}

static uint32_t location_number(const Model *model, ProcessLocation location) {
    uint32_t number = location.location;
    for (uint32_t process = 0; process < location.process; process++)
        number += (uint32_t)model->slots[process].greatest + 1;
    return number;
}

/* A mutant of edges also lists the locations that they leave, which it does not change. */
static void note_changes(Task *task, const Model *model, const Mutant *mutant, FaultFate *fate) {
    for (uint32_t at = 0; at < mutant->parts.count; at++)
        VECTOR_PUSH(task, fate->edges, mutant->parts.items[at]);
    for (uint32_t at = 0; mutant->parts.count == 0 && at < mutant->locations.count; at++)
        VECTOR_PUSH(task, fate->locations, location_number(model, mutant->locations.items[at]));
}

static bool is_settled_by(const KillRow *row, uint32_t test) {
    bool settles = row->own_test == test && !kill_row_habits(row);
    for (uint32_t habit = 0; habit < HABITS; habit++)
        settles |= has_index(&row->killers[habit], test);
    return settles && row->is_settled;
}

static void add_to_suite(Task *task, const KillMatrix *matrix, uint32_t index, Suite *suite) {
    const Strategy *strategy = matrix->tests.items[index].strategy;
    SuiteTest test = {.name = strategy->aim->fault, .strategy = strategy};
    for (uint32_t goal = 0; goal < matrix->rows.count; goal++)
        if (is_settled_by(&matrix->rows.items[goal], index))
            VECTOR_PUSH(task, test.goals, goal);
    VECTOR_PUSH(task, suite->tests, test);
}

Suite *kill_matrix_suite(Task *task, const KillMatrix *matrix, const FaultModel *model,
                         const char *warning) {
    Task *scratch = task_child(task);
    FaultFate *fates = NEW_ARRAY(task, FaultFate, matrix->rows.count);
    FaultAccount *account = NEW(task, FaultAccount);
    *account = (FaultAccount){.fates = fates, .tolerance = model->tolerance, .warning = warning};
    Suite *suite = NEW(task, Suite);
    *suite = (Suite){.cover = COVER_FAULTS, .faults = account};
    for (uint32_t at = 0; at < matrix->rows.count; at++) {
        const KillRow *row = &matrix->rows.items[at];
        fates[at] = fate_of(row, warning);
        note_changes(task, model->specification.whole, row->fault.mutant, &fates[at]);
        VECTOR_PUSH(task, suite->goals, row->description);
    }
    const bool *chosen = choose_tests(scratch, matrix, model);
    for (uint32_t test = 0; test < matrix->tests.count; test++) {
        if (chosen[test]) {
            add_to_suite(task, matrix, test, suite);
            cost_of(model, &matrix->tests.items[test], account);
        } else {
            task_delete(matrix->tests.items[test].task);
        }
    }
    suite_name_tests(task, suite);
    task_delete(scratch);
    return suite;
}
