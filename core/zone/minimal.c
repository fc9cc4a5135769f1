/* Between zones and the constraints that people read. */
#include "core/zone/zone.h"

/* The first row at a fixed distance from this one, which may be itself. */
static uint32_t leader_of(const Bound *dbm, uint32_t dim, uint32_t row) {
    uint32_t leader = 0;
    while (bound_add(dbm[leader * dim + row], dbm[row * dim + leader]) != BOUND_ZERO)
        leader++;
    return leader;
}

static bool is_needed(const Bound *dbm, uint32_t dim, const uint32_t *leaders, uint32_t i,
                      uint32_t j) {
    Bound bound = dbm[i * dim + j];
    if (i == j || bound == BOUND_NONE || (i == 0 && bound == BOUND_ZERO))
        return false;
    if (leaders[i] != i || leaders[j] != j)
        return leaders[i] == j || leaders[j] == i;
    for (uint32_t k = 0; k < dim; k++)
        if (k != i && k != j && leaders[k] == k &&
            bound_add(dbm[i * dim + k], dbm[k * dim + j]) <= bound)
            return false;
    return true;
}

uint32_t dbm_constraints(const Bound *dbm, ClockSet clocks, Constraint *out) {
    uint32_t dim = clocks.count, count = 0, leaders[LARGEST_DIMENSION];
    for (uint32_t row = 0; row < dim; row++)
        leaders[row] = leader_of(dbm, dim, row);
    /* The two bounds of one pair of clocks stand together, the lower first. */
    for (uint32_t j = 0; j < dim; j++) {
        for (uint32_t i = j + 1; i < dim; i++) {
            if (is_needed(dbm, dim, leaders, j, i))
                out[count++] = (Constraint){clocks.items[j], clocks.items[i], dbm[j * dim + i]};
            if (is_needed(dbm, dim, leaders, i, j))
                out[count++] = (Constraint){clocks.items[i], clocks.items[j], dbm[i * dim + j]};
        }
    }
    return count;
}

Condition federation_condition(Task *task, const Federation *federation, ClockSet clocks) {
    Conjunction *cases = NEW_ARRAY(task, Conjunction, federation->count);
    Constraint *scratch =
        task_resize(task, NULL, (size_t)clocks.count * clocks.count, sizeof *scratch);
    for (uint32_t at = 0; at < federation->count; at++) {
        uint32_t count = dbm_constraints(federation_zone(federation, at), clocks, scratch);
        cases[at] = (Conjunction){COPY_ARRAY(task, scratch, count), count};
    }
    task_free(task, scratch);
    return (Condition){cases, federation->count};
}
