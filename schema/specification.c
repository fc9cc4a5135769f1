#include "schema/specification.h"

#include "schema/ecdar.h"
#include "schema/edition.h"
#include "schema/snippets.h"
#include "schema/times.h"
#include "schema/uppaal/reader.h"
#include "schema/xta/reader.h"

/* The members that the JSON form and the envelope share. */
typedef struct {
    Node schema, name, description, inputs, outputs, environment, values, restart, time_unit;
    Node unaccepted_inputs, edition;
} CommonNodes;

#define COMMON_FIELDS(nodes)                                                                       \
    {"name", &(nodes).name, OPTIONAL}, {"description", &(nodes).description, OPTIONAL},            \
        {"inputs", &(nodes).inputs, OPTIONAL}, {"outputs", &(nodes).outputs, OPTIONAL},            \
        {"environment", &(nodes).environment, OPTIONAL}, {"values", &(nodes).values, OPTIONAL},    \
        {"restart", &(nodes).restart, OPTIONAL}, {"time_unit", &(nodes).time_unit, OPTIONAL},      \
        {"unaccepted_inputs", &(nodes).unaccepted_inputs, OPTIONAL},                               \
        {"edition", &(nodes).edition, OPTIONAL}, {                                                 \
        "$schema", &(nodes).schema, OPTIONAL                                                       \
    }

static void read_values(Task *task, const Node *object, SpecificationSource *source) {
    node_expect(object, NODE_OBJECT);
    for (Node member = node_first(object); member.value; member = node_next(&member)) {
        read_filled_count(&member, "variable");
        BindingSource binding = {.channel = {.text = task_string(task, member.key),
                                             .place = {.pointer = node_pointer(task, &member)}},
                                 .variables = read_snippets(task, &member)};
        if (binding.variables.count > 0)
            VECTOR_PUSH(task, source->values, binding);
    }
}

UnacceptedInputs read_unaccepted_inputs(const Node *node) {
    int choice = 0;
    return node_choice(node, UNACCEPTED_NAMES, &choice)
               ? (UnacceptedInputs)(UNACCEPTED_ASSUME + choice)
               : UNACCEPTED_UNSTATED;
}

static SpecificationSource *read_common(Task *task, const CommonNodes *nodes, Dialect dialect) {
    SpecificationSource *source = NEW(task, SpecificationSource);
    source->dialect = dialect;
    source->edition = read_edition(&nodes->edition, EDITION_LATEST);
    node_expect(&nodes->schema, NODE_STRING);
    source->name = read_free_text(task, &nodes->name);
    source->description = read_free_text(task, &nodes->description);
    source->time_unit = read_time_unit(&nodes->time_unit);
    source->inputs = read_snippets(task, &nodes->inputs);
    source->outputs = read_snippets(task, &nodes->outputs);
    source->environment = read_snippets(task, &nodes->environment);
    read_values(task, &nodes->values, source);
    source->infer_values = !nodes->values.value;
    source->unaccepted_inputs = read_unaccepted_inputs(&nodes->unaccepted_inputs);

    Node action, guard;
    node_fields(&nodes->restart,
                (Field[]){{"action", &action, REQUIRED}, {"guard", &guard, OPTIONAL}, {0}});
    source->restart_action = read_snippet(task, &action, NULL);
    Snippet condition = read_snippet(task, &guard, "restart");
    if (source->restart_action.text)
        source->restart_guard = condition;
    return source;
}

static void read_automaton(Task *task, const Node *node, SpecificationSource *source) {
    Node name, declarations;
    GraphNodes graph;
    if (!node_fields(node, (Field[]){{"name", &name, REQUIRED},
                                     {"initial", &graph.initial, REQUIRED},
                                     {"locations", &graph.locations, REQUIRED},
                                     {"edges", &graph.edges, REQUIRED},
                                     {"declarations", &declarations, OPTIONAL},
                                     {0}}))
        return;
    AutomatonSource automaton = {.name = read_snippet(task, &name, NULL),
                                 .place = {.pointer = node_pointer(task, node)}};
    if (!automaton.name.text)
        automaton.name = stand_in_name(task, automaton.place, node->index);
    automaton.place.context = task_format(task, "automaton %.100s", automaton.name.text);
    automaton.declarations = read_snippet(task, &declarations, automaton.place.context);
    read_graph(task, &graph, GRAPH_OF_AUTOMATON, &automaton);
    VECTOR_PUSH(task, source->automata, automaton);
}

