/* Each answer is compared with the last one in the same situation, where either was a miss: there
 * the implementation certainly had a choice. A program may remember more than the tester does, so a
 * few differences prove nothing, and their share decides. */
#include "core/policy/variation.h"

#include "core/base/random.h"
#include "core/estimate/symbolic.h"

enum { MOST_SITUATIONS = 4096, FEWEST_DIFFERENCES = 2, FEWEST_COMPARISONS = 8 };

typedef struct {
    uint64_t hash;
    bool is_miss;
} Reaction;

struct VariationWatch {
    Task *task;
    const Monitor *monitor;
    Ticks scale;
    uint64_t situation; /* the state and the move, hashed */
    Interner situations;
    VECTOR(Reaction) reactions; /* by situation */
    uint32_t comparisons, differences;
};

VariationWatch *variation_watch_new(Task *task, const Monitor *monitor, Ticks scale) {
    VariationWatch *watch = NEW(task, VariationWatch);
    *watch = (VariationWatch){.task = task, .monitor = monitor, .scale = scale};
    return watch;
}

static uint64_t mix(uint64_t hash, int64_t value) {
    return random_next(&(Random){hash ^ (uint64_t)value});
}

static uint64_t hash_point(const Point *point, Ticks scale) {
    ClockSet clocks = automaton_shape(point->automaton, point->location)->clocks;
    uint64_t hash = mix(0, point->location);
    for (uint32_t row = 1; row < clocks.count; row++)
        hash = mix(hash, ticks_min(point->values[clocks.items[row]], scale));
    return hash;
}

static uint64_t hash_states(const States *states) {
    uint64_t sum = 0;
    for (uint32_t at = 0; at < states->count; at++) {
        const WideFederation *zones = &states->groups.items[at].zones;
        uint64_t hash = mix(0, states->groups.items[at].discrete.location);
        for (size_t i = 0; i < (size_t)zones->count * zones->dim * zones->dim; i++)
            hash = mix(hash, zones->bounds[i]);
        sum += hash;
    }
    return sum;
}

static uint64_t hash_step(const VariationWatch *watch, uint64_t hash, Step step) {
    return mix(mix(hash, step.delay),
               step.action ? alphabet_find(monitor_alphabet(watch->monitor), step.action)
                           : NO_ACTION);
}

void variation_note_move(VariationWatch *watch, const Move *move) {
    const Point *point = monitor_point(watch->monitor);
    uint64_t state = point ? hash_point(point, watch->scale)
                           : hash_states(estimate_states(monitor_estimate(watch->monitor)));
    watch->situation = hash_step(watch, state, (Step){move->delay, move->action});
}

void variation_note_step(VariationWatch *watch, Step step, bool is_miss) {
    Reaction reaction = {hash_step(watch, 0, step), is_miss};
    uint32_t id = interner_find(&watch->situations, &watch->situation, sizeof watch->situation);
    if (id == NO_INDEX && watch->reactions.count < MOST_SITUATIONS) {
        interner_add(watch->task, &watch->situations, &watch->situation, sizeof watch->situation);
        VECTOR_PUSH(watch->task, watch->reactions, reaction);
    }
    if (id == NO_INDEX)
        return;
    Reaction *last = &watch->reactions.items[id];
    if (is_miss || last->is_miss) {
        watch->comparisons++;
        watch->differences += last->hash != reaction.hash;
    }
    *last = reaction;
}

Variation variation_so_far(const VariationWatch *watch) {
    if (watch->differences >= FEWEST_DIFFERENCES && 4 * watch->differences > watch->comparisons)
        return VARIATION_SEEN;
    return watch->comparisons >= FEWEST_COMPARISONS ? VARIATION_NONE : VARIATION_UNKNOWN;
}
