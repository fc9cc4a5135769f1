/* Which edges fire together. Edges without a channel fire as they are met. Senders are gathered,
 * then the receivers on just their channels, and then the two are paired.
 *
 * Where unaccepted inputs are ignored, a second round has the stand-in in the system's place. */
#include "core/model/program/stand_in.h"
#include "core/model/program/stepping.h"

typedef struct {
    Offer *first, **end;
} Queue;

static void fire_alone(Stepper *stepper, const Offer *offer, uint32_t action) {
    stepper->taken[0] = offer;
    stepper_fire(stepper, 1, offer->cases, action);
}

/* False if the guard fails on data alone. */
static bool make_offer(Stepper *stepper, const ProgramEdge *edge, Offer *offer) {
    const Predicate *guard = &edge->guard;
    if (!predicate_tests_pass(guard, stepper->source))
        return false;
    *offer = (Offer){.edge = edge, .cases = {&guard->constraints, 1}, .channel = edge->channel};
    if (!guard->rest && !edge->channel_term)
        return true;
    Machine *machine = &stepper->machine;
    offer->cases = stepper_evaluate(stepper, &stepper->scratch, guard, stepper->source);
    if (offer->cases.count == 0)
        return false;
    if (machine_failed(machine))
        offer->fault = stepper_edge_fault(stepper, edge);
    if (edge->channel_term) {
        machine_start(machine, stepper->source);
        offer->channel = (uint32_t)machine_evaluate(machine, edge->channel_term);
        if (machine_failed(machine)) {
            offer->channel = NO_INDEX;
            offer->fault = offer->fault ? offer->fault : stepper_edge_fault(stepper, edge);
        }
    }
    return true;
}

static Offer *keep(Stepper *stepper, const Offer *offer) {
    Offer *kept = SCRATCH_ARRAY(&stepper->scratch, Offer, 1);
    *kept = *offer;
    return kept;
}

static void enqueue(Queue *queue, Offer *offer) {
    *queue->end = offer;
    queue->end = &offer->next;
}

static bool is_heard(const Stepper *stepper, uint32_t channel) {
    return stepper->listeners[channel].round == stepper->round;
}

static void start_listening(Stepper *stepper, uint32_t channel) {
    stepper->listeners[channel] = (Listeners){.round = stepper->round};
}

static void gather_senders(Stepper *stepper, const ProgramLocation *location, Queue *senders) {
    for (uint32_t i = 0; i < location->first_receiver; i++) {
        const ProgramEdge *edge = &location->edges[i];
        Offer offer;
        if ((edge->sync == SYNC_NONE && stepper->is_committed && !edge->is_committed) ||
            !make_offer(stepper, edge, &offer))
            continue;
        if (offer.channel == NO_INDEX) {
            fire_alone(stepper, &offer, NO_ACTION);
        } else if (stepper->program->channels[offer.channel].is_open) {
            fire_alone(stepper, &offer, stepper->program->channels[offer.channel].action);
        } else {
            start_listening(stepper, offer.channel);
            enqueue(senders, keep(stepper, &offer));
        }
    }
}

static void add_listener(Stepper *stepper, const Offer *offer, Queue *senders) {
    Listeners *listeners = &stepper->listeners[offer->channel];
    if (!is_heard(stepper, offer->channel)) {
        /* An open broadcast: the other side of the interface sends it. */
        start_listening(stepper, offer->channel);
        enqueue(senders, keep(stepper, &(Offer){.cases = cases_true, .channel = offer->channel}));
    }
    Offer *kept = keep(stepper, offer);
    *(listeners->last ? &listeners->last->next : &listeners->first) = kept;
    listeners->last = kept;
}

static void gather_receivers(Stepper *stepper, const ProgramLocation *location, Queue *senders) {
    const ProgramChannel *channels = stepper->program->channels;
    for (uint32_t i = location->first_receiver; i < location->edge_count; i++) {
        const ProgramEdge *edge = &location->edges[i];
        Offer offer;
        if ((edge->channel != NO_INDEX && !is_heard(stepper, edge->channel) &&
             !channels[edge->channel].is_open) ||
            !make_offer(stepper, edge, &offer))
            continue;
        if (offer.channel == NO_INDEX)
            fire_alone(stepper, &offer, NO_ACTION);
        else if (channels[offer.channel].is_open && !channels[offer.channel].is_broadcast)
            fire_alone(stepper, &offer, channels[offer.channel].action);
        else if (channels[offer.channel].is_open || is_heard(stepper, offer.channel))
            add_listener(stepper, &offer, senders);
    }
}

