/* /v1/specifications and /v1/purposes. */
#include "schema/edition.h"
#include "schema/specification.h"
#include "schema/summary.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/models.h"

static void write_heading(JsonWriter *writer, const Record *record) {
    const DocumentRecord *document = &record->document;
    write_id(writer, "id", document->id);
    write_string(writer, "name", document->name);
    write_time(writer, "created", document->created);
    write_raw(writer, "warnings", document->warnings ? document->warnings : "[]");
}

static void write_with_text(JsonWriter *writer, const Record *record) {
    write_heading(writer, record);
    Unmarked posted = edition_unmark(writer->text.task, record->document.text);
    if (posted.edition != EDITION_LATEST)
        write_integer(writer, "edition", posted.edition);
    write_raw(writer, "document", posted.text);
}

static void create_document(Exchange *exchange, const Node *root, const char *name) {
    JsonWriter warnings = exchange_writer(exchange);
    write_diagnostics(&warnings, NULL, &root->document->diagnostics->warnings);
    Record record = {.document = {.name = name,
                                  .warnings = text_string(&warnings.text),
                                  .text = node_text(exchange->task, root)}};
    Store *store = use_store(exchange);
    exchange_settle(exchange);
    store_add_document(store, exchange->route->collection, &record.document);
    JsonWriter writer = record_json(exchange, write_heading, &record);
    reply_created(exchange, STATUS_CREATED, record.document.id, &writer);
}

void specification_create(Exchange *exchange) {
    const Node *root = read_specification_body(exchange);
    Compiled compiled;
    compile_nodes(exchange->task, root, NULL, &compiled);
    refuse_faults(exchange, root->document->diagnostics);
    create_document(exchange, root, compiled.specification->name);
}

void purpose_create(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    const Node *root = read_body(exchange);
    const PurposeSource *purpose = check_purpose(exchange->task, root);
    refuse_faults(exchange, root->document->diagnostics);
    create_document(exchange, root, purpose->name);
}

void document_list(Exchange *exchange) {
    reply_list(exchange, write_heading, NULL);
}

void document_read(Exchange *exchange) {
    Record record = addressed_record(exchange);
    reply_record(exchange, write_with_text, &record);
}

void specification_read(Exchange *exchange) {
    bool instantiates = wants_instantiated(exchange);
    Record record = addressed_record(exchange);
    if (instantiates) {
        Diagnostics *diagnostics = new_diagnostics(exchange);
        const Node *root = parse_own_text(exchange, record.document.text, "", diagnostics);
        JsonWriter document = exchange_writer(exchange);
        write_instantiated(&document, NULL, read_specification(exchange->task, root));
        record.document.text = text_string(&document.text);
    }
    reply_record(exchange, write_with_text, &record);
}
