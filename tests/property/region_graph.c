#include "tests/property/region_graph.h"

#include <stdlib.h>

#include "tests/support/testing.h"

enum { CLOCKS = ELAPSED + 1, BEYOND = INT8_MAX, FRACTIONS = 8 };

static void raise_to(Ticks *maximum, Ticks value) {
    if (*maximum < value)
        *maximum = value;
}

static void measure_formula(RegionGraph *graph, const RandomFormula *formula) {
    if (!formula)
        return;
    measure_formula(graph, formula->left);
    measure_formula(graph, formula->right);
    if (formula->kind != RANDOM_CLOCK_TEST)
        return;
    int units = abs(formula->value) + (formula->plus_variable ? RANDOM_VARIABLE_TOP : 0);
    if (formula->minus) {
        raise_to(&graph->spreads[formula->clock][formula->minus], units * TICKS_PER_UNIT);
        raise_to(&graph->spreads[formula->minus][formula->clock], units * TICKS_PER_UNIT);
    } else {
        raise_to(&graph->maxima[formula->clock], units * TICKS_PER_UNIT);
    }
}

static void measure_process(RegionGraph *graph, const RandomProcess *process, Ticks *set_to) {
    for (int i = 0; i < process->location_count; i++)
        measure_formula(graph, process->locations[i].invariant);
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const RandomEdge *edge = &process->edges.items[i];
        measure_formula(graph, edge->guard);
        for (int clock = 1; clock <= RANDOM_CLOCKS; clock++)
            raise_to(&set_to[clock], edge->update.values[clock] * TICKS_PER_UNIT);
    }
}

static void measure(RegionGraph *graph) {
    const RandomModel *model = graph->model;
    for (int left = 0; left < CLOCKS; left++) {
        graph->maxima[left] = -1;
        for (int right = 0; right < CLOCKS; right++)
            graph->spreads[left][right] = -1;
    }
    Ticks set_to[CLOCKS] = {0};
    for (int process = 0; process < model->process_count; process++)
        measure_process(graph, &model->processes[process], set_to);
    measure_process(graph, &model->purpose.observer, set_to);
    measure_formula(graph, model->purpose.reach);
    measure_formula(graph, model->restart_guard);
    /* Setting y to k turns x - y < c into x < c + k. */
    for (int left = 1; left < CLOCKS; left++)
        for (int right = 1; right < CLOCKS; right++)
            if (graph->spreads[left][right] >= 0)
                raise_to(&graph->maxima[left], graph->spreads[left][right] + set_to[right]);
    if (graph->has_stopwatch)
        graph->maxima[ELAPSED] = graph->grain;
}

static bool matters(const RegionGraph *graph, const Concrete *state, int clock) {
    return state->clocks[clock] <= graph->maxima[clock];
}

/* Even for a whole number of grains, odd between two. */
static int8_t classify(const RegionGraph *graph, Ticks value) {
    Ticks fraction = value % graph->grain;
    return (int8_t)(2 * (value / graph->grain) + (fraction > 0) - (fraction < 0));
}

typedef struct {
    int8_t locations[RANDOM_PROCESSES], purpose, variable;
    int8_t classes[CLOCKS][CLOCKS];
} RegionKey;

static int8_t classify_difference(const RegionGraph *graph, const Concrete *state, int left,
                                  int right) {
    Ticks difference = state->clocks[left] - state->clocks[right];
    Ticks spread = graph->spreads[left][right];
    if ((matters(graph, state, left) && matters(graph, state, right)) ||
        llabs(difference) <= spread)
        return classify(graph, difference);
    return spread >= 0 && difference < 0 ? -BEYOND : BEYOND;
}

static RegionKey key_of(const RegionGraph *graph, const Concrete *state) {
    RegionKey key = {.purpose = (int8_t)state->purpose, .variable = (int8_t)state->variable};
    for (int process = 0; process < RANDOM_PROCESSES; process++)
        key.locations[process] = (int8_t)state->locations[process];
    for (int left = 1; left < CLOCKS; left++) {
        key.classes[left][0] =
            matters(graph, state, left) ? classify(graph, state->clocks[left]) : BEYOND;
        for (int right = 1; right < left; right++)
            key.classes[left][right] = classify_difference(graph, state, left, right);
    }
    return key;
}

/* Spreads the fractions evenly and keeps their order, so that there is room between any two. */
static Concrete respace(const RegionGraph *graph, const Concrete *state) {
    Concrete spaced = *state;
    for (int clock = 1; clock < CLOCKS; clock++) {
        Ticks fraction = state->clocks[clock] % graph->grain;
        int smaller = 0;
        for (int other = 0; other < CLOCKS; other++)
            smaller += state->clocks[other] % graph->grain < fraction;
        spaced.clocks[clock] += smaller * (graph->grain / FRACTIONS) - fraction;
    }
    spaced.clocks[ELAPSED] %= graph->grain;
    return spaced;
}

