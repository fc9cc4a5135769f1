/* A beam search over situations. Each level weighs every leg that leaves the situations of the
 * beam: it gains the worth of its features, times the odds that the implementation lets the run
 * come this far, and costs a step. The next beam takes the best legs to locations that this search
 * has not been to, which carries it far, and some of the best others, which refines what is near.
 * The plan is the path with the best gain for its cost. */
#include "core/policy/online/planner.h"

#include <stdlib.h>
#include <string.h>

#include "core/policy/online/features.h"
#include "core/policy/online/habits.h"

enum {
    WIDEST_BEAM = 12,
    MOST_EDGES = 48,  /* of one location; of more, a sample is weighed */
    STALE_LEVELS = 3, /* the search ends after so many without a new location */
    SEEN_WORDS = 32,
};

static const double weights[FEATURE_KIND_COUNT] = {
    [FEATURE_EDGE] = 8,  [FEATURE_VARIANT] = 3,    [FEATURE_BOUND] = 3,     [FEATURE_PAIR] = 3,
    [FEATURE_RESET] = 2, [FEATURE_TIMED_PAIR] = 1, [FEATURE_TRIPLE] = 0.5,  [FEATURE_SHOWN] = 1,
    [FEATURE_STATE] = 2, [FEATURE_VALUE] = 2,      [FEATURE_PURPOSE] = 1000};

static const double approach_weight = 100;

/* In steps. The cost of setting out favours plans that are not the very shortest. */
static const double setting_out = 1.5, hidden_cost = 0.25, fresh_start_cost = 3;
/* What lies beyond a restart must be this much better, so that runs get long. */
static const double restart_discount = 0.3;
/* No habit is trusted for good. */
static const double least_odds = 0.01;

typedef struct {
    uint32_t parent; /* among the paths; NO_INDEX for the root */
    uint32_t seat;   /* of the parent, in the beam */
    PlanLeg leg;
    double gain, cost, odds, merit;
    uint32_t nearest; /* that it has come to a goal of the compass */
    Ticks elapsed;    /* since the last real step while all legs are hidden; then TICKS_NEVER */
} PlanPath;

typedef struct {
    uint32_t path;
    Situation situation;
    uint64_t seen[SEEN_WORDS]; /* a Bloom filter of the features along the path */
} Seat;

struct OnlinePlanner {
    Explorer *explorer;
    const Leeway *leeway;
    PlanOptions options;
    int64_t work_left;
    uint32_t search; /* its number */
    Indices visits;  /* by location: the last search that came there */
    VECTOR(PlanPath) paths, candidates;
    PlanPath best;
    Seat *beam, *next_beam;
    uint32_t seats;
    OwnChances chances;
};

OnlinePlanner *planner_for(Explorer *explorer, const Leeway *leeway) {
    OnlinePlanner *planner = NEW(explorer->task, OnlinePlanner);
    Seat *seats = NEW_ARRAY(explorer->task, Seat, (size_t)2 * WIDEST_BEAM);
    for (uint32_t at = 0; at < 2 * WIDEST_BEAM; at++)
        seats[at].situation = situation_new(explorer);
    *planner = (OnlinePlanner){
        .explorer = explorer, .leeway = leeway, .beam = seats, .next_beam = seats + WIDEST_BEAM};
    return planner;
}

bool planner_keep_to_leeway(OnlinePlanner *planner, PlanLeg *leg, Span window, Ticks elapsed) {
    uint32_t input = automaton_label(planner->explorer->automaton, leg->edge)->action;
    Instant wanted = instant_at(elapsed + leg->delay);
    Span allowed =
        leeway_nearest(planner->leeway, input, span_shift(window, elapsed), elapsed + leg->delay);
    if (span_is_empty(allowed))
        return false;
    if (wanted < allowed.first || wanted > allowed.last)
        leg->delay =
            placement_delay(planner->explorer,
                            wanted < allowed.first ? PLACEMENT_FIRST : PLACEMENT_LAST, allowed) -
            elapsed;
    return true;
}

/* ---- Weighing a leg ---- */

static uint64_t *seen_word(Seat *seat, TallyKey key) {
    return &seat->seen[key / 64 % SEEN_WORDS];
}

