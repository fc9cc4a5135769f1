/* The states of the best rank are let wait, and each edge into a lower rank is pulled back onto
 * them. What is left of the elapsed time is a chance. With a tolerance, a step logged after a delay
 * really comes in a range of moments, so the delays at which an input helps in every timing are
 * those whose whole range avoids the moments at which it would not. */
#include "core/policy/estimate_move.h"

#include "core/policy/chances.h"

static bool intersect_ranked(WideBound *zone, uint32_t dim, const Bound *ranked, uint32_t rows) {
    for (uint32_t i = 0; i < rows; i++)
        for (uint32_t j = 0; j < rows; j++)
            if (!wide_dbm_constrain(zone, dim, i, j, bound_widen(ranked[i * rows + j])))
                return false;
    return true;
}

/* Appends the valuations of `zones` whose first `rows` rows are in the ranked zone. */
static void add_ranked(WideFederation *into, const WideFederation *zones, const Bound *ranked,
                       uint32_t rows) {
    for (uint32_t at = 0; at < zones->count; at++) {
        wide_federation_push(into, wide_federation_zone(zones, at));
        if (!intersect_ranked(wide_federation_zone(into, into->count - 1), into->dim, ranked, rows))
            into->count--;
        task_check(into->task);
    }
}

void estimate_ranked_part(const Estimate *estimate, const Group *group, const Bound *ranked_zone,
                          WideFederation *part) {
    wide_federation_clear(part, group->zones.dim);
    add_ranked(part, &group->zones, ranked_zone,
               states_elapsed_row(estimate_states(estimate), group));
}

Rank estimate_rank(const Estimate *estimate, const Ranks *ranks) {
    const States *states = estimate_states(estimate);
    Rank best = RANK_NONE;
    WideFederation part = wide_federation_new(states->task, 1);
    for (uint32_t at = 0; at < states->count; at++) {
        const Group *group = &states->groups.items[at];
        const uint32_t *first = ranks->first + group->discrete.location;
        for (uint32_t i = first[0]; i < first[1] && rank_below(ranks->zones[i].rank, best); i++) {
            estimate_ranked_part(estimate, group, ranks->bounds + ranks->zones[i].zone, &part);
            best = part.count > 0 ? ranks->zones[i].rank : best;
        }
    }
    wide_federation_free(&part);
    return best;
}

/* Some states of one location, and all that waiting makes of them. */
typedef struct {
    uint32_t location;
    bool leads;             /* the move is for these */
    WideFederation allowed; /* within the invariant */
    WideFederation future;  /* past it too */
} Prospect;

/* Spans are readings of the elapsed time: a step logged after a delay really comes when that reads
 * from the delay to the delay plus `blur`. */
typedef struct {
    Task *task;
    const Estimate *estimate;
    const Automaton *automaton;
    const Ranks *ranks;
    Rank rank;     /* what a chance must be below */
    uint32_t only; /* the one action to consider, or NO_ACTION for all */
    Instant blur;
    VECTOR(Prospect) prospects;
    Chances chances;
    WideFederation found, rest;
} Planner;

static Planner planner_new(Task *task, const Strategy *strategy, const Estimate *estimate) {
    estimate_renew_allowance(estimate);
    return (Planner){.task = task,
                     .estimate = estimate,
                     .automaton = strategy->tester,
                     .ranks = strategy->ranks,
                     .rank = RANK_NONE,
                     .only = NO_ACTION,
                     .blur = instant_at(2 * estimate_tolerance(estimate)),
                     .chances = {.task = task, .alphabet = &strategy->tester->alphabet},
                     .found = wide_federation_new(task, 1),
                     .rest = wide_federation_new(task, 1)};
}

static void add_prospect(Planner *planner, uint32_t location, const WideFederation *zones,
                         bool leads) {
    if (zones->count == 0)
        return;
    const Shape *shape = automaton_shape(planner->automaton, location);
    WideFederation empty = wide_federation_new(planner->task, zones->dim);
    Prospect prospect = {location, leads, empty, empty};
    wide_federation_copy(&prospect.future, zones);
    wide_federation_up(&prospect.future);
    wide_federation_copy(&prospect.allowed, shape->urgent ? zones : &prospect.future);
    wide_federation_satisfy(&prospect.allowed, shape->clocks, shape->invariant);
    VECTOR_PUSH(planner->task, planner->prospects, prospect);
}

/* Sets `found` to the states of `zones` whose rank is below `rank`. */
static void find_ranked(Planner *planner, uint32_t location, const WideFederation *zones,
                        Rank rank) {
    const Ranks *ranks = planner->ranks;
    wide_federation_clear(&planner->found, zones->dim);
    for (uint32_t at = ranks->first[location];
         at < ranks->first[location + 1] && rank_below(ranks->zones[at].rank, rank); at++)
        add_ranked(&planner->found, zones, ranks->bounds + ranks->zones[at].zone, zones->dim - 1);
}

