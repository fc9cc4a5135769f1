/* Greedy, one zone at a time. A zone first gives up whole clocks and then single constraints, each
 * time unless it would meet a valuation that must stay outside. Zones that the grown ones already
 * cover are skipped. */
#include "core/tester/loosen.h"

#include "core/tester/relation.h"

/* The complement of n zones can take 2^n. Past this many, a set is left as it is. */
enum { MOST_ZONES = 128 };

static void shed_clocks(Task *task, Bound *zone, const Federation *unwanted) {
    uint32_t dim = unwanted->dim;
    Bound *trial = zone_new(task, dim);
    for (uint32_t row = dim; row-- > 1;) {
        dbm_copy(trial, zone, dim);
        dbm_free(trial, dim, row);
        if (!federation_meets(task, unwanted, trial))
            dbm_copy(zone, trial, dim);
    }
}

/* Constraints on rows that give the zone, those to shed first at the end: the bounds of each clock,
 * implied or not, and then the differences that are needed. */
static uint32_t list_constraints(Task *task, const Bound *zone, uint32_t dim, Constraint *list) {
    Clock *rows = NEW_ARRAY(task, Clock, dim);
    uint32_t count = 0;
    for (uint32_t row = 1; row < dim; row++) {
        rows[row] = row;
        if (zone[row] != BOUND_ZERO)
            list[count++] = (Constraint){0, row, zone[row]};
        if (zone[row * dim] != BOUND_NONE)
            list[count++] = (Constraint){row, 0, zone[row * dim]};
    }
    Constraint *minimal = list + count;
    for (uint32_t at = 0, end = dbm_constraints(zone, (ClockSet){rows, dim}, minimal); at < end;
         at++)
        if (minimal[at].left && minimal[at].right)
            list[count++] = minimal[at];
    return count;
}

static void zone_without(Bound *zone, uint32_t dim, const Constraint *list, uint32_t count,
                         uint32_t left_out) {
    dbm_universe(zone, dim);
    for (uint32_t at = 0; at < count; at++)
        if (at != left_out)
            dbm_constrain(zone, dim, list[at].left, list[at].right, list[at].bound);
}

static void shed_constraints(Task *task, Bound *zone, const Federation *unwanted) {
    uint32_t dim = unwanted->dim;
    Constraint *list = NEW_ARRAY(task, Constraint, (size_t)dim * (dim + 2));
    uint32_t count = list_constraints(task, zone, dim, list);
    for (uint32_t at = count; at-- > 0;) {
        zone_without(zone, dim, list, count, at);
        if (!federation_meets(task, unwanted, zone))
            list[at] = list[--count];
    }
    zone_without(zone, dim, list, count, NO_INDEX);
}

/* Returns false, with `rest` unfinished, if the difference takes too many zones. */
static bool subtract_briefly(Federation *rest, const Federation *zones) {
    for (uint32_t at = 0; at < zones->count && rest->count <= MOST_ZONES; at++)
        federation_subtract_zone(rest, federation_zone(zones, at));
    return rest->count <= MOST_ZONES;
}

static Federation grow_zones(Task *task, const Federation *wanted, const Federation *unwanted) {
    Federation result = federation_new(task, wanted->dim), rest = federation_new(task, wanted->dim);
    Bound *zone = zone_new(task, wanted->dim);
    for (uint32_t at = 0; at < wanted->count; at++) {
        task_check(task);
        dbm_copy(zone, federation_zone(wanted, at), wanted->dim);
        federation_clear(&rest, wanted->dim);
        federation_push(&rest, zone);
        if (subtract_briefly(&rest, &result) && rest.count == 0)
            continue;
        if (unwanted->count == 0) {
            dbm_universe(zone, wanted->dim);
        } else {
            shed_clocks(task, zone, unwanted);
            shed_constraints(task, zone, unwanted);
        }
        federation_add(&result, zone);
    }
    federation_merge(&result);
    return result;
}

Federation loosen(Task *task, const Federation *wanted, const Federation *care,
                  const Federation *taken) {
    if (wanted->count == 0)
        return *wanted;
    Federation unwanted = federation_new(task, wanted->dim);
    federation_copy(&unwanted, care);
    if (!subtract_briefly(&unwanted, wanted))
        return *wanted;
    if (taken)
        federation_unite(&unwanted, taken);
    return grow_zones(task, wanted, &unwanted);
}
