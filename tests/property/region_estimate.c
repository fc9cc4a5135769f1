#include "tests/property/region_estimate.h"

#include "tests/property/random_environment.h"
#include "tests/support/testing.h"

static bool is_accepting(const Region *region) {
    return region->accepting;
}

RegionJudge *region_judge_without_ranks(Task *task, const RandomModel *model, Ticks grain) {
    RegionJudge *judge = NEW(task, RegionJudge);
    judge->timed = region_graph_timed(task, model, grain);
    judge->system = random_system_alone(task, model);
    return judge;
}

RegionJudge *region_judge_new(Task *task, const RandomModel *model, Ticks grain) {
    RegionJudge *judge = region_judge_without_ranks(task, model, grain);
    judge->whole = region_graph_whole(task, model);
    judge->hopeful = region_graph_reaching(judge->whole, is_accepting);
    return judge;
}

/* A set being gathered. Only one is at a time, since all share the judge's marks. */
static Indices begin_set(RegionJudge *judge) {
    judge->mark++;
    return (Indices){0};
}

static void include(RegionJudge *judge, Indices *set, uint32_t region) {
    Task *task = judge->timed->task;
    while (judge->marks.count <= region)
        VECTOR_PUSH(task, judge->marks, 0);
    if (judge->marks.items[region] != judge->mark)
        VECTOR_PUSH(task, *set, region);
    judge->marks.items[region] = judge->mark;
}

static bool on_grid(RegionJudge *judge, uint32_t region) {
    return judge->timed->regions.items[region]->sample.clocks[ELAPSED] == 0;
}

/* Adds all that can happen unseen within the same slot. */
static void close_set(RegionJudge *judge, Indices *set) {
    for (uint32_t i = 0; i < set->count; i++) {
        const Region *region = region_graph_at(judge->timed, set->items[i]);
        for (int edge = 0; edge < region->edge_count; edge++)
            if (random_action_is_internal(region->edges[edge].action))
                include(judge, set, region->edges[edge].target);
        if (region->later != NO_INDEX && !on_grid(judge, set->items[i]) &&
            !on_grid(judge, region->later))
            include(judge, set, region->later);
    }
}

static Indices next_slot(RegionJudge *judge, Indices set) {
    Indices next = begin_set(judge);
    for (uint32_t i = 0; i < set.count; i++) {
        uint32_t later = region_graph_at(judge->timed, set.items[i])->later;
        if (later != NO_INDEX && on_grid(judge, later) != on_grid(judge, set.items[i]))
            include(judge, &next, later);
    }
    close_set(judge, &next);
    return next;
}

static ActionSet refused_by(RegionJudge *judge, Indices set) {
    ActionSet refused = 0;
    for (uint32_t i = 0; i < set.count; i++) {
        Region *region = judge->timed->regions.items[set.items[i]];
        for (RandomAction input = RANDOM_INPUT_A; !region->knows_refused && input <= RANDOM_RESTART;
             input++)
            region->refused |= (ActionSet)concrete_refuses(judge->system, &region->sample, input)
                               << input;
        region->knows_refused = true;
        refused |= region->refused;
    }
    return refused;
}

ActionSet region_estimate_refused(const RegionEstimate *estimate) {
    return refused_by(estimate->judge, estimate->regions);
}

static ActionSet avoided_by(RegionJudge *judge, Indices set) {
    return judge->system->unaccepted_inputs == UNACCEPTED_AVOID ? refused_by(judge, set) : 0;
}

static Indices after_action(RegionJudge *judge, Indices set, RandomAction action) {
    Indices next = begin_set(judge);
    if (avoided_by(judge, set) >> action & 1)
        return next;
    for (uint32_t i = 0; i < set.count; i++) {
        const Region *region = region_graph_at(judge->timed, set.items[i]);
        for (int edge = 0; edge < region->edge_count; edge++)
            if (region->edges[edge].action == action)
                include(judge, &next, region->edges[edge].target);
    }
    close_set(judge, &next);
    return next;
}

static bool any_accepts(const RegionEstimate *estimate) {
    for (uint32_t i = 0; i < estimate->regions.count; i++)
        if (estimate->judge->timed->regions.items[estimate->regions.items[i]]->accepting)
            return true;
    return false;
}

static bool any_hopeful(const RegionEstimate *estimate) {
    RegionJudge *judge = estimate->judge;
    if (!judge->whole)
        return estimate->regions.count > 0;
    uint32_t count = judge->whole->regions.count;
    for (uint32_t i = 0; i < estimate->regions.count; i++) {
        const Region *fine = judge->timed->regions.items[estimate->regions.items[i]];
        uint32_t coarse = region_graph_find(judge->whole, &fine->sample);
        assert_true(coarse < count);
        if (judge->hopeful[coarse])
            return true;
    }
    return false;
}

