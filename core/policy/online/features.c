#include "core/policy/online/features.h"

static void add(Features *features, FeatureKind kind, TallyKey one, TallyKey other) {
    if (features->count == MOST_FEATURES)
        return;
    features->kinds[features->count] = kind;
    features->keys[features->count++] = key_join(one + kind * 0x9E3779B9U, other);
}

static void add_resets(Features *features, const Situation *situation, Conjunction read,
                       TallyKey timed) {
    for (uint32_t at = 0; at < read.count; at++) {
        Clock clock = read.items[at].left ? read.items[at].left : read.items[at].right;
        if (situation->resets[clock])
            add(features, FEATURE_RESET, situation->resets[clock] + clock, timed);
    }
}

static void add_values(const Explorer *explorer, Features *features, uint32_t source, Edge edge) {
    const Automaton *automaton = explorer->automaton;
    const uint32_t *before = automaton_packed_state(automaton, source),
                   *after = automaton_packed_state(automaton, edge.target);
    for (uint32_t slot = automaton->slots.count; source != edge.target && slot-- > 0;) {
        if (automaton->slots.items[slot].kind == SLOT_PROCESS)
            break;
        int32_t value = field_read(explorer->fields[slot], after);
        if (value != field_read(explorer->fields[slot], before))
            add(features, FEATURE_VALUE, slot, (uint32_t)value);
    }
}

static bool meets_purpose(const Situation *situation, PlanLeg leg) {
    if (leg.kind == LEG_SILENCE)
        return point_accepts_within(&situation->point, leg.delay);
    Condition accepting = automaton_shape(situation->point.automaton, leg.edge.target)->accepting;
    if (accepting.count == 0 || leg_is_hidden(leg.kind))
        return false;
    Trajectory after;
    trajectory_of_edge(&after, &situation->point, leg.edge);
    Span moment = {instant_at(leg.delay), instant_at(leg.delay)};
    for (uint32_t at = 0; at < accepting.count; at++)
        if (!span_is_empty(trajectory_satisfy(&after, moment, accepting.items[at])))
            return true;
    return false;
}

static void add_edges(Explorer *explorer, Features *features, const Situation *situation,
                      PlanLeg leg) {
    const Label *label = automaton_label(explorer->automaton, leg.edge);
    for (uint32_t at = 0; at < label->part_count; at++) {
        uint32_t part = label->parts[at];
        TallyKey last = situation->last_parts[explorer->automaton->parts.items[part].process];
        add(features, FEATURE_EDGE, part, 0);
        if (last && explorer_is_of_system(explorer, part))
            add(features, FEATURE_PAIR, last, part);
    }
}

static void add_history(Features *features, const Situation *situation, PlanLeg leg, TallyKey key,
                        TallyKey timed) {
    if (situation->recent[0])
        add(features, FEATURE_TIMED_PAIR, situation->recent_timed[0], timed);
    if (situation->recent[1] && leg.kind != LEG_SILENCE)
        add(features, FEATURE_TRIPLE, key_join(situation->recent[1], situation->recent[0]), key);
    for (uint32_t at = 1; leg.kind == LEG_OUTPUT && at < situation->unshown; at++)
        add(features, FEATURE_SHOWN, situation->recent_timed[at], key);
}

void features_of_leg(Explorer *explorer, const Situation *situation, PlanLeg leg,
                     Features *features) {
    uint32_t location = situation->point.location;
    TallyKey key = leg_key(explorer, leg), timed = leg_timed_key(explorer, leg);
    features->count = 0;
    if (leg.kind == LEG_FRESH_START)
        return;
    if (meets_purpose(situation, leg))
        add(features, FEATURE_PURPOSE, situation->recent_timed[0], timed);
    if (leg.kind == LEG_RESTART || (leg.kind == LEG_SILENCE && situation->recent[0] == key))
        return;
    if (leg.kind != LEG_SILENCE)
        add_edges(explorer, features, situation, leg);
    if (leg.kind == LEG_ENVIRONMENT)
        return;
    add_history(features, situation, leg, key, timed);
    add(features, FEATURE_STATE, explorer_location(explorer, location), key);
    if (leg.kind == LEG_SILENCE)
        return;
    add(features, FEATURE_VARIANT, explorer_label(explorer, leg.edge).variant, 0);
    if (leg.kind == LEG_INPUT)
        add(features, FEATURE_BOUND, timed, 0);
    add_values(explorer, features, location, leg.edge);
    add_resets(features, situation, automaton_label(explorer->automaton, leg.edge)->guard, timed);
    add_resets(features, situation,
               automaton_shape(explorer->automaton, location)->invariant.items[0], timed);
}

TallyKey feature_of_arrival(const Explorer *explorer, uint32_t location) {
    return key_join(FEATURE_KIND_COUNT, explorer_location(explorer, location));
}

void features_count(Explorer *explorer, const Situation *situation, PlanLeg leg) {
    Features features;
    features_of_leg(explorer, situation, leg, &features);
    for (uint32_t at = 0; at < features.count; at++)
        tally_add(&explorer->tally, features.keys[at], false);
    if (leg.kind != LEG_SILENCE)
        tally_add(&explorer->tally, feature_of_arrival(explorer, leg.edge.target), false);
}
