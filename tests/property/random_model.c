/* Wholly random automata are dull: most cannot reach their purpose, or do so in one step. So each
 * process here is a chain towards its last location, with random detours and setbacks added. */
#include "tests/property/random_model.h"

#include "core/base/random.h"

typedef struct {
    Task *task;
    Random random;
    RandomModelKind kind;
    RandomModel *model;
    int clocks;  /* those that the formula being made may read */
    int largest; /* constant */
    /* Each model uses only some of the rarer features, or they would drown each other. */
    bool differences, nonzero_updates, connectives;
    bool in_environment; /* the process being made */
} Generator;

static int between(Generator *generator, int least, int greatest) {
    return least + (int)random_below(&generator->random, (uint64_t)greatest - least + 1);
}

static bool chance(Generator *generator, int percent) {
    return between(generator, 1, 100) <= percent;
}

static const RandomFormula *keep(Generator *generator, RandomFormula formula) {
    return task_copy(generator->task, &formula, 1, sizeof formula);
}

static const RandomFormula *join(Generator *generator, RandomOperator kind,
                                 const RandomFormula *left, const RandomFormula *right) {
    return keep(generator, (RandomFormula){.kind = kind, .left = left, .right = right});
}

static const RandomFormula *both(Generator *generator, const RandomFormula *left,
                                 const RandomFormula *right) {
    if (!left || !right)
        return left ? left : right;
    return join(generator, RANDOM_AND, left, right);
}

static const RandomFormula *clock_test(Generator *generator, RandomRelation relation, int least) {
    RandomFormula test = {.kind = RANDOM_CLOCK_TEST, .relation = relation};
    test.clock = between(generator, 1, generator->clocks);
    test.value = between(generator, least, generator->largest);
    if (generator->differences && generator->clocks > 1 && chance(generator, 30)) {
        test.minus =
            1 + (test.clock + between(generator, 0, generator->clocks - 2)) % generator->clocks;
        test.value = between(generator, relation <= RANDOM_AT_MOST ? least : -1, 1);
    } else if (generator->model->has_variable && test.value <= 1) {
        test.plus_variable = chance(generator, 20);
    }
    return keep(generator, test);
}

static const RandomFormula *any_clock_test(Generator *generator) {
    RandomRelation relation = between(generator, RANDOM_LESS, RANDOM_GREATER);
    return clock_test(generator, relation, relation == RANDOM_LESS);
}

static const RandomFormula *location_test(Generator *generator, int process, int location) {
    return keep(generator, (RandomFormula){
                               .kind = RANDOM_LOCATION_TEST,
                               .process = process,
                               .value = location,
                           });
}

static const RandomFormula *any_test(Generator *generator) {
    const RandomModel *model = generator->model;
    if (model->has_variable && chance(generator, 25)) {
        RandomFormula test = {.kind = RANDOM_VARIABLE_TEST};
        test.relation = between(generator, RANDOM_AT_MOST, RANDOM_UNEQUAL);
        test.value = between(generator, 0, RANDOM_VARIABLE_TOP - 1);
        return keep(generator, test);
    }
    if (model->process_count > 1 && chance(generator, 10)) {
        int process = between(generator, 0, model->process_count - 1);
        if (model->has_environment && !generator->in_environment)
            process = 0;
        int last = model->processes[process].location_count - 1;
        return location_test(generator, process, between(generator, 0, last));
    }
    return any_clock_test(generator);
}

static const RandomFormula *any_formula(Generator *generator, int depth) {
    if (depth == 0 || chance(generator, 60))
        return any_test(generator);
    RandomOperator kind =
        generator->connectives ? between(generator, RANDOM_AND, RANDOM_NOT) : RANDOM_AND;
    const RandomFormula *left = any_formula(generator, depth - 1);
    return join(generator, kind, left,
                kind == RANDOM_NOT ? NULL : any_formula(generator, depth - 1));
}

static const RandomFormula *any_guard(Generator *generator) {
    return chance(generator, 25) ? NULL : any_formula(generator, generator->connectives ? 2 : 1);
}

/* For the way forward, which too many conditions would block. */
static const RandomFormula *mild_guard(Generator *generator) {
    if (chance(generator, 30))
        return any_guard(generator);
    return chance(generator, 25) ? NULL : any_clock_test(generator);
}

/* It holds when all clocks are zero. */
static const RandomFormula *upper_bound(Generator *generator) {
    if (chance(generator, 30))
        return clock_test(generator, RANDOM_LESS, 1);
    return clock_test(generator, RANDOM_AT_MOST, chance(generator, 10) ? 0 : 1);
}

