/* Ecdar's engines take a sync as a mere name: it need not be declared, and may be "1" or a clock's
 * name. So syncs become actions of the JSON form, and the project's channels are passed over. Only
 * a component that needs real channels, for an array or for urgency, is read as UPPAAL would. */
#include "schema/ecdar.h"

#include <math.h>
#include <string.h>

#include "core/base/interner.h"
#include "core/model/syntax/lexer.h"
#include "schema/snippets.h"

enum { DIRECTION_INPUT, DIRECTION_OUTPUT, DIRECTION_COUNT };
enum { TYPE_NORMAL, TYPE_INITIAL, TYPE_UNIVERSAL, TYPE_INCONSISTENT };

static const char *const DIRECTIONS[] = {"INPUT", "OUTPUT", NULL};
static const char *const TYPES[] = {"NORMAL", "INITIAL", "UNIVERSAL", "INCONSISTENT", NULL};
static const char *const URGENCIES[] = {"NORMAL", "URGENT", "COMMITTED", "PROHIBITED", NULL};
static const char SIGNS[] = "?!";

/* An edge whose `action` is its sync. "*" stands for every sync in that direction. */
typedef struct {
    EdgeSource edge;
    int direction;
} DirectedEdge;

typedef struct {
    Task *task, *scratch;
    Diagnostics *diagnostics;
    AutomatonSource automaton;
    VECTOR(DirectedEdge) edges;
    Indices universal; /* locations */
    Interner known[DIRECTION_COUNT];
    Snippets syncs[DIRECTION_COUNT];
    bool has_arrays, has_channels;
} Component;

bool is_ecdar_component(const Node *node) {
    if (node_member(node, "automata").value)
        return false;
    Node locations = node_member(node, "locations"), edges = node_member(node, "edges");
    Node location = node_count(&locations) ? node_item(&locations, 0) : (Node){0};
    Node edge = node_count(&edges) ? node_item(&edges, 0) : (Node){0};
    return node_member(&location, "id").value || node_member(&edge, "sourceLocation").value;
}

/* As node_fields, but Ecdar has many keys for drawing, and its versions differ in them. So an
 * unknown key is an error only if it resembles a field that is absent. */
static void read_fields(const Node *object, const Field *fields) {
    node_expect(object, NODE_OBJECT);
    for (const Field *field = fields; field->key; field++) {
        *field->node = node_member(object, field->key);
        if (field->node->value || node_type(object) != NODE_OBJECT)
            continue;
        if (field->presence == REQUIRED)
            node_require(field->node);
        for (Node member = node_first(object); member.value; member = node_next(&member)) {
            Spelling spelling = {.wanted = member.key};
            spelling_offer(&spelling, field->key);
            bool extends = strncmp(member.key, field->key, strlen(field->key)) == 0 &&
                           strchr("XY", member.key[strlen(field->key)]);
            if (spelling.nearest && spelling.distance <= 2 && !extends && strlen(member.key) > 2)
                node_error(&member, "unknown key; did you mean \"%s\"?", field->key);
        }
    }
}

/* Ecdar writes "" for what is left out. */
static Snippet read_label(Task *task, const Node *node, const char *context) {
    Snippet label = read_snippet(task, node, context);
    return label.text && *label.text ? label : (Snippet){0};
}

static void write_position(JsonWriter *writer, const Node *object) {
    for (const char *const *key = (const char *const[]){"x", "y", NULL}; *key; key++) {
        Node member = node_member(object, *key);
        double value = 0;
        if (node_type(&member) == NODE_NUMBER)
            node_real(&member, -INT32_MAX, INT32_MAX, &value);
        write_integer(writer, *key, lround(value));
    }
}

static const char *location_layout(Task *task, const Node *location) {
    if (!node_member(location, "x").value)
        return NULL;
    JsonWriter writer = {.text = {.task = task}};
    write_object(&writer, NULL);
    write_position(&writer, location);
    write_object_end(&writer);
    return writer.text.bytes;
}

static const char *edge_layout(Task *task, const Node *edge) {
    Node nails = node_member(edge, "nails");
    if (node_count(&nails) == 0)
        return NULL;
    JsonWriter writer = {.text = {.task = task}};
    write_object(&writer, NULL);
    write_array(&writer, "nails");
    for (uint32_t i = 0; i < node_count(&nails); i++) {
        Node nail = node_item(&nails, i);
        write_object(&writer, NULL);
        write_position(&writer, &nail);
        write_object_end(&writer);
    }
    write_array_end(&writer);
    write_object_end(&writer);
    return writer.text.bytes;
}

static LocationKind read_kind(const Node *urgency, int type) {
    int kind = LOCATION_PLAIN;
    if (node_choice(urgency, URGENCIES, &kind) && kind > LOCATION_COMMITTED) {
        node_error(urgency, "prohibited locations are not supported: remove the edges into it");
        return LOCATION_PLAIN;
    }
    /* Time cannot pass there, so no implementation may reach it. */
    return type == TYPE_INCONSISTENT ? LOCATION_URGENT : (LocationKind)kind;
}