/* A verdict yields only to fail. */
static void decide(RegionEstimate *estimate, Verdict verdict) {
    if (estimate->verdict != VERDICT_RUNNING && verdict != VERDICT_FAIL)
        return;
    estimate->verdict = verdict;
    estimate->deciding_step = estimate->step_count ? estimate->step_count - 1 : NO_INDEX;
}

static void judge_present(RegionEstimate *estimate) {
    if (any_accepts(estimate))
        decide(estimate, VERDICT_PASS);
    else if (!any_hopeful(estimate))
        decide(estimate, VERDICT_INCONCLUSIVE);
}

RegionEstimate region_estimate_start(RegionJudge *judge) {
    RegionEstimate estimate = {
        .judge = judge, .regions = begin_set(judge), .deciding_step = NO_INDEX};
    include(judge, &estimate.regions, 0);
    close_set(judge, &estimate.regions);
    judge_present(&estimate);
    return estimate;
}

RegionEstimate region_estimate_step(const RegionEstimate *estimate, Ticks delay,
                                    RandomAction action) {
    RegionJudge *judge = estimate->judge;
    assert_int_equal(delay % judge->timed->grain, 0);
    RegionEstimate next = *estimate;
    next.step_count++;
    if (next.regions.count == 0)
        return next;
    for (Ticks slot = 0; slot < 2 * delay / judge->timed->grain; slot++) {
        next.regions = next_slot(judge, next.regions);
        if (any_accepts(&next))
            decide(&next, VERDICT_PASS);
    }
    bool excused = next.regions.count > 0 && random_action_is_input(action);
    if (action != RANDOM_UNNAMED)
        next.regions = after_action(judge, next.regions, action);
    if (next.regions.count == 0 && !excused)
        decide(&next, VERDICT_FAIL);
    next.met_unspecified_input = next.regions.count == 0 && excused;
    judge_present(&next);
    return next;
}

RegionEstimate region_estimate_ignoring(const RegionEstimate *estimate, RandomAction input) {
    RegionJudge *judge = estimate->judge;
    RegionEstimate next = *estimate;
    next.regions = after_action(judge, estimate->regions, input);
    for (uint32_t i = 0; i < estimate->regions.count; i++)
        if (refused_by(judge, (Indices){&estimate->regions.items[i], 1, 1}) >> input & 1)
            include(judge, &next.regions, estimate->regions.items[i]);
    close_set(judge, &next.regions);
    return next;
}

static bool has_way_out(RegionJudge *judge, uint32_t number) {
    const Region *region = region_graph_at(judge->timed, number);
    for (int edge = 0; edge < region->edge_count; edge++)
        if (random_action_is_output(region->edges[edge].action))
            return true;
    return region->later != NO_INDEX && on_grid(judge, region->later) != on_grid(judge, number);
}

static bool is_timelock(RegionJudge *judge, uint32_t region) {
    if (has_way_out(judge, region))
        return false;
    Indices reached = begin_set(judge);
    include(judge, &reached, region);
    close_set(judge, &reached);
    for (uint32_t i = 0; i < reached.count; i++)
        if (has_way_out(judge, reached.items[i]))
            return false;
    return true;
}

bool region_estimate_meets_timelock(const RegionEstimate *estimate) {
    const Indices slots[] = {estimate->regions, next_slot(estimate->judge, estimate->regions)};
    for (size_t slot = 0; slot < COUNT_OF(slots); slot++)
        for (uint32_t i = 0; i < slots[slot].count; i++)
            if (is_timelock(estimate->judge, slots[slot].items[i]))
                return true;
    return false;
}

RegionForecast region_estimate_forecast(const RegionEstimate *estimate) {
    RegionJudge *judge = estimate->judge;
    RegionForecast forecast = {0};
    for (Indices set = estimate->regions; set.count > 0 && forecast.length < FORECAST_SLOTS;
         set = next_slot(judge, set)) {
        for (uint32_t i = 0; i < set.count; i++) {
            const Region *region = region_graph_at(judge->timed, set.items[i]);
            for (int edge = 0; edge < region->edge_count; edge++)
                if (!random_action_is_internal(region->edges[edge].action))
                    forecast.actions[forecast.length] |= 1U << region->edges[edge].action;
            forecast.accepting[forecast.length] |= region->accepting;
        }
        forecast.actions[forecast.length++] &= ~avoided_by(judge, set);
    }
    return forecast;
}