static const SpecificationSource *read_json_form(Task *task, const Node *node) {
    static const char *const SEMANTICS[] = {"uppaal", NULL};
    CommonNodes common;
    Node automata, internals, clocks, declarations, semantics;
    if (!node_fields(node, (Field[]){{"automata", &automata, REQUIRED},
                                     {"clocks", &clocks, OPTIONAL},
                                     {"declarations", &declarations, OPTIONAL},
                                     {"internals", &internals, OPTIONAL},
                                     {"semantics", &semantics, OPTIONAL},
                                     COMMON_FIELDS(common),
                                     {0}}))
        return NULL;
    SpecificationSource *source = read_common(task, &common, DIALECT_JSON);
    source->uppaal_semantics = node_choice(&semantics, SEMANTICS, &(int){0});
    source->internals = read_snippets(task, &internals);
    source->clocks = read_snippets(task, &clocks);
    source->declarations = read_snippet(task, &declarations, NULL);
    uint32_t count = read_filled_count(&automata, "automaton");
    for (uint32_t i = 0; i < count; i++) {
        Node item = node_item(&automata, i);
        read_automaton(task, &item, source);
    }
    return source->automata.count > 0 ? source : NULL;
}

static bool read_file(Task *task, const Node *file, const CommonNodes *common,
                      SpecificationSource *source) {
    const char *string = NULL;
    if (!node_string(file, &string))
        return false;
    Bytes text = bytes_of_string(string);
    const char *pointer = node_pointer(task, file);
    Diagnostics *diagnostics = file->document->diagnostics;
    if (is_meant_as_xml(text))
        return uppaal_read(task, text, pointer, diagnostics, source);
    GivenLists given = {common->inputs.value, common->outputs.value, common->environment.value,
                        common->values.value};
    return xta_read(task, text, pointer, given, diagnostics, source);
}

static const SpecificationSource *read_envelope(Task *task, const Node *node) {
    static const char *const FORMATS[] = {"uppaal", NULL};
    CommonNodes common;
    Node format, file, path = node_member(node, "source_file");
    node_fields(node, (Field[]){{"format", &format, REQUIRED},
                                {"source", &file, path.value ? OPTIONAL : REQUIRED},
                                {"source_file", &path, OPTIONAL},
                                COMMON_FIELDS(common),
                                {0}});
    if (path.value)
        node_error(&path, "only the command line opens files; put the file's text in \"source\"");
    node_choice(&format, FORMATS, &(int){0});
    SpecificationSource *source = read_common(task, &common, DIALECT_UPPAAL);
    source->infer_interface = !common.inputs.value && !common.outputs.value;
    return read_file(task, &file, &common, source) ? source : NULL;
}

static const SpecificationSource *read_component(Task *task, const Node *node) {
    CommonNodes common;
    for (const Field *field = (Field[]){COMMON_FIELDS(common), {0}}; field->key; field++)
        *field->node = node_member(node, field->key);
    SpecificationSource *source = read_common(task, &common, DIALECT_JSON);
    return ecdar_read(task, node, source) ? source : NULL;
}

bool is_envelope(const Node *node) {
    return !node_member(node, "automata").value &&
           (node_member(node, "format").value || node_member(node, "source").value ||
            node_member(node, "source_file").value);
}

const SpecificationSource *read_specification(Task *task, const Node *node) {
    if (is_ecdar_component(node))
        return read_component(task, node);
    return is_envelope(node) ? read_envelope(task, node) : read_json_form(task, node);
}
