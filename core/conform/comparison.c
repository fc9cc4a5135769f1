/* A location pairs one of the model with one of the observer, and its clocks are the model's
 * followed by the observer's. Where the model is stuck (divergence.h), a hidden edge leads to a
 * "silent" copy of the location, which has no invariant and no edge of the model: time passes, and
 * once the model's own deadline is over, inputs are ignored. */
#include "core/conform/comparison.h"

#include "core/conform/divergence.h"
#include "core/explore/refusals.h"
#include "core/policy/markers.h"

typedef struct {
    uint32_t model, observer; /* locations */
    uint32_t is_silent;
} Pair;

typedef struct {
    Pair pair;
    ClockBounds bounds;
    const char *fault;
    bool is_expanded;
} Paired;

struct Comparison {
    Task *task;
    Role role;
    const Observer *observer;
    Unfolding *unfolding;
    Space model;
    RefusalFinder *refusals;
    Divergence *divergence;

    Space space;
    Automaton *automaton;
    Interner pairs;
    VECTOR(Paired) locations;
    Indices actions;     /* by the model's action: the number here, where it is known */
    Clock offset, since; /* added to the observer's clocks; the time since falling silent */

    /* The edge under construction. */
    uint32_t source;
    VECTOR(Constraint) guard, invariant;
    VECTOR(Assignment) update;
    VECTOR(Edge) model_edges;
};

static Constraint of_model(const Comparison *comparison, Constraint constraint) {
    constraint.bound = bound_scale(constraint.bound, comparison->observer->scale,
                                   comparison->automaton->clock_names.count);
    return constraint;
}

static Clock of_observer(const Comparison *comparison, Clock clock) {
    return clock ? clock + comparison->offset : 0;
}

static Conjunction model_invariant(const Comparison *comparison, uint32_t location) {
    return automaton_shape(comparison->model.automaton, location)->invariant.items[0];
}

/* Refusals and timelocks read the model's constraints negated, so its bounds count both ways. */
static ClockBounds find_clocks(Comparison *comparison, Pair pair, Clock *clocks, uint32_t *dim) {
    const Observer *observer = comparison->observer;
    const Shape *own = automaton_shape(comparison->model.automaton, pair.model);
    ClockSet others = automaton_shape(observer->automaton, pair.observer)->clocks;
    ClockBounds bounds = unfolding_bounds(comparison->unfolding, pair.model);
    int32_t *lower = NEW_ARRAY(comparison->task, int32_t, 2 * (own->clocks.count + others.count));
    int32_t *upper = lower + own->clocks.count + others.count;
    *dim = 1;
    for (uint32_t row = 1; row < own->clocks.count; row++, ++*dim) {
        int32_t larger =
            bounds.lower[row] > bounds.upper[row] ? bounds.lower[row] : bounds.upper[row];
        clocks[*dim] = own->clocks.items[row];
        lower[*dim] = upper[*dim] =
            BOUND_VALUE(of_model(comparison, (Constraint){.bound = BOUND_BELOW(larger)}).bound);
    }
    for (uint32_t row = 1; row < others.count; row++, ++*dim) {
        clocks[*dim] = of_observer(comparison, others.items[row]);
        lower[*dim] = observer->bounds.lower[pair.observer][row];
        upper[*dim] = observer->bounds.upper[pair.observer][row];
    }
    if (pair.is_silent && own->urgent)
        clocks[(*dim)++] = comparison->since;
    return (ClockBounds){lower, upper};
}

static void add_location(Comparison *comparison, Paired paired, const Shape *shape) {
    VECTOR_PUSH(comparison->task, comparison->locations, paired);
    automaton_add_location(comparison->task, comparison->automaton,
                           automaton_add_shape(comparison->task, comparison->automaton, shape),
                           NULL);
}

static uint32_t locate(Comparison *comparison, Pair pair) {
    uint32_t location = interner_add(comparison->task, &comparison->pairs, &pair, sizeof pair);
    if (location < comparison->locations.count)
        return location;
    Conjunction own = model_invariant(comparison, pair.model);
    comparison->invariant.count = 0;
    for (uint32_t at = 0; at < own.count && !pair.is_silent; at++)
        VECTOR_PUSH(comparison->task, comparison->invariant, of_model(comparison, own.items[at]));
    Clock clocks[LARGEST_DIMENSION] = {0};
    Conjunction invariant = {comparison->invariant.items, comparison->invariant.count};
    Shape shape = {.clocks.items = clocks,
                   .invariant = {&invariant, 1},
                   .urgent = !pair.is_silent &&
                             automaton_shape(comparison->model.automaton, pair.model)->urgent};
    Paired paired = {.pair = pair,
                     .bounds = find_clocks(comparison, pair, clocks, &shape.clocks.count)};
    add_location(comparison, paired, &shape);
    return location;
}