static RandomLocation any_location(Generator *generator, bool initial) {
    RandomLocation location = {0};
    if (chance(generator, initial ? 2 : 9))
        location.urgency = between(generator, RANDOM_URGENT, RANDOM_COMMITTED);
    if (chance(generator, initial ? 25 : 35))
        location.invariant = upper_bound(generator);
    if (chance(generator, 8)) {
        const RandomFormula *more = initial ? upper_bound(generator) : any_clock_test(generator);
        location.invariant = both(generator, location.invariant, more);
    }
    return location;
}

static RandomUpdate any_update(Generator *generator) {
    RandomUpdate update = {0};
    /* The system alone must allow at any time what its environment ever does to a clock. */
    if (generator->in_environment) {
        update.sets[generator->clocks] = chance(generator, 20);
        return update;
    }
    for (int clock = 1; clock <= generator->clocks; clock++) {
        update.sets[clock] = chance(generator, 45);
        if (update.sets[clock] && generator->nonzero_updates && chance(generator, 30))
            update.values[clock] = between(generator, 1, 2);
    }
    if (generator->model->has_variable && chance(generator, 35)) {
        update.change = between(generator, RANDOM_ASSIGN, RANDOM_INCREMENT);
        update.assigned = between(generator, 0, RANDOM_VARIABLE_TOP);
    }
    return update;
}

/* With two processes, the second owns the last input and the last output. */
static RandomAction own_action(Generator *generator, int process, int output_percent) {
    if (generator->kind >= RANDOM_WITH_INTERNALS && chance(generator, 30))
        return chance(generator, 25) ? RANDOM_HIDDEN : RANDOM_UNNAMED;
    int first = chance(generator, output_percent) ? RANDOM_OUTPUT_P : RANDOM_INPUT_A;
    if (generator->kind != RANDOM_DETERMINISTIC)
        return first + between(generator, 0, 1);
    if (process == 1)
        return first + 2;
    return first + between(generator, 0, generator->model->process_count == 1 ? 2 : 1);
}

static bool compete(const RandomEdge *left, const RandomEdge *right) {
    if (left->from != right->from || left->action != right->action)
        return false;
    return left->action != RANDOM_UNNAMED || left->channel == right->channel;
}

/* In a deterministic model, a new edge yields to the earlier ones that it competes with. */
static void add_edge(Generator *generator, RandomProcess *process, RandomEdge edge) {
    for (uint32_t i = 0; i < process->edges.count; i++) {
        const RandomEdge *earlier = &process->edges.items[i];
        if (generator->kind != RANDOM_DETERMINISTIC || !compete(earlier, &edge))
            continue;
        if (!earlier->guard)
            return;
        edge.guard = both(generator, edge.guard, join(generator, RANDOM_NOT, earlier->guard, NULL));
    }
    VECTOR_PUSH(generator->task, process->edges, edge);
}

static RandomEdge any_edge(Generator *generator, int from, int to, RandomAction action) {
    RandomEdge edge = {.from = from, .to = to, .action = action};
    edge.guard = to == from + 1 ? mild_guard(generator) : any_guard(generator);
    edge.update = any_update(generator);
    return edge;
}

/* Channel 1 is observed at P0 and channel 2 at P1. P0 sends on both. */
static void add_own_edge(Generator *generator, int process, int from, int to, int output_percent) {
    RandomAction action = own_action(generator, process, output_percent);
    RandomEdge edge = any_edge(generator, from, to, action);
    int shared_percent = !generator->model->has_environment                             ? 25
                         : generator->in_environment && random_action_is_output(action) ? 100
                                                                                        : 60;
    if (generator->model->process_count > 1 && chance(generator, shared_percent)) {
        edge.channel = process + 1;
        edge.sends = process == 0;
    }
    add_edge(generator, &generator->model->processes[process], edge);
}

static void add_partner_edge(Generator *generator, int process, int from) {
    RandomProcess *own = &generator->model->processes[process];
    int to = between(generator, 0, own->location_count - 1);
    RandomEdge edge = any_edge(generator, from, to, RANDOM_UNNAMED);
    edge.channel = 2 - process;
    edge.sends = process == 0;
    add_edge(generator, own, edge);
}

