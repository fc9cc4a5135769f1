#include "core/trace/states.h"

/* Up to this many groups are searched in turn, which needs no memory. */
enum { FEW_GROUPS = 8 };

static uint32_t key_of(Spot spot) {
    return 2 * spot.location + spot.marked;
}

void states_clear(States *states, uint32_t extra) {
    if (states->count > FEW_GROUPS)
        interner_free(states->task, &states->keys);
    states->count = 0;
    states->size = 0;
    states->extra = extra;
}

Group *states_find(const States *states, Spot spot) {
    uint32_t key = key_of(spot);
    if (states->count > FEW_GROUPS) {
        uint32_t index = interner_find(&states->keys, &key, sizeof key);
        return index == NO_INDEX ? NULL : &states->groups.items[index];
    }
    for (uint32_t at = 0; at < states->count; at++)
        if (key_of(states->groups.items[at].spot) == key)
            return &states->groups.items[at];
    return NULL;
}

static Group *add_group(States *states, Spot spot, uint32_t dim) {
    if (states->count == states->groups.count)
        VECTOR_PUSH(states->task, states->groups,
                    (Group){.zones = wide_federation_new(states->task, dim)});
    Group *group = &states->groups.items[states->count++];
    group->spot = spot;
    wide_federation_clear(&group->zones, dim);
    while (states->count > FEW_GROUPS && interner_count(&states->keys) < states->count) {
        uint32_t key = key_of(states->groups.items[interner_count(&states->keys)].spot);
        interner_add(states->task, &states->keys, &key, sizeof key);
    }
    return group;
}

bool states_add(States *states, Spot spot, const WideBound *zone, uint32_t dim) {
    Group *group = states_find(states, spot);
    if (!group)
        group = add_group(states, spot, dim);
    states->size -= group->zones.count;
    bool added = wide_federation_add(&group->zones, zone);
    states->size += group->zones.count;
    return added;
}

void states_copy(States *to, const States *from) {
    states_clear(to, from->extra);
    for (uint32_t at = 0; at < from->count; at++) {
        const Group *group = &from->groups.items[at];
        wide_federation_copy(&add_group(to, group->spot, group->zones.dim)->zones, &group->zones);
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
        const Group *group = &left->groups.items[at], *twin = states_find(right, group->spot);
        if (!twin || !wide_federation_includes(left->task, &group->zones, &twin->zones) ||
            !wide_federation_includes(left->task, &twin->zones, &group->zones))
            return false;
    }
    return true;
}
