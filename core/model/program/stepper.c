/* Making a stepper, and the facts of one state. */
#include <string.h>

#include "core/model/program/stepping.h"

Stepper *stepper_new(Task *task, const Model *model) {
    const Program *program = model->program;
    Stepper *stepper = NEW(task, Stepper);
    *stepper = (Stepper){
        .task = task,
        .model = model,
        .program = program,
        .machine = {.task = task,
                    .cells = program->cells,
                    .memory = COPY_ARRAY(task, program->memory, program->cell_count),
                    .clock_names = model->clock_names},
        .facts = {.task = task},
        .urges = NEW_ARRAY(task, Urge, program->channel_count),
        .scratch = {.task = task},
        .listeners = NEW_ARRAY(task, Listeners, program->channel_count),
        .taken = NEW_ARRAY(task, const Offer *, program->process_count + 1),
        .parts = NEW_ARRAY(task, uint32_t, program->process_count + 1),
        .target = NEW_ARRAY(task, int32_t, model->slot_count),
        .values = NEW_ARRAY(task, int32_t, program->most_carried + 1),
        .resets = NEW_ARRAY(task, Assignment, model->clock_count),
        .enabled = {.scratch = {.task = task}},
    };
    for (uint32_t clock = 1; clock < model->clock_count; clock++)
        stepper->resets[clock - 1].clock = (Clock)clock;
    return stepper;
}

Condition stepper_evaluate(Stepper *stepper, Scratch *scratch, const Predicate *predicate,
                           const int32_t *state) {
    Machine *machine = &stepper->machine;
    machine_start(machine, state);
    if (!predicate_tests_pass(predicate, state))
        return CASES_FALSE;
    Condition cases = {&predicate->constraints, 1};
    for (const Term *term = predicate->rest; term && cases.count && !machine_failed(machine);
         term = term->next)
        cases = cases_and(scratch, cases, cases_of_term(scratch, machine, term));
    return cases;
}

const char *stepper_fault(Stepper *stepper, Scratch *scratch, const char *where, const char *name) {
    const char *pieces[] = {where, name, ": ", text_string(&stepper->machine.fault)};
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(pieces); i++)
        length += strlen(pieces[i]);
    char *sentence = SCRATCH_ARRAY(scratch, char, length + 1);
    char *end = sentence;
    for (size_t i = 0; i < COUNT_OF(pieces); i++)
        end = stpcpy(end, pieces[i]);
    return sentence;
}

const char *stepper_edge_fault(Stepper *stepper, const ProgramEdge *edge) {
    return edge->part == NO_INDEX
               ? stepper_fault(stepper, &stepper->scratch, "on an edge of the purpose", "")
               : stepper_fault(stepper, &stepper->scratch, "on the edge ",
                               stepper->model->parts[edge->part].name);
}

static void note_invariant_fault(Stepper *stepper, const int32_t *state, uint32_t slot,
                                 StateFacts *facts) {
    const Slot *process = &stepper->model->slots[slot];
    const char *location = process->value_names[state[slot]];
    char *name = SCRATCH_ARRAY(&stepper->facts, char, strlen(process->name) + strlen(location) + 2);
    stpcpy(stpcpy(stpcpy(name, process->name), "."), location);
    facts->fault = stepper_fault(stepper, &stepper->facts, "in the invariant of ", name);
}

static void add_invariant(Stepper *stepper, const int32_t *state, uint32_t slot,
                          StateFacts *facts) {
    const Predicate *invariant = &stepper_location(stepper, state, slot)->invariant;
    Conjunction added = invariant->constraints;
    if (invariant->test_count || invariant->rest) {
        Condition cases = stepper_evaluate(stepper, &stepper->facts, invariant, state);
        facts->possible &= cases.count > 0;
        if (cases.count == 0)
            return;
        if (machine_failed(&stepper->machine)) {
            note_invariant_fault(stepper, state, slot, facts);
            return;
        }
        added = cases.items[0];
    }
    for (uint32_t i = 0; i < added.count; i++)
        VECTOR_PUSH(stepper->task, stepper->constraints, added.items[i]);
}

static StateFacts describe_processes(Stepper *stepper, const int32_t *state, uint32_t first,
                                     uint32_t end) {
    StateFacts facts = {.possible = true};
    stepper->facts.used = 0;
    stepper->constraints.count = 0;
    for (uint32_t slot = first; slot < end; slot++) {
        const ProgramLocation *location = stepper_location(stepper, state, slot);
        facts.urgent |= location->kind != LOCATION_PLAIN;
        if (location->has_invariant)
            add_invariant(stepper, state, slot, &facts);
    }
    facts.invariant = (Conjunction){stepper->constraints.items, stepper->constraints.count};
    if (!facts.possible)
        facts.fault = NULL;
    return facts;
}

/* The urgent channel on which the edge is ready, or NO_INDEX. A fault is left for the transition
 * to report. */