static Span span_of_zone(const WideFederation *zones, uint32_t index) {
    return span_of_row(wide_federation_zone(zones, index), zones->dim, zones->dim - 1);
}

static void add_found(Planner *planner, uint32_t action, Rank rank) {
    for (uint32_t at = 0; at < planner->found.count; at++)
        chances_add(&planner->chances, (Chance){action, span_of_zone(&planner->found, at), rank});
}

static void pull(Planner *planner, const Prospect *prospect, Edge edge, const Bound *target,
                 WideFederation *into) {
    estimate_pull(planner->estimate, prospect->location, edge, &prospect->allowed, target, into);
}

/* The ranked zones of the edge's target that are below the planner's rank. */
typedef struct {
    const RankedZone *first, *end;
} LowerZones;

static LowerZones lower_zones(const Planner *planner, Edge edge) {
    const Ranks *ranks = planner->ranks;
    LowerZones lower = {ranks->zones + ranks->first[edge.target],
                        ranks->zones + ranks->first[edge.target + 1]};
    while (lower.end > lower.first && !rank_below(lower.end[-1].rank, planner->rank))
        lower.end--;
    return lower;
}

static uint32_t observable_action(const Automaton *automaton, Edge edge) {
    return automaton_edge_kind(automaton, edge) == ACTION_INTERNAL
               ? NO_ACTION
               : automaton_label(automaton, edge)->action;
}

static void find_chances_of(Planner *planner, const Prospect *prospect, Edge edge) {
    if (automaton_edge_kind(planner->automaton, edge) == ACTION_OTHER_VALUES)
        return;
    LowerZones lower = lower_zones(planner, edge);
    for (const RankedZone *ranked = lower.first; ranked < lower.end; ranked++) {
        wide_federation_clear(&planner->found, prospect->allowed.dim);
        pull(planner, prospect, edge, planner->ranks->bounds + ranked->zone, &planner->found);
        add_found(planner, observable_action(planner->automaton, edge), ranked->rank);
    }
}

static void find_chances(Planner *planner, const Prospect *prospect) {
    if (planner->only == NO_ACTION) {
        find_ranked(planner, prospect->location, &prospect->allowed, planner->rank);
        add_found(planner, NO_ACTION, planner->rank);
    }
    Edges edges = automaton_edges(planner->automaton, prospect->location);
    for (uint32_t at = 0; at < edges.count; at++)
        if (planner->only == NO_ACTION ||
            observable_action(planner->automaton, edges.items[at]) == planner->only)
            find_chances_of(planner, prospect, edges.items[at]);
}

/* Takes from `rest` the states from which the edge leads to a lower rank. */
static void subtract_helpful(Planner *planner, const Prospect *prospect, Edge edge) {
    LowerZones lower = lower_zones(planner, edge);
    wide_federation_clear(&planner->found, prospect->allowed.dim);
    for (const RankedZone *ranked = lower.first; ranked < lower.end; ranked++)
        pull(planner, prospect, edge, planner->ranks->bounds + ranked->zone, &planner->found);
    wide_federation_subtract(&planner->rest, &planner->found);
}

/* The moments at which the input would not help some state. */
static Spans find_hazards(Planner *planner, uint32_t action) {
    const Automaton *automaton = planner->automaton;
    Spans hazards = {0};
    for (uint32_t at = 0; at < planner->prospects.count; at++) {
        const Prospect *prospect = &planner->prospects.items[at];
        wide_federation_copy(&planner->rest, &prospect->future);
        Edges edges = automaton_edges(automaton, prospect->location);
        for (uint32_t i = 0; i < edges.count; i++)
            if (automaton_label(automaton, edges.items[i])->action == action)
                subtract_helpful(planner, prospect, edges.items[i]);
        for (uint32_t i = 0; i < planner->rest.count; i++)
            spans_add(planner->task, &hazards, span_of_zone(&planner->rest, i));
    }
    return hazards;
}

/* The last moment before an output could take control away from the states that lead. */
typedef struct {
    Instant certain;  /* in every timing */
    Instant possible; /* in some */
} Control;

