/* What all collections do alike. The collection is that of the exchange's route. */
#ifndef TACTUS_HTTP_RESOURCES_COLLECTIONS_H
#define TACTUS_HTTP_RESOURCES_COLLECTIONS_H

#include "server/http/resources/common.h"

/* Adds a record's members to an open object. */
typedef void RecordWriter(JsonWriter *writer, const Record *record);

JsonWriter record_json(Exchange *exchange, RecordWriter *write_record, const Record *record);

/* The item that the path names; or refuses with 404. */
Record addressed_record(Exchange *exchange);
void reply_record(Exchange *exchange, RecordWriter *write_record, const Record *record);

/* The documents that the addressed item came from: for the run of a strategy, the strategy's. */
Sources addressed_sources(Exchange *exchange, const Record *record);

/* From the parameters limit, cursor, order and q. */
PageRequest page_request(Exchange *exchange);
/* Ends the array of items, and adds "next". */
void write_page_end(JsonWriter *writer, int64_t next);
void reply_page(Exchange *exchange, RecordWriter *write_record, Page page);
void reply_list(Exchange *exchange, RecordWriter *write_record, const char *filter);

void reply_deletion(Exchange *exchange, Deletion deletion);

#endif