static double worth_of(OnlinePlanner *planner, Seat *seat, PlanLeg leg) {
    Features features;
    features_of_leg(planner->explorer, &seat->situation, leg, &features);
    double worth = 0;
    for (uint32_t at = 0; at < features.count; at++) {
        TallyKey key = features.keys[at];
        FeatureKind kind = features.kinds[at];
        bool is_data = kind == FEATURE_STATE || kind == FEATURE_VALUE;
        if ((is_data && !planner->options.heeds_data) || *seen_word(seat, key) >> key % 64 & 1)
            continue;
        double count = tally_find(&planner->explorer->tally, key).count + 1;
        worth += weights[kind] / (count * count);
    }
    return worth;
}

/* A way that was tried often, and has not led to the goal, loses its pull like any feature. */
static double worth_of_approach(const OnlinePlanner *planner, PlanPath *path) {
    const Compass *compass = planner->options.compass;
    if (!compass || path->leg.kind == LEG_SILENCE)
        return 0;
    uint32_t distance = compass_distance(compass, path->leg.edge.target);
    if (distance >= path->nearest)
        return 0;
    path->nearest = distance;
    TallyKey key = feature_of_arrival(planner->explorer, path->leg.edge.target);
    return approach_weight / (tally_find(&planner->explorer->tally, key).count + 1);
}

static double cost_of(const OnlinePlanner *planner, PlanLeg leg) {
    double steps = leg_is_hidden(leg.kind)       ? hidden_cost
                   : leg.kind == LEG_FRESH_START ? fresh_start_cost
                                                 : 1;
    Ticks step_time = planner->options.step_time;
    return step_time ? steps + (double)leg.delay / (double)step_time : steps;
}

static void weigh(OnlinePlanner *planner, Seat *seat, PlanLeg leg, double odds) {
    const PlanPath *parent = &planner->paths.items[seat->path];
    bool stays_hidden = leg_is_hidden(leg.kind) && parent->elapsed != TICKS_NEVER;
    PlanPath path = {.parent = seat->path,
                     .seat = (uint32_t)(seat - planner->beam),
                     .leg = leg,
                     .nearest = parent->nearest,
                     .cost = parent->cost + cost_of(planner, leg),
                     .odds = parent->odds * (odds > least_odds ? odds : least_odds),
                     .elapsed = stays_hidden ? ticks_min(parent->elapsed + leg.delay, TICKS_LONGEST)
                                             : TICKS_NEVER};
    path.gain = parent->gain +
                path.odds * (worth_of(planner, seat, leg) + worth_of_approach(planner, &path));
    /* Noise settles ties, and the least gain lets likely paths win where nothing else counts. */
    double noise = 1 + (double)random_below(&planner->explorer->random, 256) / 1024;
    path.merit = (path.gain + path.odds * 1e-12) / (path.cost + setting_out) * noise;
    if (!leg_is_hidden(leg.kind) && path.merit > planner->best.merit)
        planner->best = path;
    if (leg.kind != LEG_SILENCE)
        VECTOR_PUSH(planner->explorer->task, planner->candidates, path);
    planner->work_left--;
}

/* A bound that is exact in the model is blurred by a tolerance, and an open one is never met. */
static bool is_distinct(const OnlinePlanner *planner, const Seat *seat, Placement placement,
                        Span window) {
    bool is_exact = planner->explorer->tolerance == 0;
    bool has_lower_bound =
        window.first > 0 || leg_is_hidden(planner->paths.items[seat->path].leg.kind);
    if (placement == PLACEMENT_FIRST)
        return window.first == window.last ||
               (!instant_is_between_ticks(window.first) && (is_exact || !has_lower_bound));
    if (placement == PLACEMENT_LAST && window.last == INSTANT_NEVER)
        return random_below(&planner->explorer->random, 16) == 0;
    if (placement == PLACEMENT_LAST)
        return window.first < window.last && is_exact && !instant_is_between_ticks(window.last);
    return window.first < window.last && (placement != PLACEMENT_EARLY || has_lower_bound);
}

/* A leg that the tester chooses. An input has the placements that differ, or after the first step
 * some of them. */
static void weigh_choice(OnlinePlanner *planner, Seat *seat, PlanLeg leg, Span window) {
    Explorer *explorer = planner->explorer;
    Ticks elapsed = planner->paths.items[seat->path].elapsed;
    uint32_t left = leg.kind == LEG_RESTART ? 1 : elapsed == TICKS_NEVER ? 2 : PLACEMENT_COUNT;
    uint32_t start = left == 2 ? (uint32_t)random_below(&explorer->random, PLACEMENT_COUNT) : 0;
    for (uint32_t at = 0; left > 0 && at < PLACEMENT_COUNT; at++) {
        leg.placement = (start + 2 * at) % PLACEMENT_COUNT;
        if (!is_distinct(planner, seat, leg.placement, window))
            continue;
        leg.delay = placement_delay(explorer, leg.placement, window);
        if (leg_is_sent(leg.kind) && elapsed != TICKS_NEVER &&
            !planner_keep_to_leeway(planner, &leg, window, elapsed))
            return;
        double odds = habits_odds_of_silence(&planner->chances, leg.delay);
        weigh(planner, seat, leg, leg.kind == LEG_RESTART ? odds * restart_discount : odds);
        left--;
    }
}

