#include "schema/edition.h"
#include "schema/snippets.h"
#include "schema/specification.h"

typedef struct {
    Node reach, sequence, clocks, accept;
    GraphNodes graph;
} FormNodes;

static bool read_reach(Task *task, const FormNodes *nodes, PurposeSource *purpose) {
    purpose->form = PURPOSE_REACH;
    purpose->reach = read_snippet(task, &nodes->reach, NULL);
    return purpose->reach.text != NULL;
}

static bool read_sequence(Task *task, const FormNodes *nodes, PurposeSource *purpose) {
    purpose->form = PURPOSE_SEQUENCE;
    read_filled_count(&nodes->sequence, "action");
    purpose->sequence = read_snippets(task, &nodes->sequence);
    return purpose->sequence.count > 0;
}

static bool read_automaton(Task *task, const FormNodes *nodes, PurposeSource *purpose) {
    const Node *required[] = {&nodes->graph.initial, &nodes->accept, &nodes->graph.locations,
                              &nodes->graph.edges};
    for (size_t i = 0; i < COUNT_OF(required); i++)
        node_require(required[i]);
    purpose->form = PURPOSE_AUTOMATON;
    purpose->clocks = read_snippets(task, &nodes->clocks);
    read_filled_count(&nodes->accept, "location");
    purpose->accept = read_snippets(task, &nodes->accept);
    read_graph(task, &nodes->graph, GRAPH_OF_PURPOSE, &purpose->automaton);
    if (purpose->accept.count == 0)
        VECTOR_PUSH(task, purpose->accept, purpose->automaton.locations.items[0].name);
    return node_count(&nodes->graph.locations) > 0;
}

const PurposeSource *read_purpose(Task *task, const Node *node) {
    Node schema, edition, name, description;
    FormNodes nodes;
    if (!node_fields(node, (Field[]){{"reach", &nodes.reach, OPTIONAL},
                                     {"sequence", &nodes.sequence, OPTIONAL},
                                     {"clocks", &nodes.clocks, OPTIONAL},
                                     {"initial", &nodes.graph.initial, OPTIONAL},
                                     {"accept", &nodes.accept, OPTIONAL},
                                     {"locations", &nodes.graph.locations, OPTIONAL},
                                     {"edges", &nodes.graph.edges, OPTIONAL},
                                     {"name", &name, OPTIONAL},
                                     {"description", &description, OPTIONAL},
                                     {"edition", &edition, OPTIONAL},
                                     {"$schema", &schema, OPTIONAL},
                                     {0}}))
        return NULL;
    PurposeSource *purpose = NEW(task, PurposeSource);
    node_expect(&schema, NODE_STRING);
    purpose->edition = read_edition(&edition, EDITION_LATEST);
    purpose->name = read_free_text(task, &name);
    purpose->description = read_free_text(task, &description);
    purpose->automaton.place = (Place){.pointer = node_pointer(task, node), .context = "purpose"};

    bool is_automaton = nodes.clocks.value || nodes.accept.value || nodes.graph.initial.value ||
                        nodes.graph.locations.value || nodes.graph.edges.value;
    int forms = (nodes.reach.value != NULL) + (nodes.sequence.value != NULL) + is_automaton;
    if (forms != 1) {
        node_error(node,
                   "a purpose %s one of \"reach\", \"sequence\", or an automaton's \"initial\", "
                   "\"accept\", \"locations\" and \"edges\"",
                   forms == 0 ? "needs" : "has only");
        return NULL;
    }
    bool is_read = is_automaton        ? read_automaton(task, &nodes, purpose)
                   : nodes.reach.value ? read_reach(task, &nodes, purpose)
                                       : read_sequence(task, &nodes, purpose);
    return is_read ? purpose : NULL;
}