static bool is_instant(const RegionGraph *graph, const Concrete *state) {
    for (int clock = 1; clock < CLOCKS; clock++)
        if (matters(graph, state, clock) && state->clocks[clock] % graph->grain == 0)
            return true;
    return concrete_is_urgent(graph->model, state);
}

/* The time until a clock that matters is next whole, or TICKS_NEVER. */
static Ticks until_whole(const RegionGraph *graph, const Concrete *state) {
    Ticks soonest = TICKS_NEVER;
    for (int clock = 1; clock < CLOCKS; clock++) {
        Ticks rest = graph->grain - state->clocks[clock] % graph->grain;
        if (state->clocks[clock] < graph->maxima[clock] && rest < soonest)
            soonest = rest;
    }
    return soonest;
}

uint32_t region_graph_find(RegionGraph *graph, const Concrete *state) {
    Concrete wound = *state;
    wound.clocks[ELAPSED] %= graph->grain;
    RegionKey key = key_of(graph, &wound);
    uint32_t number = interner_add(graph->task, &graph->keys, &key, sizeof key);
    if (number == graph->regions.count) {
        Region *region = NEW(graph->task, Region);
        region->sample = respace(graph, &wound);
        region->accepting = concrete_accepts(graph->model, &region->sample);
        region->instant = is_instant(graph, &region->sample);
        VECTOR_PUSH(graph->task, graph->regions, region);
    }
    return number;
}

static uint32_t find_later(RegionGraph *graph, const Region *region) {
    Ticks delay = until_whole(graph, &region->sample);
    if (region->instant || delay == TICKS_NEVER)
        delay = graph->grain / FRACTIONS / 2;
    if (!concrete_can_wait(graph->model, &region->sample, delay))
        return NO_INDEX;
    Concrete later = concrete_after(&region->sample, delay);
    return region_graph_find(graph, &later);
}

static void expand(RegionGraph *graph, Region *region) {
    ConcreteSteps steps;
    concrete_steps(graph->model, &region->sample, &steps);
    RegionEdge *edges = NEW_ARRAY(graph->task, RegionEdge, steps.count);
    for (int i = 0; i < steps.count; i++)
        edges[i] =
            (RegionEdge){steps.items[i].action, region_graph_find(graph, &steps.items[i].target)};
    region->edges = edges;
    region->edge_count = steps.count;
    region->later = find_later(graph, region);
    region->expanded = true;
}

const Region *region_graph_at(RegionGraph *graph, uint32_t region) {
    Region *found = graph->regions.items[region];
    if (!found->expanded)
        expand(graph, found);
    return found;
}

static RegionGraph *graph_new(Task *task, const RandomModel *model, Ticks grain, bool timed) {
    RegionGraph *graph = NEW(task, RegionGraph);
    *graph = (RegionGraph){.task = task, .model = model, .grain = grain, .has_stopwatch = timed};
    measure(graph);
    region_graph_find(graph, &(Concrete){0});
    return graph;
}

RegionGraph *region_graph_whole(Task *task, const RandomModel *model) {
    RegionGraph *graph = graph_new(task, model, TICKS_PER_UNIT, false);
    for (uint32_t region = 0; region < graph->regions.count; region++)
        region_graph_at(graph, region);
    return graph;
}

RegionGraph *region_graph_timed(Task *task, const RandomModel *model, Ticks grain) {
    return graph_new(task, model, grain, true);
}

static bool leads_into(const Region *region, const bool *set) {
    for (int i = 0; i < region->edge_count; i++)
        if (set[region->edges[i].target])
            return true;
    return region->later != NO_INDEX && set[region->later];
}

const bool *region_graph_reaching(RegionGraph *graph, bool (*wanted)(const Region *region)) {
    bool *reaching = NEW_ARRAY(graph->task, bool, graph->regions.count);
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t i = graph->regions.count; i-- > 0;) {
            const Region *region = graph->regions.items[i];
            if (!reaching[i] && (wanted(region) || leads_into(region, reaching)))
                reaching[i] = grew = true;
        }
    }
    return reaching;
}

void region_graph_ray(RegionGraph *graph, const Concrete *state, Ray *ray) {
    ray->count = 0;
    Ticks now = 0;
    for (uint32_t number = region_graph_find(graph, state); number != NO_INDEX;) {
        const Region *region = region_graph_at(graph, number);
        RayPiece piece = {.region = number, .instant = region->instant, .start = now, .end = now};
        if (!piece.instant) {
            Concrete there = concrete_after(state, now);
            Ticks length = until_whole(graph, &there);
            now = piece.end = length == TICKS_NEVER ? TICKS_NEVER : now + length;
        }
        assert_true(ray->count < RAY_PIECES);
        ray->pieces[ray->count++] = piece;
        number = region->later == number ? NO_INDEX : region->later;
    }
}