static void begin_edge(Comparison *comparison, Conjunction of_the_model) {
    comparison->guard.count = comparison->update.count = 0;
    for (uint32_t at = 0; at < of_the_model.count; at++)
        VECTOR_PUSH(comparison->task, comparison->guard,
                    of_model(comparison, of_the_model.items[at]));
}

static void end_edge(Comparison *comparison, uint32_t action, uint32_t target) {
    Label label = {.action = action,
                   .guard = {comparison->guard.items, comparison->guard.count},
                   .update = {comparison->update.items, comparison->update.count}};
    automaton_add_edge(
        comparison->task, comparison->automaton, comparison->source,
        (Edge){target, automaton_add_label(comparison->task, comparison->automaton, &label)});
}

/* What the constraint says before the update, which sets clocks to values. */
static Constraint before_update(Constraint constraint, Update update) {
    for (uint32_t at = 0; at < update.count; at++) {
        Assignment assignment = update.items[at];
        if (assignment.clock == constraint.left)
            constraint =
                (Constraint){0, constraint.right, constraint.bound - BOUND_BELOW(assignment.value)};
        else if (assignment.clock == constraint.right)
            constraint =
                (Constraint){constraint.left, 0, constraint.bound + BOUND_BELOW(assignment.value)};
    }
    return constraint;
}

/* Begins with the model's edge. Returns false if it is never enabled. */
static bool begin_with(Comparison *comparison, Edge edge) {
    const Label *label = automaton_label(comparison->model.automaton, edge);
    begin_edge(comparison, label->guard);
    if (label->fault) {
        Paired *source = &comparison->locations.items[comparison->source];
        source->fault = source->fault ? source->fault : label->fault;
        return true;
    }
    Conjunction invariant = model_invariant(comparison, edge.target);
    for (uint32_t at = 0; at < invariant.count; at++) {
        Constraint before = before_update(invariant.items[at], label->update);
        if (before.left || before.right)
            VECTOR_PUSH(comparison->task, comparison->guard, of_model(comparison, before));
        else if (before.bound < BOUND_ZERO)
            return false;
    }
    for (uint32_t at = 0; at < label->update.count; at++) {
        Assignment assignment = label->update.items[at];
        assignment.value = BOUND_VALUE(
            of_model(comparison, (Constraint){.bound = BOUND_BELOW(assignment.value)}).bound);
        VECTOR_PUSH(comparison->task, comparison->update, assignment);
    }
    return true;
}

/* Ends with the observer's edge. `target` is the model's part, and has NO_INDEX after a fault. */
static void end_with(Comparison *comparison, Edge edge, uint32_t action, Pair target) {
    const Observer *observer = comparison->observer;
    const Label *label = automaton_label(observer->automaton, edge);
    for (uint32_t at = 0; at < label->guard.count; at++) {
        Constraint own = label->guard.items[at];
        VECTOR_PUSH(comparison->task, comparison->guard,
                    (Constraint){of_observer(comparison, own.left),
                                 of_observer(comparison, own.right), own.bound});
    }
    for (uint32_t at = 0; at < label->update.count; at++) {
        Assignment own = label->update.items[at];
        VECTOR_PUSH(comparison->task, comparison->update,
                    (Assignment){of_observer(comparison, own.clock),
                                 of_observer(comparison, own.from), own.value});
    }
    target.observer = edge.target;
    end_edge(comparison, action,
             target.model == NO_INDEX           ? COMPARISON_INVALID
             : edge.target == observer->exposed ? COMPARISON_EXPOSED
             : edge.target == observer->outside ? COMPARISON_OUTSIDE
                                                : locate(comparison, target));
}

/* Actions meet by name. An instance that only the model has is added. */
static uint32_t action_here(Comparison *comparison, uint32_t action) {
    while (comparison->actions.count <= action)
        VECTOR_PUSH(comparison->task, comparison->actions, NO_ACTION);
    if (comparison->actions.items[action] == NO_ACTION)
        comparison->actions.items[action] =
            alphabet_add(comparison->task, &comparison->automaton->alphabet,
                         comparison->model.automaton->alphabet.actions.items[action]);
    return comparison->actions.items[action];
}

static bool is_family(const Comparison *comparison, uint32_t action) {
    return comparison->automaton->alphabet.actions.items[action].value_count > 0;
}

static bool model_has_edge_for(Comparison *comparison, uint32_t action) {
    for (uint32_t at = 0; at < comparison->model_edges.count; at++) {
        uint32_t own =
            automaton_label(comparison->model.automaton, comparison->model_edges.items[at])->action;
        if (own != NO_ACTION && action_here(comparison, own) == action)
            return true;
    }
    return false;
}

