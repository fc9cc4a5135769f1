/* /v1/suites. */
#include "server/http/resources/collections.h"

static void write_suite(JsonWriter *writer, const Record *record) {
    write_members(writer, record->suite.text);
    write_id(writer, "job", record->suite.job);
    write_names(writer, record->suite.names);
    write_time(writer, "created", record->suite.created);
}

void suite_list(Exchange *exchange) {
    reply_list(exchange, write_suite, NULL);
}

void suite_read(Exchange *exchange) {
    Record record = addressed_record(exchange);
    reply_record(exchange, write_suite, &record);
}
