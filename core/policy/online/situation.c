#include "core/policy/online/situation.h"

#include <string.h>

#include "core/zone/valuation.h"

Explorer explorer_new(Task *task, Unfolding *unfolding, Ticks tolerance, uint64_t seed) {
    const Automaton *automaton = unfolding_automaton(unfolding);
    PackedField *fields = NEW_ARRAY(task, PackedField, automaton->slots.count);
    for (uint32_t slot = 0, position = 0; slot < automaton->slots.count; slot++)
        fields[slot] = field_next(&automaton->slots.items[slot], &position);
    return (Explorer){.task = task,
                      .unfolding = unfolding,
                      .automaton = automaton,
                      .fields = fields,
                      .tally = tally_new(task),
                      .random = {seed},
                      .tolerance = tolerance,
                      .scale = TICKS_PER_UNIT};
}

bool explorer_is_of_system(const Explorer *explorer, uint32_t part) {
    const Automaton *automaton = explorer->automaton;
    return !automaton->slots.items[automaton->parts.items[part].process].in_environment;
}

static LegKind kind_of_edge(const Explorer *explorer, Edge edge) {
    const Label *label = automaton_label(explorer->automaton, edge);
    ActionKind kind = automaton_edge_kind(explorer->automaton, edge);
    if (label->fault)
        return LEG_UNUSABLE;
    if (kind == ACTION_INPUT)
        return explorer->automaton->alphabet.actions.items[label->action].is_restart ? LEG_RESTART
                                                                                     : LEG_INPUT;
    if (kind != ACTION_INTERNAL)
        return kind == ACTION_OUTPUT ? LEG_OUTPUT : LEG_UNUSABLE;
    for (uint32_t at = 0; at < label->part_count; at++)
        if (explorer_is_of_system(explorer, label->parts[at]))
            return LEG_HIDDEN;
    return LEG_ENVIRONMENT;
}

static LabelKeys keys_of_edge(const Explorer *explorer, Edge edge) {
    const Label *label = automaton_label(explorer->automaton, edge);
    LabelKeys keys = {.kind = kind_of_edge(explorer, edge)};
    for (uint32_t at = 0; at < label->part_count; at++)
        keys.edges = key_join(keys.edges, label->parts[at]);
    const char *name = label->action == NO_ACTION
                           ? ""
                           : explorer->automaton->alphabet.actions.items[label->action].name;
    for (; *name && *name != '('; name++)
        keys.edges = key_join(keys.edges, (unsigned char)*name);
    for (keys.variant = keys.edges; *name; name++)
        keys.variant = key_join(keys.variant, (unsigned char)*name);
    for (uint32_t at = 0; at < label->guard.count; at++)
        keys.variant = key_join(keys.variant + label->guard.items[at].left,
                                (uint32_t)label->guard.items[at].bound);
    return keys;
}

LabelKeys explorer_label(Explorer *explorer, Edge edge) {
    while (explorer->labels.count <= edge.label) {
        LabelKeys keys = keys_of_edge(explorer, (Edge){.label = explorer->labels.count});
        VECTOR_PUSH(explorer->task, explorer->labels, keys);
    }
    return explorer->labels.items[edge.label];
}

TallyKey explorer_location(const Explorer *explorer, uint32_t location) {
    const uint32_t *state = automaton_packed_state(explorer->automaton, location);
    TallyKey key = 0;
    for (uint32_t word = 0; word < explorer->automaton->state_words; word++)
        key = key_join(key, state[word]);
    return key;
}

PlanLeg leg_along(Explorer *explorer, Edge edge) {
    return (PlanLeg){.kind = explorer_label(explorer, edge).kind, .edge = edge};
}

TallyKey leg_key(Explorer *explorer, PlanLeg leg) {
    return leg.kind >= LEG_SILENCE ? leg.kind : explorer_label(explorer, leg.edge).edges;
}

TallyKey leg_timed_key(Explorer *explorer, PlanLeg leg) {
    return key_join(leg_key(explorer, leg), leg.kind == LEG_INPUT ? leg.placement : 0);
}

/* Short decimals are easier to read, and keep later windows wide enough to hold a tick. */
static Ticks round_inwards(Ticks bound, Ticks inside) {
    Ticks nearer = inside - (inside - bound) / 8;
    return ticks_shortest_between(ticks_min(nearer, inside), ticks_max(nearer, inside));
}

Ticks placement_delay(Explorer *explorer, Placement placement, Span window) {
    Ticks first = instant_ceiling(window.first);
    bool is_endless = window.last == INSTANT_NEVER;
    Ticks last = is_endless ? first + explorer->scale : instant_floor(window.last);
    Ticks inset = ticks_min(explorer->inset, (last - first) / 2);
    if (placement == PLACEMENT_FIRST && !instant_is_between_ticks(window.first))
        return first;
    if (placement <= PLACEMENT_EARLY)
        return round_inwards(first, first + inset);
    if (placement == PLACEMENT_MIDDLE)
        return round_inwards(
            first, first + (Ticks)random_below(&explorer->random, (uint64_t)(last - first) + 1));
    if (is_endless)
        return round_inwards(
            last, last + (placement == PLACEMENT_LATE ? explorer->inset : 2 * explorer->scale));
    return placement == PLACEMENT_LAST && !instant_is_between_ticks(window.last)
               ? last
               : round_inwards(last, last - inset);
}