/* Joins the model's edge with each of the observer's for `observed`. Returns whether there are any.
 * The model's `action` is a family where it stands for the values that have no edge of their own.
 */
static bool synchronize(Comparison *comparison, Pair pair, Edge edge, uint32_t action,
                        uint32_t observed) {
    const Automaton *observer = comparison->observer->automaton;
    Edges others = automaton_edges(observer, pair.observer);
    bool any = false;
    for (uint32_t at = 0; at < others.count; at++) {
        uint32_t other = automaton_label(observer, others.items[at])->action;
        bool matches = is_family(comparison, action)
                           ? alphabet_family(&observer->alphabet, other) == action &&
                                 !model_has_edge_for(comparison, other)
                           : other == observed;
        any |= matches;
        if (matches && begin_with(comparison, edge))
            end_with(comparison, others.items[at], is_family(comparison, action) ? other : action,
                     (Pair){.model = edge.target});
    }
    return any;
}

static void add_model_edge(Comparison *comparison, Pair pair, Edge edge) {
    const Automaton *model = comparison->model.automaton;
    ActionKind kind = automaton_edge_kind(model, edge);
    bool is_fault = edge.target == NO_INDEX;
    if (kind == ACTION_INTERNAL || (kind == ACTION_OUTPUT && is_fault)) {
        if (begin_with(comparison, edge))
            end_edge(comparison, NO_ACTION,
                     is_fault ? COMPARISON_INVALID
                              : locate(comparison, (Pair){edge.target, pair.observer, false}));
        return;
    }
    uint32_t action = action_here(comparison, automaton_label(model, edge)->action);
    if (synchronize(comparison, pair, edge, action, action))
        return;
    if (kind == ACTION_OUTPUT && begin_with(comparison, edge))
        end_edge(comparison, action, COMPARISON_EXPOSED);
    uint32_t family = alphabet_family(&comparison->automaton->alphabet, action);
    if (kind == ACTION_INPUT && family != NO_ACTION)
        synchronize(comparison, pair, edge, action, family);
}

static void ignore_input(Comparison *comparison, Pair pair, Edge edge, uint32_t input) {
    const char *name = comparison->automaton->alphabet.actions.items[input].name;
    Condition refused = refusal_finder_where(comparison->refusals, pair.model, name);
    for (uint32_t at = 0; at < refused.count; at++) {
        begin_edge(comparison, refused.items[at]);
        end_with(comparison, edge, input, pair);
    }
}

static void ignore_input_past_deadline(Comparison *comparison, Pair pair, Edge edge,
                                       uint32_t input) {
    if (automaton_shape(comparison->model.automaton, pair.model)->urgent) {
        begin_edge(comparison,
                   (Conjunction){&(Constraint){0, comparison->since, BOUND_BELOW(0)}, 1});
        end_with(comparison, edge, input, pair);
        return;
    }
    Conjunction invariant = model_invariant(comparison, pair.model);
    for (uint32_t at = 0; at < invariant.count; at++) {
        Constraint bound = invariant.items[at];
        if (bound.right != 0)
            continue;
        begin_edge(comparison,
                   (Conjunction){&(Constraint){0, bound.left, BOUND_NEGATE(bound.bound)}, 1});
        end_with(comparison, edge, input, pair);
    }
}

/* The steps in which a program does nothing. */
static void add_observer_edge(Comparison *comparison, Pair pair, Edge edge) {
    const Automaton *observer = comparison->observer->automaton;
    uint32_t action = automaton_label(observer, edge)->action;
    if (action == comparison->observer->overdue) {
        begin_edge(comparison, (Conjunction){0});
        end_with(comparison, edge, action, pair);
    } else if (automaton_edge_kind(observer, edge) == ACTION_INPUT) {
        (pair.is_silent ? ignore_input_past_deadline : ignore_input)(comparison, pair, edge,
                                                                     action);
    }
}

static void fall_silent(Comparison *comparison, Pair pair) {
    Condition stuck = divergence_stuck(comparison->divergence, pair.model);
    for (uint32_t at = 0; at < stuck.count; at++) {
        begin_edge(comparison, stuck.items[at]);
        VECTOR_PUSH(comparison->task, comparison->update, (Assignment){.clock = comparison->since});
        Action silence = {.name = MARKER_SILENT, .kind = ACTION_INTERNAL};
        end_edge(comparison,
                 alphabet_add(comparison->task, &comparison->automaton->alphabet, silence),
                 locate(comparison, (Pair){pair.model, pair.observer, true}));
    }
}