static void fill_process(Generator *generator, int process) {
    RandomProcess *own = &generator->model->processes[process];
    int last = own->location_count - 1;
    generator->in_environment = generator->model->has_environment && process == 1;
    for (int from = 0; from <= last; from++) {
        own->locations[from] = any_location(generator, from == 0);
        if (from < last)
            add_own_edge(generator, process, from, from + 1, 50);
        for (int more = between(generator, 0, 2); more > 0; more--) {
            int to = between(generator, 0, chance(generator, 75) ? from : last);
            add_own_edge(generator, process, from, to, 60);
        }
        if (generator->model->process_count > 1 && chance(generator, 70))
            add_partner_edge(generator, process, from);
    }
}

/* An action that P0 has on some edge at or after `*position` in its list, if there is one. */
static RandomAction watched_action(Generator *generator, uint32_t *position) {
    const RandomProcess *process = &generator->model->processes[0];
    *position += between(generator, 0, 2);
    RandomAction action = process->edges.items[*position % process->edges.count].action;
    return action == RANDOM_UNNAMED ? RANDOM_OUTPUT_P : action;
}

static void add_observer_edge(Generator *generator, int from, int to, RandomAction action) {
    RandomPurpose *purpose = &generator->model->purpose;
    RandomEdge edge = {.from = from, .to = to, .action = action};
    if (purpose->form == RANDOM_OBSERVER) {
        edge.guard = chance(generator, 20) ? NULL : mild_guard(generator);
        edge.update.sets[generator->clocks] = purpose->has_clock && chance(generator, 40);
    }
    add_edge(generator, &purpose->observer, edge);
}

static void fill_observer(Generator *generator) {
    RandomPurpose *purpose = &generator->model->purpose;
    int last = between(generator, 1, 3);
    purpose->observer.location_count = last + 1;
    generator->clocks = generator->model->clock_count;
    uint32_t position = 0;
    for (int from = 0; from < last; from++)
        add_observer_edge(generator, from, from + 1, watched_action(generator, &position));
    for (int from = 0; purpose->form == RANDOM_OBSERVER && from <= last; from++) {
        if (chance(generator, 40)) {
            int to = between(generator, 0, from);
            add_observer_edge(generator, from, to, watched_action(generator, &position));
        }
    }
}

static void fill_reach(Generator *generator) {
    RandomModel *model = generator->model;
    const RandomFormula *end = location_test(generator, 0, model->processes[0].location_count - 1);
    const RandomFormula *more = chance(generator, 45) ? any_formula(generator, 1) : NULL;
    model->purpose.reach = both(generator, end, more);
}

static void choose_size(Generator *generator) {
    RandomModel *model = generator->model;
    int most_clocks = generator->kind == RANDOM_DETERMINISTIC || chance(generator, 20) ? 3 : 2;
    model->clock_count = chance(generator, 20) ? 1 : between(generator, 2, most_clocks);
    generator->largest = model->clock_count == 3 ? 2 : between(generator, 2, 3);
    model->purpose.form =
        chance(generator, 30) ? RANDOM_REACH : between(generator, RANDOM_REACH, RANDOM_OBSERVER);
    model->purpose.has_clock =
        model->purpose.form == RANDOM_OBSERVER && model->clock_count > 1 && chance(generator, 70);
    generator->clocks = model->clock_count - model->purpose.has_clock;
    model->has_variable = chance(generator, 30);
    model->has_environment = generator->kind == RANDOM_WITH_ENVIRONMENT;
    model->process_count = chance(generator, 30) || model->has_environment ? 2 : 1;
    model->processes[0].location_count =
        between(generator, 3, model->process_count == 1 ? RANDOM_LOCATIONS : 4);
    model->processes[1].location_count = model->process_count == 1 ? 0 : 2;
}

const RandomModel *random_model_new(Task *task, uint64_t seed, RandomModelKind kind) {
    RandomModel *model = NEW(task, RandomModel);
    Generator generator = {.task = task, .random = {seed * 3 + kind}, .kind = kind, .model = model};
    choose_size(&generator);
    generator.differences = chance(&generator, 25);
    generator.nonzero_updates = chance(&generator, 25);
    generator.connectives = chance(&generator, 50);
    for (int process = 0; process < model->process_count; process++)
        fill_process(&generator, process);
    model->has_restart = chance(&generator, 60);
    if (model->has_restart && chance(&generator, 40))
        model->restart_guard = any_formula(&generator, 1);
    if (model->purpose.form == RANDOM_REACH)
        fill_reach(&generator);
    else
        fill_observer(&generator);
    return model;
}
