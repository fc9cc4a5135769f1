#include "core/tester/observables.h"

static void add_projection(Observables *observables, Federation *projections, Piece piece) {
    subject_spend(observables->subject, 1 + projections->count / 2, projections->dim);
    piece_project(piece, observables->scratch);
    federation_add(projections, observables->scratch);
}

static void observe_acceptance(Observables *observables, Piece piece) {
    const Shape *shape = automaton_shape(observables->subject->product, piece.location);
    for (uint32_t at = 0; at < shape->accepting.count; at++) {
        piece_copy(&observables->next, piece);
        if (dbm_satisfy(observables->next.zone, piece.dim, shape->clocks,
                        shape->accepting.items[at]))
            add_projection(observables, &observables->accepting, observables->next);
    }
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
    observe_acceptance(observables, piece);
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

bool observables_covers(const Observables *outer, const Observables *inner) {
    if (!federation_includes(inner->task, &outer->present, &inner->present) ||
        !federation_includes(inner->task, &outer->accepting, &inner->accepting))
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