static void read_location(Component *component, const Node *node) {
    Task *task = component->task;
    AutomatonSource *automaton = &component->automaton;
    Node id, invariant, type_node, urgency;
    read_fields(node, (Field[]){{"id", &id, REQUIRED},
                                {"type", &type_node, REQUIRED},
                                {"invariant", &invariant, OPTIONAL},
                                {"urgency", &urgency, OPTIONAL},
                                {0}});
    LocationSource location = {.name = read_snippet(task, &id, automaton->place.context),
                               .layout = location_layout(task, node)};
    if (!location.name.text)
        return;
    location.place =
        (Place){.pointer = node_pointer(task, node),
                .context = location_context(task, automaton->place.context, location.name.text)};
    location.invariant = read_label(task, &invariant, location.place.context);
    int type = TYPE_NORMAL;
    node_choice(&type_node, TYPES, &type);
    location.kind = read_kind(&urgency, type);
    if (type == TYPE_INITIAL && automaton->initial.text)
        node_error(&type_node, "%.100s is the initial location already", automaton->initial.text);
    else if (type == TYPE_INITIAL)
        automaton->initial = location.name;
    else if (type == TYPE_UNIVERSAL)
        VECTOR_PUSH(component->scratch, component->universal, automaton->locations.count);
    VECTOR_PUSH(task, automaton->locations, location);
}

/* The channel without blanks, and without the sign that some files add. NULL after an error. */
static const char *read_sync(Task *task, const Node *sync, int direction) {
    const char *text = NULL;
    if (!node_string(sync, &text))
        return NULL;
    text += strspn(text, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 &&
           (strchr(" \t\r\n", text[length - 1]) || text[length - 1] == SIGNS[direction]))
        length--;
    if (length == 0)
        node_error(sync, "this edge has no channel, but each edge of an Ecdar component is an "
                         "input or an output");
    else if (strchr(SIGNS, text[length - 1]))
        node_error(sync, "this ends in \"%c\", but the edge's status is %s", text[length - 1],
                   DIRECTIONS[direction]);
    else
        return task_substring(task, text, length);
    return NULL;
}

static void note_sync(Component *component, Snippet sync, int direction) {
    size_t length = strcspn(sync.text, "[");
    component->has_arrays |= sync.text[length] != '\0';
    Snippets *syncs = &component->syncs[direction];
    if (strcmp(sync.text, "*") != 0 &&
        interner_add(component->scratch, &component->known[direction], sync.text, length) ==
            syncs->count) {
        sync.text = task_substring(component->task, sync.text, length);
        VECTOR_PUSH(component->task, *syncs, sync);
    }
}

static void read_edge(Component *component, const Node *node) {
    Task *task = component->task;
    const char *owner = component->automaton.place.context;
    Node from, to, status, sync, select, guard, update;
    read_fields(node, (Field[]){{"sourceLocation", &from, REQUIRED},
                                {"targetLocation", &to, REQUIRED},
                                {"status", &status, REQUIRED},
                                {"sync", &sync, REQUIRED},
                                {"select", &select, OPTIONAL},
                                {"guard", &guard, OPTIONAL},
                                {"update", &update, OPTIONAL},
                                {0}});
    EdgeSource edge = {.from = read_snippet(task, &from, owner),
                       .to = read_snippet(task, &to, owner),
                       .layout = edge_layout(task, node)};
    int direction = 0;
    if (!node_choice(&status, DIRECTIONS, &direction) || !edge.from.text || !edge.to.text)
        return;
    const char *context = edge_context(task, owner, edge.from.text, edge.to.text);
    edge.place = (Place){.pointer = node_pointer(task, node), .context = context};
    edge.select = read_label(task, &select, context);
    edge.guard = read_label(task, &guard, context);
    edge.update = read_label(task, &update, context);
    edge.action = (Snippet){.text = read_sync(task, &sync, direction),
                            .place = {.pointer = node_pointer(task, &sync), .context = context}};
    if (!edge.action.text)
        return;
    note_sync(component, edge.action, direction);
    VECTOR_PUSH(component->scratch, component->edges, (DirectedEdge){edge, direction});
}

static void add_edge(Component *component, EdgeSource edge, const char *sync, int direction) {
    task_check(component->task);
    edge.action.text = sync;
    if (component->has_channels) {
        edge.sync = edge.action;
        edge.sync.text = task_format(component->task, "%s%c", sync, SIGNS[direction]);
        edge.action = (Snippet){0};
    }
    VECTOR_PUSH(component->task, component->automaton.edges, edge);
}

static void add_edge_for_each_sync(Component *component, EdgeSource edge, int direction) {
    if (component->has_arrays) {
        diagnostics_error(component->diagnostics, edge.place,
                          "\"*\" and universal locations are not supported beside an array of "
                          "channels: draw an edge for each channel");
        return;
    }
    for (uint32_t i = 0; i < component->syncs[direction].count; i++)
        add_edge(component, edge, component->syncs[direction].items[i].text, direction);
}

