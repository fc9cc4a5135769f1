/* Reading models from requests, and the routes that examine one without storing it. */
#include "server/http/resources/models.h"

#include <string.h>

#include "schema/name_list.h"
#include "schema/specification.h"
#include "schema/summary.h"
#include "schema/uppaal/envelope.h"
#include "schema/uppaal/outline.h"
#include "schema/wiring.h"
#include "schema/xta/reader.h"
#include "server/limits.h"
#include "server/store/listed_name.h"

const Node *parse_own_text(Exchange *exchange, const char *text, const char *base,
                           Diagnostics *diagnostics) {
    Bytes bytes = bytes_of_string(text);
    exchange_require_for_size(exchange, bytes.size);
    Node *root = NEW(exchange->task, Node);
    if (!node_parse(exchange->task, bytes, base, diagnostics, root))
        failure_raise(FAILURE_SYSTEM, "a stored document is damaged; post it again");
    return root;
}

/* A mistyped "inputs" must never mean that they were left out. */
static void read_interface_parameter(Exchange *exchange, Interface *interface, NamedValue given) {
    const struct {
        const char *name;
        Strings *list;
        const char **text;
    } parameters[] = {
        {"inputs", .list = &interface->inputs},
        {"outputs", .list = &interface->outputs},
        {"environment", .list = &interface->environment},
        {"values", .list = &interface->values},
        {"restart", .text = &interface->restart},
        {"name", .text = &interface->name},
        {"time_unit", .text = &interface->time_unit},
        {"unaccepted_inputs", .text = &interface->unaccepted_inputs},
    };
    Spelling spelling = {.wanted = given.name};
    for (size_t i = 0; i < COUNT_OF(parameters); i++) {
        spelling_offer(&spelling, parameters[i].name);
        if (strcmp(given.name, parameters[i].name) != 0)
            continue;
        if (parameters[i].list)
            name_list_add(exchange->task, parameters[i].list, given.value);
        else
            *parameters[i].text = given.value;
        return;
    }
    exchange_refuse(exchange, STATUS_BAD_REQUEST, "unknown parameter \"%.100s\"%s", given.name,
                    spelling_hint(exchange->task, &spelling));
}

const Node *read_specification_body(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    const Text *body = exchange_body(exchange);
    Bytes bytes = {text_string(body), body->length};
    const char *type = exchange_header(exchange, "Content-Type");
    Interface interface = {0};
    NamedValues queries = exchange_queries(exchange);
    if (!looks_like_xml(bytes) && !(type && strcasestr(type, "/xml")) &&
        !looks_like_xta(exchange->task, bytes)) {
        if (queries.count > 0)
            exchange_refuse(exchange, STATUS_BAD_REQUEST,
                            "only a UPPAAL file takes parameters; JSON holds its own interface");
        return read_body(exchange);
    }
    for (uint32_t i = 0; i < queries.count; i++)
        read_interface_parameter(exchange, &interface, queries.items[i]);
    Diagnostics *diagnostics = new_diagnostics(exchange);
    const char *envelope = uppaal_envelope(exchange->task, bytes, &interface, diagnostics);
    if (!envelope)
        refuse_unreadable(exchange, diagnostics);
    return parse_own_text(exchange, envelope, "", diagnostics);
}

GivenDocument read_given_document(Exchange *exchange, const Node *member, Collection collection) {
    static const Node absent;
    const char *id = NULL;
    if (node_type(member) != NODE_STRING)
        return (GivenDocument){.node = member};
    if (!node_string(member, &id))
        return (GivenDocument){.node = &absent};
    Record record;
    if (!store_get(exchange->task, use_store(exchange), collection, id, &record)) {
        report_unknown_id(member, collection, id);
        return (GivenDocument){.node = &absent};
    }
    return (GivenDocument){parse_own_text(exchange, record.document.text,
                                          node_pointer(exchange->task, member),
                                          member->document->diagnostics),
                           record.document.id};
}

bool compile_given(Exchange *exchange, const Node *specification, const Node *purpose,
                   Compiled *compiled) {
    if (node_type(specification) != NODE_ABSENT)
        return compile_nodes(exchange->task, specification, purpose, compiled);
    if (node_type(purpose) != NODE_ABSENT)
        check_purpose(exchange->task, purpose);
    return false;
}

/* NULL for a stored document, whose text the store has. */
static const char *inline_text(Task *task, GivenDocument given) {
    return given.id.text[0] || node_type(given.node) == NODE_ABSENT ? NULL
                                                                    : node_text(task, given.node);
}

Sources given_sources(Task *task, GivenDocument specification, GivenDocument purpose) {
    return (Sources){inline_text(task, specification), inline_text(task, purpose)};
}

DocumentNames compiled_names(Task *task, const Compiled *compiled) {
    return (DocumentNames){
        listed_name(task, compiled->specification ? compiled->specification->name : NULL),
        listed_name(task, compiled->purpose ? compiled->purpose->name : NULL)};
}

void write_instantiated(JsonWriter *writer, const char *key, const SpecificationSource *source) {
    Diagnostics diagnostics = {.task = writer->text.task};
    const SpecificationSource *instantiated =
        source ? specification_instantiate(writer->text.task, source, &diagnostics) : NULL;
    if (instantiated)
        write_specification(writer, key, instantiated);
    else
        write_null(writer, key);
}

bool wants_instantiated(Exchange *exchange) {
    static const char *const forms[] = {"original", "instantiated", NULL};
    return exchange_query_choice(exchange, "form", forms) == 1;
}

void model_validate(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    bool instantiates = wants_instantiated(exchange);
    const Node *root = read_body(exchange);
    Node specification, purpose;
    node_fields(root, (Field[]){{"specification", &specification, REQUIRED},
                                {"purpose", &purpose, OPTIONAL},
                                {0}});
    const Node *node =
        read_given_document(exchange, &specification, COLLECTION_SPECIFICATIONS).node;
    Compiled compiled = {0};
    bool valid =
        compile_given(exchange, node,
                      read_given_document(exchange, &purpose, COLLECTION_PURPOSES).node, &compiled);

    const Diagnostics *diagnostics = root->document->diagnostics;
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_bool(&writer, "valid", valid);
    write_diagnostics(&writer, "errors", &diagnostics->errors);
    write_diagnostics(&writer, "warnings", &diagnostics->warnings);
    if (instantiates) {
        /* A fault in the purpose does not keep the specification from being drawn. */
        if (!valid && node_type(node) != NODE_ABSENT)
            compiled.specification = read_specification(exchange->task, node);
        write_instantiated(&writer, "specification", compiled.specification);
        write_wiring(&writer, "wiring", compiled.specification);
    }
    write_object_end(&writer);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

void model_outline(Exchange *exchange) {
    const Node *root = read_specification_body(exchange);
    Diagnostics *diagnostics = root->document->diagnostics;
    const SpecificationSource *source = read_specification(exchange->task, root);
    refuse_faults(exchange, diagnostics);
    JsonWriter writer = exchange_writer(exchange);
    write_outline(&writer, NULL, source, diagnostics);
    refuse_faults(exchange, diagnostics);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}
