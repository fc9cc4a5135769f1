#include "core/policy/online/habits.h"

static const Placement placements[] = {PLACEMENT_FIRST, PLACEMENT_MIDDLE, PLACEMENT_LAST};

/* What is known of all edges stands in for what is not yet known of one, and that for what is not
 * known of it at one location. */
enum { SCOPES = 3 };

static void keys_of_chance(Explorer *explorer, const Situation *situation, PlanLeg leg,
                           TallyKey keys[SCOPES]) {
    keys[0] = key_join(UINT32_MAX, leg.placement);
    keys[1] = key_join(keys[0], explorer_label(explorer, leg.edge).variant);
    keys[2] = key_join(keys[1], explorer_location(explorer, situation->point.location));
}

static double hazard_of(Explorer *explorer, const Situation *situation, PlanLeg leg) {
    TallyKey keys[SCOPES];
    keys_of_chance(explorer, situation, leg, keys);
    double hazard = 0.4;
    for (uint32_t scope = 0; scope < SCOPES; scope++) {
        TallyEntry entry = tally_find(&explorer->tally, keys[scope]);
        hazard = (entry.hits + hazard) / (entry.count + 1);
    }
    return hazard;
}

void habits_add_chances(Explorer *explorer, const Situation *situation, PlanLeg leg, Span window,
                        OwnChances *chances) {
    /* The only moment of a window tells nothing about the start of others. */
    bool is_pinned = instant_ceiling(window.first) == instant_floor(window.last);
    for (size_t at = is_pinned ? COUNT_OF(placements) - 1 : 0; at < COUNT_OF(placements); at++) {
        leg.placement = placements[at];
        leg.delay = placement_delay(explorer, leg.placement, window);
        VECTOR_PUSH(explorer->task, *chances,
                    (OwnChance){.leg = leg, .hazard = hazard_of(explorer, situation, leg)});
    }
}

double habits_odds_of_silence(const OwnChances *chances, Ticks delay) {
    double odds = 1;
    for (uint32_t at = 0; at < chances->count; at++)
        if (chances->items[at].leg.delay <= delay)
            odds *= 1 - chances->items[at].hazard;
    return odds;
}

void habits_settle_odds(OwnChances *chances, bool must_leave) {
    double sum = 0;
    for (uint32_t at = 0; at < chances->count; at++) {
        OwnChance *chance = &chances->items[at];
        chance->odds = chance->hazard * habits_odds_of_silence(chances, chance->leg.delay - 1);
        sum += chance->odds;
    }
    for (uint32_t at = 0; (must_leave || sum > 1) && sum > 0 && at < chances->count; at++)
        chances->items[at].odds /= sum;
}

Placement habits_placement(Explorer *explorer, const Situation *situation, PlanLeg leg) {
    leg.placement = PLACEMENT_FIRST;
    return hazard_of(explorer, situation, leg) > 0.5 ? PLACEMENT_FIRST : PLACEMENT_LAST;
}

static void count_chance(Explorer *explorer, const Situation *situation, PlanLeg leg,
                         bool is_taken) {
    TallyKey keys[SCOPES];
    keys_of_chance(explorer, situation, leg, keys);
    for (uint32_t scope = 0; scope < SCOPES; scope++)
        tally_add(&explorer->tally, keys[scope], is_taken);
}

/* A program keeps some distance from an open end, and real time is never exact. */
static Placement placement_taken(const Explorer *explorer, Span window, Ticks delay) {
    Ticks first = instant_ceiling(window.first), last = instant_floor(window.last);
    Ticks near = ticks_min(TICKS_PER_UNIT / 4 + 2 * explorer->tolerance, (last - first) / 2);
    if (first >= last || delay >= ticks_min(last - near, first + explorer->scale))
        return PLACEMENT_LAST;
    return delay <= first + near ? PLACEMENT_FIRST : PLACEMENT_MIDDLE;
}

void habits_learn(Explorer *explorer, const Situation *situation, PlanLeg leg,
                  OwnChances *scratch) {
    Edges edges = unfolding_edges(explorer->unfolding, situation->point.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        PlanLeg own = leg_along(explorer, edges.items[at]);
        Span window = leg_is_own(own.kind) ? situation_window_of(situation, own.edge) : SPAN_EMPTY;
        if (!span_holds_tick(window))
            continue;
        bool is_taken = leg_is_own(leg.kind) && own.edge.label == leg.edge.label;
        Placement taken = placement_taken(explorer, window, leg.delay);
        scratch->count = 0;
        habits_add_chances(explorer, situation, own, window, scratch);
        for (const OwnChance *chance = scratch->items; chance < scratch->items + scratch->count;
             chance++)
            if (is_taken ? chance->leg.placement <= taken : chance->leg.delay <= leg.delay)
                count_chance(explorer, situation, chance->leg,
                             is_taken && chance->leg.placement == taken);
    }
}