static uint32_t urging_channel(Stepper *stepper, const int32_t *state, const ProgramEdge *edge) {
    if (!edge->may_be_urgent ||
        stepper_evaluate(stepper, &stepper->facts, &edge->guard, state).count == 0)
        return NO_INDEX;
    uint32_t channel = edge->channel_term
                           ? (uint32_t)machine_evaluate(&stepper->machine, edge->channel_term)
                           : edge->channel;
    return !machine_failed(&stepper->machine) && stepper->program->channels[channel].is_urgent
               ? channel
               : NO_INDEX;
}

/* Senders are shown to this first. True if, with this edge, an urgent step is possible. */
static bool completes_urgent_step(Stepper *stepper, const ProgramEdge *edge, uint32_t channel,
                                  uint64_t round) {
    const ProgramChannel *about = &stepper->program->channels[channel];
    Urge *urge = &stepper->urges[channel];
    bool has_other_sender = urge->round == round && urge->sender != edge->process;
    if (edge->sync == SYNC_RECEIVE)
        return about->is_open || has_other_sender;
    *urge = (Urge){round, has_other_sender ? NO_INDEX : edge->process};
    return about->is_open || about->is_broadcast;
}

static bool has_urgent_step(Stepper *stepper, const int32_t *state) {
    uint64_t round = ++stepper->describe_round;
    for (int receives = 0; receives < 2; receives++) {
        for (uint32_t slot = 0; slot < stepper->program->process_count; slot++) {
            const ProgramLocation *location = stepper_location(stepper, state, slot);
            uint32_t end = receives ? location->edge_count : location->first_receiver;
            for (uint32_t i = receives ? location->first_receiver : 0;
                 location->has_urgent_edges && i < end; i++) {
                uint32_t channel = urging_channel(stepper, state, &location->edges[i]);
                if (channel != NO_INDEX &&
                    completes_urgent_step(stepper, &location->edges[i], channel, round))
                    return true;
            }
        }
    }
    return false;
}

static void describe_acceptance(Stepper *stepper, const int32_t *state, StateFacts *facts) {
    const Program *program = stepper->program;
    if (program->has_purpose &&
        stepper_location(stepper, state, program->process_count)->is_accepting)
        facts->accepting = cases_true;
    if (!program->reach)
        return;
    facts->accepting = stepper_evaluate(stepper, &stepper->facts, program->reach, state);
    if (facts->accepting.count && machine_failed(&stepper->machine)) {
        facts->accepting = CASES_FALSE;
        facts->fault = stepper_fault(stepper, &stepper->facts, "in the purpose", "");
    }
}

StateFacts stepper_describe(Stepper *stepper, const int32_t *state) {
    const Program *program = stepper->program;
    StateFacts facts = describe_processes(stepper, state, 0, program->process_count);
    if (!facts.possible)
        return facts;
    if (program->has_urgent_edges && !facts.urgent)
        facts.urgent = has_urgent_step(stepper, state);
    describe_acceptance(stepper, state, &facts);
    return facts;
}

StateFacts stepper_describe_process(Stepper *stepper, const int32_t *state, uint32_t slot) {
    return describe_processes(stepper, state, slot, slot + 1);
}

void stepper_clock_bounds(Stepper *stepper, const int32_t *state, int32_t *lower, int32_t *upper) {
    const Program *program = stepper->program;
    memcpy(lower, program->clock_bounds, stepper->model->clock_count * sizeof *lower);
    memcpy(upper, program->clock_bounds, stepper->model->clock_count * sizeof *upper);
    for (uint32_t slot = 0; slot < program->process_count + program->has_purpose; slot++) {
        ClockDemands demands = stepper_location(stepper, state, slot)->demands;
        for (uint32_t i = 0; i < demands.count; i++) {
            ClockDemand demand = demands.items[i];
            if (demand.lower > lower[demand.clock])
                lower[demand.clock] = demand.lower;
            if (demand.upper > upper[demand.clock])
                upper[demand.clock] = demand.upper;
        }
    }
}

static void mark_endings(const ProgramLocation *location, bool *is_forgotten) {
    for (uint32_t edge = 0; edge < location->edge_count; edge++)
        for (uint32_t i = 0; i < location->edges[edge].ending_count; i++)
            is_forgotten[location->edges[edge].endings[i].initial.slot] = true;
}

const bool *model_forgotten_slots(Task *task, const Model *model) {
    bool *is_forgotten = NEW_ARRAY(task, bool, model->slot_count);
    for (uint32_t slot = 0; slot < model->program->process_count; slot++)
        for (int32_t location = 0; location <= model->slots[slot].greatest; location++)
            mark_endings(&model->program->locations[slot][location], is_forgotten);
    return is_forgotten;
}

const uint32_t *model_preset_slots(const Model *model, uint32_t family) {
    const Program *program = model->program;
    return program->preset_slots && family != NO_ACTION ? program->preset_slots[family] : NULL;
}