static void shake_hands(Stepper *stepper, const Offer *sender) {
    for (const Offer *receiver = stepper->listeners[sender->channel].first; receiver;
         receiver = receiver->next) {
        if (receiver->edge->process == sender->edge->process)
            continue;
        Scratch earlier = stepper->scratch;
        stepper->taken[0] = sender;
        stepper->taken[1] = receiver;
        stepper_fire(stepper, 2, cases_and(&stepper->scratch, sender->cases, receiver->cases),
                     stepper->program->channels[sender->channel].action);
        scratch_rewind(&stepper->scratch, &earlier);
    }
}

/* With `count` edges taken so far, lets the process of `receiver` choose, and then those after it.
 * A process takes one of its edges, and stays out only where none of their guards holds. */
static void broadcast(Stepper *stepper, const Offer *sender, const Offer *receiver, uint32_t count,
                      Condition cases) {
    while (receiver && sender->edge && receiver->edge->process == sender->edge->process)
        receiver = receiver->next;
    if (cases.count == 0)
        return;
    if (!receiver) {
        if (count)
            stepper_fire(stepper, count, cases, stepper->program->channels[sender->channel].action);
        return;
    }
    task_check(stepper->task);
    const Offer *later = receiver;
    while (later && later->edge->process == receiver->edge->process)
        later = later->next;
    Scratch *scratch = &stepper->scratch;
    Scratch earlier = *scratch;
    Condition covered = CASES_FALSE;
    for (; receiver != later; receiver = receiver->next) {
        stepper->taken[count] = receiver;
        broadcast(stepper, sender, later, count + 1, cases_and(scratch, cases, receiver->cases));
        covered = cases_or(scratch, covered, receiver->cases);
    }
    if (!cases_are_true(covered))
        broadcast(stepper, sender, later, count,
                  cases_and(scratch, cases, cases_not(scratch, covered)));
    scratch_rewind(scratch, &earlier);
}

static bool takes_part(const Stepper *stepper, uint32_t slot) {
    return !stepper->is_ignoring || stepper->model->slots[slot].in_environment;
}

static bool has_committed_process(const Stepper *stepper) {
    for (uint32_t slot = 0; slot < stepper->program->process_count; slot++)
        if (stepper_location(stepper, stepper->source, slot)->kind == LOCATION_COMMITTED &&
            takes_part(stepper, slot))
            return true;
    return false;
}

static void fire_all(Stepper *stepper, bool is_ignoring) {
    const Program *program = stepper->program;
    const int32_t *state = stepper->source;
    stepper->is_ignoring = is_ignoring;
    stepper->round++;
    stepper->is_committed = program->has_committed && has_committed_process(stepper);

    Queue senders = {.end = &senders.first};
    for (uint32_t slot = 0; slot < program->process_count; slot++)
        if (takes_part(stepper, slot))
            gather_senders(stepper, stepper_location(stepper, state, slot), &senders);
    if (is_ignoring)
        gather_senders(stepper, &program->stand_in->location, &senders);
    for (uint32_t slot = 0; slot < program->process_count && program->has_receivers; slot++)
        if (takes_part(stepper, slot))
            gather_receivers(stepper, stepper_location(stepper, state, slot), &senders);
    if (is_ignoring)
        gather_receivers(stepper, &program->stand_in->location, &senders);
    for (const Offer *sender = senders.first; sender; sender = sender->next) {
        if (program->channels[sender->channel].is_broadcast) {
            stepper->taken[0] = sender;
            broadcast(stepper, sender, stepper->listeners[sender->channel].first,
                      sender->edge != NULL, sender->cases);
        } else {
            shake_hands(stepper, sender);
        }
    }
}

void stepper_transitions(Stepper *stepper, const int32_t *state,
                         void (*visit)(void *context, const Transition *transition),
                         void *context) {
    const Program *program = stepper->program;
    stepper->source = state;
    stepper->visit = visit;
    stepper->context = context;
    stepper->visits = 0;
    stepper->scratch.used = 0;
    if (program->stand_in)
        enabled_inputs_begin(stepper);
    fire_all(stepper, false);
    if (program->restart != NO_ACTION)
        stepper_fire_restart(stepper);
    if (program->stand_in)
        fire_all(stepper, true);
}