/* The editor gives a universal location its two "*" loops, but the engines do not need them. */
static void add_edges(Component *component) {
    Interner starred[DIRECTION_COUNT] = {0};
    for (uint32_t i = 0; i < component->edges.count; i++) {
        const DirectedEdge *at = &component->edges.items[i];
        if (strcmp(at->edge.action.text, "*") != 0) {
            add_edge(component, at->edge, at->edge.action.text, at->direction);
            continue;
        }
        interner_add_string(component->scratch, &starred[at->direction], at->edge.from.text);
        add_edge_for_each_sync(component, at->edge, at->direction);
    }
    for (uint32_t i = 0; i < component->universal.count; i++) {
        const LocationSource *at =
            &component->automaton.locations.items[component->universal.items[i]];
        EdgeSource loop = {
            .from = at->name, .to = at->name, .action = {.place = at->place}, .place = at->place};
        for (int direction = 0; direction < DIRECTION_COUNT; direction++)
            if (interner_find_string(&starred[direction], at->name.text) == NO_INDEX)
                add_edge_for_each_sync(component, loop, direction);
    }
}

static bool has_word(const char *text, const char *word) {
    if (!text)
        return false;
    Token token = lexer_token(text, 0);
    while (token.kind != TOKEN_END && !token_spells(text, token, word))
        token = lexer_token(text, token.end);
    return token.kind != TOKEN_END;
}

/* Blanks take the place of each `broadcast chan a, b;`, so that the rest keeps its columns. */
static const char *without_channels(Task *task, const char *declarations) {
    char *text = task_string(task, declarations);
    bool at_start = true, is_channel = false;
    for (Token token = lexer_token(text, 0); token.kind != TOKEN_END;
         token = lexer_token(text, token.end)) {
        task_check(task);
        is_channel |= at_start &&
                      (token_spells(text, token, "broadcast") || token_spells(text, token, "chan"));
        at_start = token_spells(text, token, ";");
        if (is_channel)
            memset(text + token.start, ' ', token.end - token.start);
        is_channel &= !at_start;
    }
    return text;
}

static void read_each(Component *component, const Node *array,
                      void (*read)(Component *component, const Node *item)) {
    node_expect(array, NODE_ARRAY);
    for (uint32_t i = 0; i < node_count(array); i++) {
        task_check(component->task);
        Node item = node_item(array, i);
        read(component, &item);
    }
}

static void state_interface(const Component *component, const Node *node,
                            SpecificationSource *source) {
    source->uppaal_semantics = component->has_channels;
    if (!node_member(node, "inputs").value)
        source->inputs = component->syncs[DIRECTION_INPUT];
    if (!node_member(node, "outputs").value)
        source->outputs = component->syncs[DIRECTION_OUTPUT];
    if (source->unaccepted_inputs == UNACCEPTED_UNSTATED)
        source->unaccepted_inputs = UNACCEPTED_IGNORED;
}

bool ecdar_read(Task *task, const Node *node, SpecificationSource *source) {
    Node name, locations, edges, declarations, globals, setting;
    read_fields(node, (Field[]){{"name", &name, REQUIRED},
                                {"locations", &locations, REQUIRED},
                                {"edges", &edges, REQUIRED},
                                {"declarations", &declarations, OPTIONAL},
                                {ECDAR_GLOBALS, &globals, OPTIONAL},
                                {"inputs", &setting, OPTIONAL},
                                {"outputs", &setting, OPTIONAL},
                                {"values", &setting, OPTIONAL},
                                {"restart", &setting, OPTIONAL},
                                {"time_unit", &setting, OPTIONAL},
                                {"unaccepted_inputs", &setting, OPTIONAL},
                                {0}});
    if (!source->name)
        return false;
    Component component = {
        .task = task, .scratch = task_child(task), .diagnostics = node->document->diagnostics};
    AutomatonSource *automaton = &component.automaton;
    automaton->name = read_snippet(task, &name, NULL);
    automaton->place = (Place){.pointer = node_pointer(task, node),
                               .context = task_format(task, "component %.100s", source->name)};
    automaton->declarations = read_label(task, &declarations, automaton->place.context);
    source->declarations = read_label(task, &globals, "global declarations");
    read_each(&component, &locations, read_location);
    read_each(&component, &edges, read_edge);
    if (!automaton->initial.text)
        node_error(&locations, "no location has the type \"INITIAL\"");
    const char *text = source->declarations.text;
    component.has_channels = component.has_arrays || has_word(text, "urgent") ||
                             has_word(automaton->declarations.text, "urgent");
    if (text && !component.has_channels)
        source->declarations.text = without_channels(task, text);
    add_edges(&component);
    state_interface(&component, node, source);
    VECTOR_PUSH(task, source->automata, *automaton);
    task_delete(component.scratch);
    return automaton->initial.text != NULL;
}