/* Each edge at its likeliest moment, and at any other that is likely at all. */
static void weigh_own_steps(OnlinePlanner *planner, Seat *seat) {
    const OwnChances *chances = &planner->chances;
    for (uint32_t first = 0, end = 0; first < chances->count; first = end) {
        const OwnChance *likeliest = &chances->items[first];
        double odds = 0;
        for (; end < chances->count &&
               chances->items[end].leg.edge.label == likeliest->leg.edge.label;
             end++) {
            odds += chances->items[end].odds;
            likeliest =
                chances->items[end].odds > likeliest->odds ? &chances->items[end] : likeliest;
        }
        for (const OwnChance *chance = chances->items + first; chance < chances->items + end;
             chance++)
            if (chance == likeliest || chance->odds > 0.15)
                weigh(planner, seat, chance->leg, chance == likeliest ? odds : chance->odds);
    }
}

/* Until every timer has run out; or, before a deadline, until the purpose is met. */
static void weigh_silence(OnlinePlanner *planner, Seat *seat, Span stay) {
    PlanLeg leg = {.kind = LEG_SILENCE, .placement = PLACEMENT_LATE};
    if (!span_holds_tick(stay))
        return;
    leg.delay = placement_delay(planner->explorer, leg.placement, stay);
    if (stay.last == INSTANT_NEVER || point_accepts_within(&seat->situation.point, leg.delay))
        weigh(planner, seat, leg, habits_odds_of_silence(&planner->chances, leg.delay));
}

/* ---- Levels ---- */

typedef struct {
    PlanLeg leg;
    Span window;
} Enabled;

static uint32_t find_enabled(OnlinePlanner *planner, const Situation *situation, Span stay,
                             Enabled *enabled) {
    Explorer *explorer = planner->explorer;
    const Automaton *automaton = explorer->automaton;
    uint32_t known = automaton->edges.count, count = 0;
    Edges edges = unfolding_edges(explorer->unfolding, situation->point.location);
    Trajectory waiting;
    trajectory_of_waiting(&waiting, &situation->point);
    planner->work_left -=
        (int64_t)(automaton->edges.count - known) * (2 + automaton->slots.count / 8);
    for (uint32_t at = 0; at < edges.count && at < MOST_EDGES; at++) {
        Edge edge =
            edges.items[edges.count > MOST_EDGES ? random_below(&explorer->random, edges.count)
                                                 : at];
        enabled[count] =
            (Enabled){leg_along(explorer, edge), situation_window(situation, &waiting, stay, edge)};
        count += enabled[count].leg.kind != LEG_UNUSABLE && span_holds_tick(enabled[count].window);
        planner->work_left -= waiting.clocks.count / 8 + automaton->slots.count / 64;
    }
    planner->work_left -= 1 + edges.count / 64;
    return count;
}

static void expand(OnlinePlanner *planner, Seat *seat) {
    Span stay = point_ray(&seat->situation.point);
    Enabled enabled[MOST_EDGES];
    uint32_t count = find_enabled(planner, &seat->situation, stay, enabled);
    planner->chances.count = 0;
    for (uint32_t at = 0; at < count; at++)
        if (leg_is_own(enabled[at].leg.kind))
            habits_add_chances(planner->explorer, &seat->situation, enabled[at].leg,
                               enabled[at].window, &planner->chances);
    habits_settle_odds(&planner->chances, stay.last != INSTANT_NEVER);
    planner->work_left -= planner->chances.count / 2;
    weigh_own_steps(planner, seat);
    for (uint32_t at = 0; at < count; at++)
        if (!leg_is_own(enabled[at].leg.kind))
            weigh_choice(planner, seat, enabled[at].leg, enabled[at].window);
    weigh_silence(planner, seat, stay);
    task_check(planner->explorer->task);
}

/* Whether this search had not been there. */
static bool visit(OnlinePlanner *planner, uint32_t location, bool stays) {
    while (planner->visits.count <= location)
        VECTOR_PUSH(planner->explorer->task, planner->visits, 0);
    bool is_new = planner->visits.items[location] != planner->search;
    if (stays)
        planner->visits.items[location] = planner->search;
    return is_new;
}

