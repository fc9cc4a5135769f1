/* States from which something can never happen again: any observable action, or the restart.
 *
 * The states that can take such an edge are carried backwards, through edges and delays, until none
 * is added. What is left of the hulls is cut off. */
#include "core/check/survey.h"
#include "core/explore/predecessors.h"

typedef struct {
    const Product *product;
    ProductStates states;
    Federation found;
} Reach;

static bool carry_states(void *context, InEdge in_edge, uint32_t target) {
    Reach *reach = context;
    const Automaton *automaton = reach->product->automaton;
    ClockSet clocks = automaton_shape(automaton, in_edge.source)->clocks;
    Federation *found = &reach->found, *known = &reach->states[in_edge.source];
    const Bound *hull = reach->product->hulls.zones[in_edge.source];
    if (known->count == 1 && dbm_includes(known->bounds, hull, clocks.count))
        return false;
    federation_clear(found, clocks.count);
    federation_push(found, hull);
    edge_predecessors(automaton, in_edge.source, (Edge){target, in_edge.label},
                      &reach->states[target], found);
    states_take_past(reach->product, in_edge.source, found);
    if (federation_includes(found->task, known, found))
        return false;
    federation_unite(known, found);
    federation_merge(known);
    return true;
}

/* The states from which no run takes an edge that `wanted` picks. */
static ProductStates cut_off_from(Task *task, const Product *product, EdgeFilter *wanted) {
    uint32_t count = product->automaton->locations.count;
    Reach reach = {product, states_none(task, product), federation_new(task, 1)};
    for (uint32_t location = 0; location < count; location++) {
        reach.states[location] = states_enabling(task, product, location, wanted);
        states_take_past(product, location, &reach.states[location]);
    }
    automaton_flow_back(task, product->automaton, carry_states, &reach);
    ProductStates cut_off = states_all(task, product);
    for (uint32_t location = 0; location < count; location++)
        federation_subtract(&cut_off[location], &reach.states[location]);
    return cut_off;
}

typedef struct {
    const char *code, *loss;
} Wording;

/* The place is the location that the last step entered. */
static bool report_cut_off(Survey *survey, const Witness *witness, void *context) {
    const Wording *wording = context;
    const Model *model = survey->model;
    uint32_t process = 0, value = (uint32_t)model->initial[0];
    if (witness->path.count > 0) {
        const Label *last = automaton_label(survey->product.automaton,
                                            witness->path.items[witness->path.count - 1]);
        if (last->part_count > 0) {
            process = model->parts[last->parts[0]].process;
            value = model->parts[last->parts[0]].to;
        }
    }
    const char *message = task_format(
        survey->scratch, "After this trace the model can be in the state %s, from which %s.",
        survey_location_name(survey, path_end(witness->path)), wording->loss);
    Finding finding = {wording->code, message, model->slots[process].value_places[value],
                       witness->trace};
    return survey_report(survey, task_format(survey->scratch, "%u.%u", process, value), finding);
}

static void report_all_cut_off(Survey *survey, EdgeFilter *wanted, Wording wording) {
    Task *scratch = task_child(survey->scratch);
    survey_find_witnesses(survey, cut_off_from(scratch, &survey->product, wanted), report_cut_off,
                          &wording);
    task_delete(scratch);
}

static bool is_observable(const Automaton *automaton, Edge edge) {
    return automaton_edge_kind(automaton, edge) != ACTION_INTERNAL;
}

void check_dead_ends(Survey *survey) {
    report_all_cut_off(survey, is_observable,
                       (Wording){"dead-end", "no input or output can ever happen"});
}

static bool is_restart(const Automaton *automaton, Edge edge) {
    uint32_t action = automaton_label(automaton, edge)->action;
    return action != NO_ACTION && automaton->alphabet.actions.items[action].is_restart;
}

void check_restart(Survey *survey) {
    const Alphabet *alphabet = &survey->model->alphabet;
    for (uint32_t action = 0; action < alphabet->actions.count; action++)
        if (alphabet->actions.items[action].is_restart)
            report_all_cut_off(survey, is_restart,
                               (Wording){"restart-unreachable", "the restart can never be sent"});
}
