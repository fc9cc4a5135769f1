#include "core/tester/outlook.h"

static void add_shadow(Outlook *outlook, Federation *shadows, Piece piece) {
    subject_spend(outlook->subject, 1 + shadows->count / 2, shadows->dim);
    piece_shadow(piece, outlook->scratch);
    federation_add(shadows, outlook->scratch);
}

static void observe_acceptance(Outlook *outlook, Piece piece) {
    const Shape *shape = automaton_shape(outlook->subject->product, piece.location);
    for (uint32_t at = 0; at < shape->accepting.count; at++) {
        piece_copy(&outlook->next, piece);
        if (dbm_satisfy(outlook->next.zone, piece.dim, shape->clocks, shape->accepting.items[at]))
            add_shadow(outlook, &outlook->accepting, outlook->next);
    }
}

static Relation *targets_of(Outlook *outlook, uint32_t action) {
    uint32_t id = interner_add(outlook->task, &outlook->actions, &action, sizeof action);
    if (id == outlook->offers.count)
        VECTOR_PUSH(outlook->task, outlook->offers,
                    (Offer){action, relation_new(outlook->task, outlook->subject,
                                                 outlook->present.dim - 1)});
    return &outlook->offers.items[id].targets;
}

static void observe_actions(Outlook *outlook, Piece piece) {
    Subject *subject = outlook->subject;
    Edges edges = automaton_edges(subject->product, piece.location);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        if (automaton_edge_kind(subject->product, edge) != ACTION_INTERNAL &&
            piece_step(subject, piece, edge, &outlook->next, outlook->scratch))
            relation_add(targets_of(outlook, automaton_label(subject->product, edge)->action),
                         outlook->next);
    }
}

void outlook_add(Outlook *outlook, Piece piece) {
    add_shadow(outlook, &outlook->present, piece);
    observe_acceptance(outlook, piece);
    observe_actions(outlook, piece);
}

Outlook outlook_of(const Relation *relation) {
    Outlook outlook = {.task = relation->task,
                       .subject = relation->subject,
                       .present = federation_new(relation->task, relation->extra + 1),
                       .accepting = federation_new(relation->task, relation->extra + 1),
                       .next = piece_new(relation),
                       .scratch = piece_new(relation).zone};
    for (Cursor at = {0}; relation_next(relation, &at);)
        outlook_add(&outlook, at.piece);
    return outlook;
}

bool outlook_covers(const Outlook *outer, const Outlook *inner) {
    if (!federation_includes(inner->task, &outer->present, &inner->present) ||
        !federation_includes(inner->task, &outer->accepting, &inner->accepting))
        return false;
    for (uint32_t at = 0; at < inner->offers.count; at++) {
        const Offer *offer = &inner->offers.items[at];
        uint32_t id = interner_find(&outer->actions, &offer->action, sizeof offer->action);
        if (id == NO_INDEX ||
            !relation_covers_all(&outer->offers.items[id].targets, &offer->targets))
            return false;
    }
    return true;
}
