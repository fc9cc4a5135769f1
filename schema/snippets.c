#include "schema/snippets.h"

#include <string.h>

Snippet read_snippet(Task *task, const Node *node, const char *context) {
    const char *text = NULL;
    if (!node_string(node, &text))
        return (Snippet){0};
    return (Snippet){.text = task_string(task, text),
                     .place = {.pointer = node_pointer(task, node), .context = context}};
}

Snippets read_snippets(Task *task, const Node *array) {
    Snippets snippets = {0};
    node_expect(array, NODE_ARRAY);
    for (uint32_t i = 0; i < node_count(array); i++) {
        Node item = node_item(array, i);
        Snippet snippet = read_snippet(task, &item, NULL);
        if (snippet.text)
            VECTOR_PUSH(task, snippets, snippet);
    }
    return snippets;
}

const char *read_free_text(Task *task, const Node *node) {
    const char *text = NULL;
    return node_string(node, &text) ? task_string(task, text) : NULL;
}

uint32_t read_filled_count(const Node *array, const char *item) {
    if (node_expect(array, NODE_ARRAY) && node_count(array) == 0)
        node_error(array, "this needs at least one %s", item);
    return node_count(array);
}

/* Every location and edge gets a context, and this is several times as fast as printf. */
static const char *join(Task *task, const char *const *parts, size_t count) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += strlen(parts[i]);
    char *joined = task_alloc(task, length + 1, 1), *end = joined;
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, parts[i]);
    return joined;
}

const char *location_context(Task *task, const char *owner, const char *name) {
    const char *parts[] = {owner, ", location ", name};
    return join(task, parts, COUNT_OF(parts));
}

const char *edge_context(Task *task, const char *owner, const char *from, const char *to) {
    const char *parts[] = {owner, ", edge ", from, " -> ", to};
    return join(task, parts, COUNT_OF(parts));
}

static const char *read_layout(Task *task, const Node *node) {
    return node_expect(node, NODE_OBJECT) ? node_text(task, node) : NULL;
}

Snippet stand_in_name(Task *task, Place place, uint32_t number) {
    return (Snippet){.text = task_format(task, "unnamed_%u", number), .place = place};
}

static void refuse_in_purpose(Node *node, const char *why) {
    if (node->value)
        node_error(node, "a purpose only watches, so %s", why);
    node->value = NULL;
}

static void read_location(Task *task, const Node *node, GraphKind graph,
                          AutomatonSource *automaton) {
    static const char *const KINDS[] = {"urgent", "committed", NULL};
    Node name, invariant, kind, layout;
    if (!node_fields(node, (Field[]){{"name", &name, REQUIRED},
                                     {"invariant", &invariant, OPTIONAL},
                                     {"kind", &kind, OPTIONAL},
                                     {"layout", &layout, OPTIONAL},
                                     {0}}))
        return;
    if (graph == GRAPH_OF_PURPOSE) {
        refuse_in_purpose(&invariant, "it has no invariants; bound the time in a guard");
        refuse_in_purpose(&kind, "its locations are never urgent or committed");
    }
    const char *owner = automaton->place.context;
    LocationSource location = {.name = read_snippet(task, &name, owner),
                               .place = {.pointer = node_pointer(task, node)},
                               .layout = read_layout(task, &layout)};
    if (!location.name.text)
        location.name = stand_in_name(task, location.place, node->index);
    location.place.context = location_context(task, owner, location.name.text);
    location.invariant = read_snippet(task, &invariant, location.place.context);
    int choice = 0;
    if (node_choice(&kind, KINDS, &choice))
        location.kind = choice == 0 ? LOCATION_URGENT : LOCATION_COMMITTED;
    VECTOR_PUSH(task, automaton->locations, location);
}

static const char *name_or_gap(Snippet name) {
    return name.text ? name.text : "?";
}

static void read_edge(Task *task, const Node *node, GraphKind graph, AutomatonSource *automaton) {
    Node from, to, action, select, sync, guard, update, layout;
    bool in_purpose = graph == GRAPH_OF_PURPOSE;
    if (!node_fields(node, (Field[]){{"from", &from, REQUIRED},
                                     {"to", &to, REQUIRED},
                                     {"action", &action, in_purpose ? REQUIRED : OPTIONAL},
                                     {"guard", &guard, OPTIONAL},
                                     {"update", &update, OPTIONAL},
                                     {"sync", &sync, OPTIONAL},
                                     {"select", &select, OPTIONAL},
                                     {"layout", &layout, OPTIONAL},
                                     {0}}))
        return;
    if (in_purpose) {
        refuse_in_purpose(&sync, "it takes part in no handshake; name an action");
        refuse_in_purpose(&select, "it selects nothing; write one edge for each action");
    }
    const char *owner = automaton->place.context;
    EdgeSource edge = {.from = read_snippet(task, &from, owner),
                       .to = read_snippet(task, &to, owner),
                       .layout = read_layout(task, &layout)};
    const char *context = edge_context(task, owner, name_or_gap(edge.from), name_or_gap(edge.to));
    edge.place = (Place){.pointer = node_pointer(task, node), .context = context};
    edge.action = read_snippet(task, &action, context);
    edge.select = read_snippet(task, &select, context);
    edge.sync = read_snippet(task, &sync, context);
    edge.guard = read_snippet(task, &guard, context);
    edge.update = read_snippet(task, &update, context);
    if (automaton->locations.count == 0 || (in_purpose && !edge.action.text))
        return;
    if (!edge.from.text)
        edge.from = automaton->locations.items[0].name;
    if (!edge.to.text)
        edge.to = automaton->locations.items[0].name;
    VECTOR_PUSH(task, automaton->edges, edge);
}

void read_graph(Task *task, const GraphNodes *nodes, GraphKind kind, AutomatonSource *automaton) {
    automaton->initial = read_snippet(task, &nodes->initial, automaton->place.context);
    uint32_t count = read_filled_count(&nodes->locations, "location");
    VECTOR_RESERVE(task, automaton->locations, count);
    for (uint32_t i = 0; i < count; i++) {
        Node item = node_item(&nodes->locations, i);
        read_location(task, &item, kind, automaton);
    }
    count = node_expect(&nodes->edges, NODE_ARRAY) ? node_count(&nodes->edges) : 0;
    VECTOR_RESERVE(task, automaton->edges, count);
    for (uint32_t i = 0; i < count; i++) {
        Node item = node_item(&nodes->edges, i);
        read_edge(task, &item, kind, automaton);
    }
    if (automaton->locations.count == 0) {
        LocationSource only = {.name = automaton->initial, .place = automaton->place};
        if (!only.name.text)
            only.name = stand_in_name(task, automaton->place, 0);
        VECTOR_PUSH(task, automaton->locations, only);
    }
    if (!automaton->initial.text)
        automaton->initial = automaton->locations.items[0].name;
}