static void find_control_of(Planner *planner, const Prospect *prospect, Control *control) {
    const Automaton *automaton = planner->automaton;
    WideFederation kept = wide_federation_new(planner->task, prospect->allowed.dim);
    wide_federation_copy(&kept, &prospect->future);
    Edges edges = automaton_edges(automaton, prospect->location);
    for (uint32_t at = 0; at < edges.count; at++) {
        if (automaton_edge_kind(automaton, edges.items[at]) != ACTION_OUTPUT)
            continue;
        wide_federation_clear(&planner->rest, prospect->allowed.dim);
        pull(planner, prospect, edges.items[at], NULL, &planner->rest);
        subtract_helpful(planner, prospect, edges.items[at]);
        find_ranked(planner, prospect->location, &prospect->allowed, planner->rank);
        wide_federation_subtract(&planner->rest, &planner->found);
        for (uint32_t i = 0; i < planner->rest.count; i++)
            control->certain =
                instant_min(control->certain, span_of_zone(&planner->rest, i).first - 1);
        wide_federation_up(&planner->rest);
        wide_federation_subtract(&kept, &planner->rest);
    }
    for (uint32_t at = 0; at < kept.count; at++)
        control->possible = instant_max(control->possible, span_of_zone(&kept, at).last);
}

static Control find_control(Planner *planner) {
    Control control = {INSTANT_NEVER, 0};
    for (uint32_t at = 0; at < planner->prospects.count; at++)
        if (planner->prospects.items[at].leads)
            find_control_of(planner, &planner->prospects.items[at], &control);
    if (control.possible - planner->blur > control.certain)
        control.possible = control.certain + planner->blur;
    return control;
}

/* A chance whose span is now the logged delays to choose from. */
typedef struct {
    Chance chance;
    bool safe;
} Option;

/* The first delays after which the input helps however the real time falls; or an empty span. */
static Span safe_delays(Planner *planner, uint32_t action, Span range) {
    Spans hazards = find_hazards(planner, action);
    for (Span gap; !span_is_empty(gap = spans_first_gap(&hazards, range));
         range.first = gap.last + 1) {
        Span delays = {gap.first, gap.last == INSTANT_NEVER ? gap.last : gap.last - planner->blur};
        if (instant_ceiling(delays.first) <= instant_floor(delays.last))
            return delays;
    }
    return SPAN_EMPTY;
}

/* From the delay that aims at the middle of a window, to the end of that window as logged. */
static Span central_delays(const Planner *planner, Span window) {
    if (window.last == INSTANT_NEVER)
        return (Span){window.first + planner->blur, INSTANT_NEVER};
    Ticks middle = (instant_floor(window.first) + instant_ceiling(window.last)) / 2;
    Instant first = instant_max(0, instant_at(middle - estimate_tolerance(planner->estimate)));
    return (Span){first, instant_max(first, window.last - planner->blur)};
}

static Option option_of(Planner *planner, Chance chance, Control control) {
    chance.span =
        spans_around(chances_of_action(&planner->chances, chance.action), chance.span.first);
    if (chance.action == NO_ACTION || planner->blur == 0)
        return (Option){chance, true};
    Span safe = safe_delays(planner, chance.action, (Span){0, control.certain});
    if (!span_is_empty(safe))
        return (Option){{chance.action, safe, chance.rank}, true};
    /* The span covers all timings, so cutting it where the earliest loses control would aim before
     * the window opens in the others. */
    if (control.certain >= chance.span.first)
        chance.span.last = instant_min(chance.span.last, control.possible);
    return (Option){{chance.action, central_delays(planner, chance.span), chance.rank}, false};
}

static bool is_first_of_its_action(const Chances *chances, const Chance *chance) {
    for (const Chance *other = chances->list.items;
         other < chances->list.items + chances->list.count; other++)
        if (other->action == chance->action &&
            (chance_precedes(other, chance) || (other < chance && !chance_precedes(chance, other))))
            return false;
    return true;
}

/* Needs a chance that is not an output. */
static Chance choose(Planner *planner, bool keeps_control) {
    const Chances *chances = &planner->chances;
    Control control = keeps_control && planner->blur ? find_control(planner)
                                                     : (Control){INSTANT_NEVER, INSTANT_NEVER};
    Option best = option_of(planner, *chances_first(chances), control);
    for (uint32_t at = 0; planner->blur && at < chances->list.count; at++) {
        const Chance *chance = &chances->list.items[at];
        task_check(planner->task);
        if (chance_is_output(chances, chance) || !is_first_of_its_action(chances, chance) ||
            (chance->action == NO_ACTION && chance->span.first > control.certain))
            continue;
        Option option = option_of(planner, *chance, control);
        if (option.safe != best.safe ? option.safe : chance_precedes(&option.chance, &best.chance))
            best = option;
    }
    return best.chance;
}

static Move *take_chance(Task *task, const Planner *planner, Chance chance, Ticks lateness) {
    /* Extrapolation can add a state whose hidden step is due at once; a wait must still take time.
     */
    if (chance.action == NO_ACTION)
        chance.span.first = instant_max(chance.span.first, 1);
    Ticks delay = window_earliest_in_unit(chance.span),
          room = instant_floor(chance.span.last) - delay;
    if (chance.action != NO_ACTION && room >= 0) {
        lateness %= room + 1;
        delay = ticks_shortest_between(delay + lateness - lateness / 8, delay + lateness);
    }
    return chances_take(task, &planner->chances, chance, delay, planner->blur);
}