Situation situation_new(const Explorer *explorer) {
    const Automaton *automaton = explorer->automaton;
    return (Situation){.point = point_new(explorer->task, automaton),
                       .last_parts = NEW_ARRAY(explorer->task, TallyKey, automaton->slots.count),
                       .resets = NEW_ARRAY(explorer->task, TallyKey, automaton->clock_names.count)};
}

void situation_start(const Explorer *explorer, Situation *situation) {
    uint32_t clocks = explorer->automaton->clock_names.count;
    *situation = (Situation){.point = situation->point,
                             .last_parts = situation->last_parts,
                             .resets = situation->resets};
    situation->point.location = 0;
    memset(situation->point.values, 0, clocks * sizeof(Ticks));
    memset(situation->resets, 0, clocks * sizeof(TallyKey));
    memset(situation->last_parts, 0, explorer->automaton->slots.count * sizeof(TallyKey));
}

void situation_assign(const Explorer *explorer, Situation *to, const Situation *from) {
    uint32_t clocks = explorer->automaton->clock_names.count;
    Situation own = *to;
    *to = *from;
    to->point.values = memcpy(own.point.values, from->point.values, clocks * sizeof(Ticks));
    to->resets = memcpy(own.resets, from->resets, clocks * sizeof(TallyKey));
    to->last_parts = memcpy(own.last_parts, from->last_parts,
                            explorer->automaton->slots.count * sizeof(TallyKey));
}

Span situation_window(const Situation *situation, const Trajectory *waiting, Span stay, Edge edge) {
    const Automaton *automaton = situation->point.automaton;
    Span window = trajectory_satisfy(waiting, stay, automaton_label(automaton, edge)->guard);
    if (span_is_empty(window) || edge.target == NO_INDEX)
        return window;
    Conjunction invariant = automaton_shape(automaton, edge.target)->invariant.items[0];
    if (invariant.count == 0)
        return window;
    Trajectory after;
    trajectory_of_edge(&after, &situation->point, edge);
    return trajectory_satisfy(&after, window, invariant);
}

Span situation_window_of(const Situation *situation, Edge edge) {
    Trajectory waiting;
    trajectory_of_waiting(&waiting, &situation->point);
    return situation_window(situation, &waiting, point_ray(&situation->point), edge);
}

/* A reset that was lost shows only if the clock had run, and the longer the better. */
static void note_resets(Explorer *explorer, Situation *situation, PlanLeg leg) {
    Update update = automaton_label(explorer->automaton, leg.edge)->update;
    for (uint32_t at = 0; at < update.count; at++) {
        Clock clock = update.items[at].clock;
        Ticks age = situation->point.values[clock] - 4 * explorer->tolerance;
        situation->resets[clock] =
            age < TICKS_PER_UNIT / 2 ? 0
                                     : key_join(leg_key(explorer, leg), age > explorer->scale / 2);
    }
}

static void note_leg(Explorer *explorer, Situation *situation, PlanLeg leg) {
    for (uint32_t at = RECENT_LEGS - 1; at > 0; at--) {
        situation->recent[at] = situation->recent[at - 1];
        situation->recent_timed[at] = situation->recent_timed[at - 1];
    }
    situation->recent[0] = leg_key(explorer, leg);
    situation->recent_timed[0] = leg_timed_key(explorer, leg);
    bool shows = leg.kind == LEG_OUTPUT || leg.kind == LEG_SILENCE;
    situation->unshown = shows ? 0 : situation->unshown + (situation->unshown < RECENT_LEGS);
}

void situation_take(Explorer *explorer, Situation *situation, PlanLeg leg) {
    const Automaton *automaton = explorer->automaton;
    if (leg.kind == LEG_RESTART || leg.kind == LEG_FRESH_START) {
        situation_start(explorer, situation);
        situation->point.location = leg.kind == LEG_RESTART ? leg.edge.target : 0;
        return;
    }
    Ticks *values = situation->point.values;
    for (uint32_t clock = 1; clock < automaton->clock_names.count; clock++)
        values[clock] = ticks_min(values[clock] + leg.delay, TICKS_LONGEST);
    if (leg.kind != LEG_ENVIRONMENT)
        note_leg(explorer, situation, leg);
    if (leg.kind == LEG_SILENCE)
        return;
    const Label *label = automaton_label(automaton, leg.edge);
    for (uint32_t at = 0; at < label->part_count; at++)
        situation->last_parts[automaton->parts.items[label->parts[at]].process] =
            label->parts[at] + 1;
    note_resets(explorer, situation, leg);
    valuation_update(values, label->update);
    situation->point.location = leg.edge.target;
}
