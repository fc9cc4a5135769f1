#include "server/store/results.h"

#include "schema/stored.h"
#include "schema/suite.h"
#include "schema/summary.h"

NewStrategy prepare_strategy(Task *task, const Strategy *strategy, const DiagnosticList *warnings) {
    NewStrategy prepared = {.id = id_new()};
    JsonWriter summary = {.text = {.task = task}};
    write_object(&summary, NULL);
    write_string(&summary, "id", prepared.id.text);
    write_summary_members(&summary, strategy, warnings);
    write_object_end(&summary);
    prepared.summary = text_string(&summary.text);
    Text bytes = {.task = task};
    stored_encode(&bytes, strategy);
    prepared.size = bytes.length;
    prepared.bytes = task_resize(task, bytes.bytes, bytes.length, 1);
    return prepared;
}

JobResults prepare_suite(Task *task, const Suite *suite, const DiagnosticList *warnings, Id *id) {
    NewStrategy *strategies = NEW_ARRAY(task, NewStrategy, suite->tests.count);
    const char **ids = NEW_ARRAY(task, const char *, suite->tests.count);
    for (uint32_t at = 0; at < suite->tests.count; at++) {
        strategies[at] = prepare_strategy(task, suite->tests.items[at].strategy, warnings);
        ids[at] = strategies[at].id.text;
    }
    *id = id_new();
    JsonWriter writer = {.text = {.task = task}};
    write_object(&writer, NULL);
    write_string(&writer, "id", id->text);
    write_suite_members(&writer, suite, ids);
    write_object_end(&writer);
    return (JobResults){strategies, suite->tests.count, text_string(&writer.text)};
}