static void expand(Comparison *comparison, uint32_t location) {
    Pair pair = comparison->locations.items[location].pair;
    comparison->locations.items[location].is_expanded = true;
    comparison->source = location;
    /* Refusals and timelocks unfold the model further, which moves its edges. */
    Edges own = unfolding_edges(comparison->unfolding, pair.model);
    comparison->model_edges.count = 0;
    for (uint32_t at = 0; at < own.count && !pair.is_silent; at++)
        VECTOR_PUSH(comparison->task, comparison->model_edges, own.items[at]);
    for (uint32_t at = 0; at < comparison->model_edges.count; at++, task_check(comparison->task))
        add_model_edge(comparison, pair, comparison->model_edges.items[at]);
    Edges others = automaton_edges(comparison->observer->automaton, pair.observer);
    for (uint32_t at = 0; at < others.count && comparison->role == ROLE_PROGRAM; at++)
        add_observer_edge(comparison, pair, others.items[at]);
    if (!pair.is_silent)
        fall_silent(comparison, pair);
}

static Edges edges_of(void *context, uint32_t location) {
    Comparison *comparison = context;
    if (!comparison->locations.items[location].is_expanded)
        expand(comparison, location);
    return automaton_edges(comparison->automaton, location);
}

static ClockBounds bounds_of(const void *context, uint32_t location) {
    return ((const Comparison *)context)->locations.items[location].bounds;
}

static void name_clocks(Comparison *comparison, const Model *model) {
    Task *task = comparison->task;
    Strings *names = &comparison->automaton->clock_names;
    const Strings *others = &comparison->observer->automaton->clock_names;
    for (uint32_t clock = 0; clock < model->clock_count; clock++)
        VECTOR_PUSH(task, *names,
                    clock ? task_format(task, "model.%s", model->clock_names[clock]) : "0");
    for (uint32_t clock = 1; clock < others->count; clock++)
        VECTOR_PUSH(task, *names, task_format(task, "tester.%s", others->items[clock]));
    comparison->offset = (Clock)(model->clock_count - 1);
    comparison->since = (Clock)names->count;
    VECTOR_PUSH(task, *names, "(silent)");
}

static void add_end(Comparison *comparison, uint32_t location) {
    static const Clock zero = 0;
    static const int32_t no_bounds = 0;
    static const Conjunction always = {0};
    Pair key = {NO_INDEX, location, false};
    interner_add(comparison->task, &comparison->pairs, &key, sizeof key);
    add_location(comparison, (Paired){key, {&no_bounds, &no_bounds}, .is_expanded = true},
                 &(Shape){.clocks = {&zero, 1},
                          .invariant = {&always, 1},
                          .accepting = {&always, location == COMPARISON_EXPOSED}});
}

Comparison *comparison_new(Task *task, const Model *model, Role role, const Observer *observer) {
    static const SpaceMethods methods = {edges_of, bounds_of};
    Comparison *comparison = NEW(task, Comparison);
    Unfolding *unfolding = unfolding_new(task, model);
    Automaton *automaton = NEW(task, Automaton);
    *automaton = (Automaton){.alphabet = alphabet_copy(task, &observer->automaton->alphabet),
                             .time_unit = observer->automaton->time_unit,
                             .unaccepted_inputs = UNACCEPTED_ASSUME};
    *comparison = (Comparison){.task = task,
                               .role = role,
                               .observer = observer,
                               .unfolding = unfolding,
                               .model = space_of_unfolding(unfolding),
                               .divergence = divergence_new(task, unfolding),
                               .space = {automaton, .methods = &methods, .context = comparison},
                               .automaton = automaton};
    comparison->refusals = refusal_finder_new(task, &comparison->model);
    name_clocks(comparison, model);
    locate(comparison, (Pair){0});
    for (uint32_t end = COMPARISON_EXPOSED; end <= COMPARISON_INVALID; end++)
        add_end(comparison, end);
    return comparison;
}

const Space *comparison_space(const Comparison *comparison) {
    return &comparison->space;
}

bool comparison_may_fall_silent(const Comparison *comparison) {
    for (uint32_t at = 0; at < comparison->locations.count; at++)
        if (comparison->locations.items[at].pair.is_silent)
            return true;
    return false;
}

const char *comparison_fault(const Comparison *comparison, uint32_t location) {
    return comparison->locations.items[location].fault;
}

void comparison_print_location(Text *text, const Comparison *comparison, uint32_t location) {
    Pair pair = comparison->locations.items[location].pair;
    if (pair.model == NO_INDEX) {
        text_add(text, location == COMPARISON_EXPOSED ? "the fault shows" : "elsewhere");
        return;
    }
    automaton_print_location(text, comparison->model.automaton, pair.model);
    text_add_format(text, "%s, tester %u", pair.is_silent ? " (silent)" : "", pair.observer);
}
