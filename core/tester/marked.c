#include "core/tester/marked.h"

/* `numbers` holds, for each coded label, one more than the tester's. */
static void copy_edges(Task *task, Automaton *tester, const Automaton *coded, uint32_t location,
                       uint32_t *numbers) {
    Edges edges = automaton_edges(coded, location);
    for (uint32_t at = 0; at < edges.count; at++) {
        Edge edge = edges.items[at];
        Label label = *automaton_label(coded, edge);
        if (label.action == NO_ACTION)
            break;
        label.part_count = 0;
        if (!numbers[edge.label])
            numbers[edge.label] = 1 + automaton_add_label(task, tester, &label);
        automaton_add_edge(task, tester, location, (Edge){edge.target, numbers[edge.label] - 1});
    }
}

MarkedTester marked_tester_of(Task *task, const Automaton *coded) {
    Task *scratch = task_child(task);
    uint32_t *numbers = NEW_ARRAY(scratch, uint32_t, coded->labels.count);
    Automaton *tester = automaton_like(task, coded);
    tester->shapes = coded->shapes;
    tester->location_names = coded->location_names;
    for (uint32_t location = 0; location < coded->locations.count; location++) {
        task_check(task);
        automaton_add_location(task, tester, coded->locations.items[location].shape, NULL);
        copy_edges(task, tester, coded, location, numbers);
    }
    task_delete(scratch);
    return (MarkedTester){tester, coded};
}

static MarkEvidence label_evidence(const Label *label, uint32_t mark) {
    for (uint32_t at = 0; at < label->part_count; at++) {
        if (label->parts[at] == mark_code(mark, MARK_CERTAIN))
            return MARK_CERTAIN;
        if (label->parts[at] == mark_code(mark, MARK_POSSIBLE))
            return MARK_POSSIBLE;
    }
    return MARK_UNMET;
}

MarkEvidence marked_edge_evidence(const MarkedTester *marked, uint32_t location, uint32_t nth,
                                  uint32_t mark) {
    Edge edge = automaton_edges(marked->coded, location).items[nth];
    return label_evidence(automaton_label(marked->coded, edge), mark);
}

void marked_location_probes(Task *task, const MarkedTester *marked, uint32_t location,
                            uint32_t mark, Indices *labels) {
    Edges edges = automaton_edges(marked->coded, location);
    for (uint32_t at = automaton_edges(marked->tester, location).count; at < edges.count; at++)
        if (label_evidence(automaton_label(marked->coded, edges.items[at]), mark) != MARK_UNMET)
            VECTOR_PUSH(task, *labels, edges.items[at].label);
}
