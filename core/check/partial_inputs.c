/* Inputs that only some of the states in an estimate accept. The tester may send such an input, and
 * the implementation must then act as if it had been in one of those states. That is only so
 * where unaccepted inputs are assumed. */
#include "core/check/self_composition.h"
#include "core/check/survey.h"

typedef struct {
    Survey *survey;
    SelfComposition composition;
    Search *search;
    bool *reported; /* by action */
} Inquiry;

static Federation enabled_by(Task *task, const Automaton *automaton, uint32_t location, Edge edge) {
    const Shape *shape = automaton_shape(automaton, location);
    Federation zones = federation_of_condition(task, shape->clocks, shape->invariant);
    edge_enabled_within(automaton, location, edge, &zones);
    return zones;
}

/* The valuations that take the action, or that leave by an internal step before time can pass. */
static Federation receptive(Task *task, const Automaton *automaton, uint32_t location,
                            uint32_t action) {
    const Shape *shape = automaton_shape(automaton, location);
    Federation zones = federation_new(task, shape->clocks.count);
    Edges edges = automaton_edges(automaton, location);
    for (uint32_t at = 0; at < edges.count; at++) {
        bool passing =
            shape->urgent && automaton_edge_kind(automaton, edges.items[at]) == ACTION_INTERNAL;
        if (passing || automaton_label(automaton, edges.items[at])->action == action) {
            Federation one = enabled_by(task, automaton, location, edges.items[at]);
            federation_unite(&zones, &one);
        }
    }
    return zones;
}

/* A trace to the node after which its first side takes the edge, and its second not the action. */
static Trace *find_disagreement(Task *task, const Inquiry *inquiry, uint32_t node, Edge edge) {
    const Automaton *product = inquiry->survey->product.automaton;
    uint32_t location = inquiry->search->nodes.items[node].location;
    Pair pair = inquiry->composition.pairs.items[location];
    Federation accepting = enabled_by(task, product, pair.sides[0], edge);
    Federation excused =
        receptive(task, product, pair.sides[1], automaton_label(product, edge)->action);
    Federation split = self_composition_lift(task, &inquiry->composition, location, 0, &accepting);
    federation_intersect_zone(&split, inquiry->search->nodes.items[node].zone);
    excused = self_composition_lift(task, &inquiry->composition, location, 1, &excused);
    federation_subtract(&split, &excused);
    Trace *trace = NULL;
    for (uint32_t at = 0; at < split.count && !trace; at++)
        trace =
            witness_trace(task, inquiry->composition.space.automaton,
                          search_path(task, inquiry->search, node), federation_zone(&split, at));
    return trace;
}

static bool report(Inquiry *inquiry, Pair pair, const Label *label, const Trace *trace) {
    Survey *survey = inquiry->survey;
    const char *action = survey->product.automaton->alphabet.actions.items[label->action].name;
    const char *message =
        task_format(survey->scratch,
                    "The last input of this trace, %s, is accepted in the state %s but not in the "
                    "state %s, and the tester cannot tell the two apart. The key "
                    "\"unaccepted_inputs\" says how to read such an input.",
                    action, survey_location_name(survey, pair.sides[0]),
                    survey_location_name(survey, pair.sides[1]));
    Place place = label->part_count ? survey->model->parts[label->parts[0]].place
                                    : survey->model->action_places[label->action];
    inquiry->reported[label->action] = true;
    return survey_report(survey, action, (Finding){"partial-input", message, place, trace});
}

/* Returns whether to look for more. */
static bool examine(Task *task, Inquiry *inquiry, uint32_t node) {
    const Automaton *product = inquiry->survey->product.automaton;
    Pair pair = inquiry->composition.pairs.items[inquiry->search->nodes.items[node].location];
    Edges edges = automaton_edges(product, pair.sides[0]);
    for (uint32_t at = 0; at < edges.count; at++) {
        const Label *label = automaton_label(product, edges.items[at]);
        if (automaton_edge_kind(product, edges.items[at]) != ACTION_INPUT ||
            inquiry->reported[label->action])
            continue;
        Trace *trace = find_disagreement(task, inquiry, node, edges.items[at]);
        if (!trace)
            continue;
        witness_add_action(task, trace, product->alphabet.actions.items[label->action].name);
        if (!report(inquiry, pair, label, trace))
            return false;
    }
    return true;
}

static bool has_inputs(const Automaton *automaton) {
    for (uint32_t at = 0; at < automaton->labels.count; at++)
        if (alphabet_kind(&automaton->alphabet, automaton->labels.items[at].action) == ACTION_INPUT)
            return true;
    return false;
}

/* Returns whether every pair of states was looked at. */
static bool inquire(Task *task, Survey *survey) {
    const Automaton *product = survey->product.automaton;
    Inquiry inquiry = {survey, self_composition_of(task, &survey->space), NULL,
                       NEW_ARRAY(task, bool, product->alphabet.actions.count)};
    bool finished = false;
    inquiry.search = survey_search(task, &inquiry.composition.space, &finished);
    bool more = true;
    for (uint32_t node = 0; more && node < inquiry.search->nodes.count; node++, task_check(task)) {
        Task *scratch = task_child(task);
        more = examine(scratch, &inquiry, node);
        task_delete(scratch);
    }
    return finished && inquiry.composition.complete;
}

void check_partial_inputs(Survey *survey) {
    const Automaton *product = survey->product.automaton;
    if (product->unaccepted_inputs == UNACCEPTED_AVOID ||
        product->unaccepted_inputs == UNACCEPTED_IGNORED || !has_inputs(product) ||
        product_is_deterministic(survey->scratch, &survey->product))
        return;
    Task *scratch = task_child(survey->scratch);
    if (product->clock_names.count > LIMIT_CLOCKS / 2 || !inquire(scratch, survey))
        survey_note(survey, "There are too many pairs of states to compare them all, so inputs "
                            "that only some states accept may be missing.");
    task_delete(scratch);
}