static void take_seat(OnlinePlanner *planner, Seat *seat, PlanPath path) {
    const Seat *parent = &planner->beam[path.seat];
    Features features;
    features_of_leg(planner->explorer, &parent->situation, path.leg, &features);
    memcpy(seat->seen, parent->seen, sizeof seat->seen);
    for (uint32_t at = 0; at < features.count; at++)
        *seen_word(seat, features.keys[at]) |= UINT64_C(1) << features.keys[at] % 64;
    situation_assign(planner->explorer, &seat->situation, &parent->situation);
    situation_take(planner->explorer, &seat->situation, path.leg);
    seat->path = planner->paths.count;
    VECTOR_PUSH(planner->explorer->task, planner->paths, path);
    planner->work_left--;
}

/* The best candidate that is left, among those to new locations or among all; or NULL. */
static PlanPath *best_candidate(OnlinePlanner *planner, bool must_be_new) {
    PlanPath *best = NULL;
    for (uint32_t at = 0; at < planner->candidates.count; at++) {
        PlanPath *path = &planner->candidates.items[at];
        if ((!best || path->merit > best->merit) &&
            (!must_be_new || visit(planner, path->leg.edge.target, false)))
            best = path;
    }
    return best;
}

/* Returns how many of the next beam are at new locations. */
static uint32_t choose_beam(OnlinePlanner *planner, uint32_t width) {
    uint32_t seats = 0, new_seats = 0;
    for (bool must_be_new = true; seats < width && seats < new_seats + (width + 2) / 3;) {
        PlanPath *path = best_candidate(planner, must_be_new);
        if (!path && !must_be_new)
            break;
        if (path) {
            new_seats += visit(planner, path->leg.edge.target, true);
            take_seat(planner, &planner->next_beam[seats++], *path);
            *path = planner->candidates.items[--planner->candidates.count];
        }
        must_be_new &= path && new_seats < width - width / 3;
    }
    Seat *spent = planner->beam;
    planner->beam = planner->next_beam;
    planner->next_beam = spent;
    planner->seats = seats;
    return new_seats;
}

static void set_out(OnlinePlanner *planner, const Situation *from, PlanOptions options) {
    planner->options = options;
    planner->work_left = options.work;
    planner->search++;
    planner->best = (PlanPath){.parent = NO_INDEX, .merit = -1};
    planner->paths.count = 0;
    VECTOR_PUSH(planner->explorer->task, planner->paths,
                (PlanPath){.parent = NO_INDEX,
                           .leg.kind = LEG_SILENCE,
                           .odds = 1,
                           .nearest = options.compass
                                          ? compass_distance(options.compass, from->point.location)
                                          : 0});
    Seat *root = planner->beam;
    planner->seats = 1;
    root->path = 0;
    memset(root->seen, 0, sizeof root->seen);
    situation_assign(planner->explorer, &root->situation, from);
    visit(planner, from->point.location, true);
}

static void write_plan(const OnlinePlanner *planner, PlanLegs *plan) {
    plan->count = 0;
    for (const PlanPath *path = &planner->best; path->parent != NO_INDEX;
         path = &planner->paths.items[path->parent])
        VECTOR_PUSH(planner->explorer->task, *plan, path->leg);
    for (uint32_t at = 0; at < plan->count / 2; at++) {
        PlanLeg leg = plan->items[at];
        plan->items[at] = plan->items[plan->count - 1 - at];
        plan->items[plan->count - 1 - at] = leg;
    }
}

void planner_search(OnlinePlanner *planner, const Situation *from, PlanOptions options,
                    PlanLegs *plan) {
    set_out(planner, from, options);
    /* A narrow beam goes deep. */
    uint32_t width = 2 + (uint32_t)random_below(&planner->explorer->random, WIDEST_BEAM - 1);
    for (uint32_t stale = 0;
         planner->seats > 0 && stale < STALE_LEVELS && planner->work_left > 0;) {
        planner->candidates.count = 0;
        for (uint32_t at = 0; at < planner->seats && planner->work_left > 0; at++)
            expand(planner, &planner->beam[at]);
        if (options.may_start_afresh && planner->paths.count == 1)
            weigh(planner, planner->beam, (PlanLeg){.kind = LEG_FRESH_START}, restart_discount);
        stale = choose_beam(planner, width) > 0 ? 0 : stale + 1;
    }
    write_plan(planner, plan);
}
