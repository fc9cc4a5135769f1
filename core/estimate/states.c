#include "core/estimate/states.h"

#include "core/base/random.h"

enum {
    FEW_GROUPS = 8, /* up to this many are searched in turn, which needs no memory */
    FEW_ZONES = 16, /* a main group with this many is crowded */
    /* In tolerances: the most by which a clock may vary and still choose a bucket, and the values
     * that share one, so that zones which nearly coincide can still be merged. */
    NARROW = 16,
    BUCKET_WIDTH = 16,
};

static uint64_t key_of(Discrete discrete) {
    return (uint64_t)discrete.bucket << 32 | (2 * discrete.location + discrete.marked);
}

void states_clear(States *states, uint32_t extra) {
    if (states->count > FEW_GROUPS)
        interner_free(states->task, &states->keys);
    states->count = 0;
    states->size = 0;
    states->extra = extra;
}

Group *states_find(const States *states, Discrete discrete) {
    uint64_t key = key_of(discrete);
    if (states->count > FEW_GROUPS) {
        uint32_t index = interner_find(&states->keys, &key, sizeof key);
        return index == NO_INDEX ? NULL : &states->groups.items[index];
    }
    for (uint32_t at = 0; at < states->count; at++)
        if (key_of(states->groups.items[at].discrete) == key)
            return &states->groups.items[at];
    return NULL;
}

static Group *add_group(States *states, Discrete discrete, uint32_t dim) {
    if (states->count == states->groups.count)
        VECTOR_PUSH(states->task, states->groups,
                    (Group){.zones = wide_federation_new(states->task, dim)});
    Group *group = &states->groups.items[states->count++];
    group->discrete = discrete;
    wide_federation_clear(&group->zones, dim);
    while (states->count > FEW_GROUPS && interner_count(&states->keys) < states->count) {
        uint64_t key = key_of(states->groups.items[interner_count(&states->keys)].discrete);
        interner_add(states->task, &states->keys, &key, sizeof key);
    }
    return group;
}

static uint32_t bucket_of(const States *states, const WideBound *zone, uint32_t dim) {
    uint32_t elapsed_row = dim - states->extra;
    WideBound narrow = BOUND_UP_TO(NARROW * states->tolerance);
    WideBound width = BOUND_UP_TO(BUCKET_WIDTH * states->tolerance);
    uint64_t hash = 0;
    for (uint32_t row = 1; row < elapsed_row; row++) {
        WideBound ahead = zone[row * dim + elapsed_row];
        if (wide_bound_add(ahead, zone[elapsed_row * dim + row]) <= narrow)
            hash = random_next(&(Random){hash + (uint64_t)(ahead / width) + row});
    }
    return (uint32_t)hash;
}

static bool has_zone_around(const Group *group, const WideBound *zone) {
    for (uint32_t at = 0; at < group->zones.count; at++)
        if (wide_dbm_includes(wide_federation_zone(&group->zones, at), zone, group->zones.dim))
            return true;
    return false;
}

Group *states_add(States *states, Discrete discrete, const WideBound *zone, uint32_t dim) {
    discrete.bucket = 0;
    Group *group = states_find(states, discrete);
    states->compared = group ? group->zones.count : 0;
    if (states->compared >= FEW_ZONES)
        discrete.bucket = bucket_of(states, zone, dim);
    if (discrete.bucket) {
        if (has_zone_around(group, zone))
            return NULL;
        group = states_find(states, discrete);
        states->compared += group ? group->zones.count : 0;
    }
    if (!group)
        group = add_group(states, discrete, dim);
    states->size -= group->zones.count;
    bool added = wide_federation_add(&group->zones, zone);
    states->size += group->zones.count;
    return added ? group : NULL;
}

void states_copy(States *to, const States *from) {
    states_clear(to, from->extra);
    for (uint32_t at = 0; at < from->count; at++) {
        const Group *group = &from->groups.items[at];
        wide_federation_copy(&add_group(to, group->discrete, group->zones.dim)->zones,
                             &group->zones);
    }
    to->size = from->size;
}

void states_swap(States *left, States *right) {
    States kept = *left;
    *left = *right;
    *right = kept;
}

bool states_equal(const States *left, const States *right) {
    if (left->count != right->count)
        return false;
    for (uint32_t at = 0; at < left->count; at++) {
        const Group *group = &left->groups.items[at], *other = states_find(right, group->discrete);
        if (!other || !wide_federation_includes(left->task, &group->zones, &other->zones) ||
            !wide_federation_includes(left->task, &other->zones, &group->zones))
            return false;
    }
    return true;
}
