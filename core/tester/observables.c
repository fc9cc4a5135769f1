#include "core/tester/observables.h"

static void add_projection(Observables *observables, Federation *projections, Piece piece) {
    subject_spend(observables->subject, 1 + projections->count / 2, projections->dim);
    piece_project(piece, observables->scratch);
    federation_add(projections, observables->scratch);
}

static void observe_where(Observables *observables, Federation *projections, Piece piece,
                          Condition condition) {
    ClockSet clocks = subject_clocks(observables->subject, piece.location);
    for (uint32_t at = 0; at < condition.count; at++) {
        piece_copy(&observables->next, piece);
        if (dbm_satisfy(observables->next.zone, piece.dim, clocks, condition.items[at]))
            add_projection(observables, projections, observables->next);
    }
}

static void observe_refusals(Observables *observables, Piece piece, Refusals refusals) {
    const Interner *inputs = &observables->subject->inputs;
    if (!observables->refused) {
        observables->refused = NEW_ARRAY(observables->task, Federation, interner_count(inputs) + 1);
        for (uint32_t id = 0; id < interner_count(inputs); id++)
            observables->refused[id] = federation_new(observables->task, observables->present.dim);
    }
    for (uint32_t id = 0; id < interner_count(inputs); id++)
        observe_where(observables, &observables->refused[id], piece,
                      refusals_find(refusals, *(const uint32_t *)interner_key(inputs, id)));
}

static Relation *targets_of(Observables *observables, uint32_t action) {
    uint32_t id = interner_add(observables->task, &observables->actions, &action, sizeof action);
    if (id == observables->offers.count)
        VECTOR_PUSH(observables->task, observables->offers,
                    (ActionTargets){action, relation_new(observables->task, observables->subject,
                                                         observables->present.dim - 1)});
    return &observables->offers.items[id].targets;
}

static void observe_actions(Observables *observables, Piece piece) {
    Subject *subject = observables->subject;
    Edges edges = automaton_edges(subject->product, piece.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        if (automaton_edge_kind(subject->product, edge) != ACTION_INTERNAL &&
            piece_step(subject, piece, edge, &observables->next, observables->scratch))
            relation_add(targets_of(observables, automaton_label(subject->product, edge)->action),
                         observables->next);
    }
}

void observables_add(Observables *observables, Piece piece) {
    add_projection(observables, &observables->present, piece);
    const Shape *shape = automaton_shape(observables->subject->product, piece.location);
    observe_where(observables, &observables->accepting, piece, shape->accepting);
    if (shape->refusals.count > 0)
        observe_refusals(observables, piece, shape->refusals);
    observe_actions(observables, piece);
}

Observables observables_of(const Relation *relation) {
    Observables observables = {.task = relation->task,
                               .subject = relation->subject,
                               .present = federation_new(relation->task, relation->extra + 1),
                               .accepting = federation_new(relation->task, relation->extra + 1),
                               .next = piece_new(relation),
                               .scratch = piece_new(relation).zone};
    for (PieceCursor at = {0}; relation_next(relation, &at);)
        observables_add(&observables, at.piece);
    return observables;
}

Relation observables_after(const Observables *observables, const ActionTargets *offer) {
    Subject *subject = observables->subject;
    uint32_t id = interner_find(&subject->inputs, &offer->action, sizeof offer->action);
    if (id == NO_INDEX || !observables->refused || observables->refused[id].count == 0)
        return offer->targets;
    const Federation *refused = &observables->refused[id];
    Federation allowed = federation_new(observables->task, refused->dim);
    federation_copy(&allowed, &observables->present);
    subject_spend(subject, (uint64_t)allowed.count * refused->count * refused->dim, refused->dim);
    federation_subtract(&allowed, refused);
    subject_spend(subject, (uint64_t)allowed.count * allowed.count, allowed.dim);
    federation_merge(&allowed);
    Relation targets = relation_new(observables->task, subject, offer->targets.extra);
    Piece piece = piece_new(&targets);
    for (PieceCursor at = {0}; relation_next(&offer->targets, &at);) {
        for (uint32_t zone = 0; zone < allowed.count; zone++) {
            subject_spend(subject, 3, at.piece.dim);
            piece_copy(&piece, at.piece);
            if (piece_restrict(piece, federation_zone(&allowed, zone)))
                relation_add(&targets, piece);
        }
    }
    return targets;
}

static bool covers_refusals(const Observables *outer, const Observables *inner) {
    for (uint32_t id = 0; inner->refused && id < interner_count(&inner->subject->inputs); id++)
        if (inner->refused[id].count > 0 &&
            !(outer->refused &&
              federation_includes(inner->task, &outer->refused[id], &inner->refused[id])))
            return false;
    return true;
}

bool observables_covers(const Observables *outer, const Observables *inner) {
    if (!federation_includes(inner->task, &outer->present, &inner->present) ||
        !federation_includes(inner->task, &outer->accepting, &inner->accepting) ||
        !covers_refusals(outer, inner))
        return false;
    for (uint32_t at = 0; at < inner->offers.count; at++) {
        const ActionTargets *offer = &inner->offers.items[at];
        uint32_t id = interner_find(&outer->actions, &offer->action, sizeof offer->action);
        if (id == NO_INDEX ||
            !relation_covers_all(&outer->offers.items[id].targets, &offer->targets))
            return false;
    }
    return true;
}
