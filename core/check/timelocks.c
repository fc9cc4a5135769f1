/* Timelocks: a deadline, and no output or internal step to take before it. */
#include "core/check/survey.h"
#include "core/model/stepper.h"

/* An environment that has a deadline of its own meets it by sending an input. */
static bool can_meet_deadline(const Automaton *automaton, Edge edge) {
    const Label *label = automaton_label(automaton, edge);
    for (uint32_t at = 0; at < label->part_count; at++)
        if (automaton->slots.items[automaton->parts.items[label->parts[at]].process].in_environment)
            return true;
    return alphabet_kind(&automaton->alphabet, automaton_label(automaton, edge)->action) !=
           ACTION_INPUT;
}

/* The process that stops time first when waiting in `zone`. */
static uint32_t find_holder(Survey *survey, Stepper *stepper, const int32_t *state, ClockSet clocks,
                            const Bound *zone) {
    Bound *future = automaton_zone_buffer(survey->scratch, survey->product.automaton);
    dbm_copy(future, zone, clocks.count);
    dbm_up(future, clocks.count);
    Bound *before = automaton_zone_buffer(survey->scratch, survey->product.automaton);
    uint32_t holder = 0;
    for (uint32_t slot = 0; slot < survey->model->slot_count; slot++) {
        if (survey->model->slots[slot].kind != SLOT_PROCESS)
            continue;
        StateFacts facts = stepper_describe_process(stepper, state, slot);
        if (facts.urgent)
            return slot;
        dbm_copy(before, future, clocks.count);
        dbm_satisfy(future, clocks.count, clocks, facts.invariant);
        holder = dbm_includes(future, before, clocks.count) ? holder : slot;
    }
    return holder;
}

static bool report_timelock(Survey *survey, const Witness *witness, void *stepper) {
    const Automaton *automaton = survey->product.automaton;
    uint32_t location = path_end(witness->path);
    int32_t *state = NEW_ARRAY(survey->scratch, int32_t, automaton->slots.count);
    automaton_state(automaton, location, state);
    uint32_t holder = find_holder(survey, stepper, state,
                                  automaton_shape(automaton, location)->clocks, witness->zone);
    const Slot *slot = &survey->model->slots[holder];
    const char *name =
        task_format(survey->scratch, "%s.%s", slot->name, slot->value_names[state[holder]]);
    const char *message =
        task_format(survey->scratch,
                    "Time cannot pass the deadline of %s, and no output or internal step can come "
                    "before it, so every implementation fails there (in the state %s).",
                    name, survey_location_name(survey, location));
    return survey_report(
        survey, name,
        (Finding){"timelock", message, slot->value_places[state[holder]], witness->trace});
}

void check_timelocks(Survey *survey) {
    Task *scratch = task_child(survey->scratch);
    const Product *product = &survey->product;
    ProductStates locked = states_none(scratch, product);
    for (uint32_t location = 0; location < product->automaton->locations.count; location++) {
        const Bound *hull = product->hulls.zones[location];
        if (!automaton_shape(product->automaton, location)->urgent &&
            dbm_is_unbounded(hull, locked[location].dim))
            continue;
        Federation ways_out = states_enabling(scratch, product, location, can_meet_deadline);
        states_take_past(product, location, &ways_out);
        federation_push(&locked[location], hull);
        federation_subtract(&locked[location], &ways_out);
        federation_free(&ways_out);
    }
    survey_find_witnesses(survey, locked, report_timelock, stepper_new(scratch, survey->model));
    task_delete(scratch);
}