static Move *await_output(Task *task, const Planner *planner, Ticks patience) {
    Span outputs = chances_of_outputs(&planner->chances);
    Ticks delay = TICKS_NEVER;
    if (span_is_empty(outputs)) /* only extrapolation has put such states here */
        delay = TICKS_PER_UNIT;
    else if (outputs.last != INSTANT_NEVER)
        delay = window_earliest_in_unit((Span){outputs.last + 1, INSTANT_NEVER});
    else if (patience != TICKS_NEVER)
        delay = instant_floor(outputs.first) + patience;
    return chances_await(task, &planner->chances, delay, INSTANT_NEVER);
}

const Move *estimate_move(Task *task, const Strategy *strategy, const Estimate *estimate,
                          Pace pace) {
    Planner planner = planner_new(task_child(task), strategy, estimate);
    planner.rank = estimate_rank(estimate, strategy->ranks);
    for (uint32_t at = 0; at < estimate_states(estimate)->count; at++) {
        const Group *group = &estimate_states(estimate)->groups.items[at];
        find_ranked(&planner, group->discrete.location, &group->zones,
                    (Rank){planner.rank.losses, planner.rank.steps + 1});
        add_prospect(&planner, group->discrete.location, &planner.found, true);
        if (planner.found.count > 0)
            find_chances(&planner, &planner.prospects.items[planner.prospects.count - 1]);
        /* An exact tester's other states differ by timing alone, so the move should suit them. */
        if (strategy->exact)
            add_prospect(&planner, group->discrete.location, &group->zones, false);
    }
    bool keeps_control = strategy->exact && planner.rank.steps > 0;
    const Move *move =
        chances_first(&planner.chances)
            ? take_chance(task, &planner, choose(&planner, keeps_control), pace.lateness)
            : await_output(task, &planner, pace.patience);
    task_delete(planner.task);
    return move;
}

const Move *estimate_move_to_restart(Task *task, const Strategy *strategy,
                                     const Estimate *estimate) {
    const Alphabet *alphabet = &strategy->tester->alphabet;
    Planner planner = planner_new(task_child(task), strategy, estimate);
    for (uint32_t action = 0; action < alphabet->actions.count; action++)
        planner.only = alphabet->actions.items[action].is_restart ? action : planner.only;
    for (uint32_t at = 0; planner.only != NO_ACTION && at < estimate_states(estimate)->count;
         at++) {
        const Group *group = &estimate_states(estimate)->groups.items[at];
        add_prospect(&planner, group->discrete.location, &group->zones, true);
        find_chances(&planner, &planner.prospects.items[at]);
    }
    const Move *move = chances_first(&planner.chances)
                           ? take_chance(task, &planner, choose(&planner, false), 0)
                           : NULL;
    task_delete(planner.task);
    return move;
}

static void keep_best_chances(Planner *planner) {
    Chances *chances = &planner->chances;
    Rank best = RANK_NONE;
    for (uint32_t at = 0; at < chances->list.count; at++)
        if (rank_below(chances->list.items[at].rank, best))
            best = chances->list.items[at].rank;
    planner->rank = (Rank){best.losses, best.steps + 1};
    uint32_t kept = 0;
    for (uint32_t at = 0; at < chances->list.count; at++)
        if (rank_below(chances->list.items[at].rank, planner->rank))
            chances->list.items[kept++] = chances->list.items[at];
    chances->list.count = kept;
}

Move *estimate_move_along(Task *task, const Strategy *strategy, const Estimate *estimate, Leg leg) {
    Planner planner = planner_new(task_child(task), strategy, estimate);
    Edge edge = automaton_edges(strategy->tester, leg.location).items[leg.edge];
    for (uint32_t at = 0; at < estimate_states(estimate)->count; at++) {
        const Group *group = &estimate_states(estimate)->groups.items[at];
        bool leads = group->discrete.location == leg.location;
        if (leads || strategy->exact)
            add_prospect(&planner, group->discrete.location, &group->zones, leads);
        if (leads)
            find_chances_of(&planner, &planner.prospects.items[planner.prospects.count - 1], edge);
    }
    Move *move = NULL;
    if (chances_first(&planner.chances)) {
        if (leg.is_greedy)
            keep_best_chances(&planner);
        move = take_chance(task, &planner, choose(&planner, false), 0);
    } else if (planner.chances.list.count > 0) {
        move = await_output(task, &planner, TICKS_NEVER);
    }
    task_delete(planner.task);
    return move;
}
