#include "schema/export.h"

#include <string.h>

#include "core/suite/goals.h"
#include "core/suite/names.h"
#include "schema/base64.h"
#include "schema/compile.h"
#include "schema/ecdar.h"
#include "schema/edition.h"
#include "schema/json/digest.h"
#include "schema/specification.h"
#include "schema/stored.h"
#include "schema/suite.h"
#include "schema/times.h"
#include "schema/uppaal/envelope.h"

#define EXPORT_FORMAT "tactus-tests"

static void write_provenance(JsonWriter *writer, const char *specification) {
    Diagnostics diagnostics = {.task = task_child(writer->text.task)};
    Unmarked posted = edition_unmark(diagnostics.task, specification);
    Node root;
    write_integer(writer, "edition", posted.edition);
    if (node_parse(diagnostics.task, bytes_of_string(posted.text), "", &diagnostics, &root))
        write_string(writer, "specification_digest", node_digest(diagnostics.task, &root));
    write_raw(writer, "specification", posted.text);
    task_delete(diagnostics.task);
}

static void write_base64(JsonWriter *writer, const char *key, const char *bytes, size_t size) {
    Text digits = {.task = task_child(writer->text.task)};
    base64_encode(&digits, bytes, size);
    write_string(writer, key, text_string(&digits));
    task_delete(digits.task);
}

static void write_separate(JsonWriter *writer, const StrategyRow *strategies) {
    write_array(writer, "strategies");
    for (size_t at = 0, start = 0; at < strategies->sizes.count; at++) {
        write_base64(writer, NULL, strategies->bytes.bytes + start, strategies->sizes.items[at]);
        start += strategies->sizes.items[at];
    }
    write_array_end(writer);
}

static void write_packed(JsonWriter *writer, const StrategyRow *strategies) {
    Text packed = {.task = task_child(writer->text.task)};
    strategies_pack(&packed, strategies);
    write_base64(writer, "packed", packed.bytes, packed.length);
    task_delete(packed.task);
}

void export_encoded(Text *out, const char *specification, const char *suite,
                    const StrategyRow *strategies, ExportVersion version) {
    JsonWriter writer = {.text = *out, .indented = true};
    write_object(&writer, NULL);
    write_string(&writer, "format", EXPORT_FORMAT);
    write_integer(&writer, "version", version);
    write_provenance(&writer, specification);
    if (suite)
        write_raw(&writer, "suite", suite);
    if (version == EXPORT_PACKED)
        write_packed(&writer, strategies);
    else
        write_separate(&writer, strategies);
    write_object_end(&writer);
    *out = writer.text;
    text_add_char(out, '\n');
}

static void encode(StrategyRow *row, const Strategy *strategy) {
    size_t start = row->bytes.length;
    stored_encode(&row->bytes, strategy);
    VECTOR_PUSH(row->bytes.task, row->sizes, row->bytes.length - start);
}

void export_strategy(Text *out, const char *specification, const Strategy *strategy) {
    StrategyRow row = {.bytes.task = task_child(out->task)};
    encode(&row, strategy);
    export_encoded(out, specification, NULL, &row, EXPORT_SEPARATE);
    task_delete(row.bytes.task);
}

void export_suite(Text *out, const char *specification, const Suite *suite, ExportVersion version) {
    Task *scratch = task_child(out->task);
    Suite untimed = *suite;
    untimed.seconds = NULL;
    JsonWriter members = {.text = {.task = scratch}};
    write_object(&members, NULL);
    write_suite_members(&members, &untimed, NULL);
    write_object_end(&members);
    StrategyRow row = {.bytes.task = scratch};
    for (uint32_t at = 0; at < suite->tests.count; at++)
        encode(&row, suite->tests.items[at].strategy);
    export_encoded(out, specification, text_string(&members.text), &row, version);
    task_delete(scratch);
}

static void raise_any_error(const Node *node) {
    const Diagnostics *diagnostics = node->document->diagnostics;
    if (diagnostics->error_count > 0) {
        const Diagnostic *first = &diagnostics->errors.items[0];
        failure_raise(FAILURE_INPUT, "the exported file is damaged at \"%s\": %s",
                      first->place.pointer ? first->place.pointer : "", first->message);
    }
}

static Node member_of_type(const Node *object, const char *key, NodeType type) {
    Node member = node_member(object, key);
    if (node_type(&member) == NODE_ABSENT)
        node_error(object, "\"%s\" is missing", key);
    node_expect(&member, type);
    raise_any_error(object);
    return member;
}

static const char *read_name(Task *task, const Node *node) {
    const char *name = "";
    node_string(node, &name);
    return task_string(task, name);
}

static bool names_format(const Node *root) {
    Node format = node_member(root, "format");
    const char *name = NULL;
    return node_type(&format) == NODE_STRING && node_string(&format, &name) &&
           strcmp(name, EXPORT_FORMAT) == 0;
}

bool export_recognized(Task *task, const char *bytes, size_t size) {
    Diagnostics diagnostics = {.task = task_child(task)};
    Node root;
    bool recognized = node_parse(diagnostics.task, (Bytes){bytes, size}, "", &diagnostics, &root) &&
                      names_format(&root);
    task_delete(diagnostics.task);
    return recognized;
}

/* Readers pass over keys that they do not know, so only a change of meaning needs a new one. */
static ExportVersion read_version(const Node *root) {
    if (!names_format(root))
        failure_raise(FAILURE_INPUT, "this is not an exported strategy or suite");
    Node node = member_of_type(root, "version", NODE_NUMBER);
    int64_t version = 0;
    node_integer(&node, 1, INT32_MAX, &version);
    raise_any_error(root);
    if (version > EXPORT_PACKED)
        failure_raise(FAILURE_INPUT,
                      "the exported file is of version %d, and this Tactus reads up to version %d",
                      (int)version, EXPORT_PACKED);
    return (ExportVersion)version;
}

/* The tests hold what the specification meant when they were made, so an edit would change little
 * of them, or only a part. */
static void check_unedited(Task *task, const Node *root, const Node *specification) {
    Node node = node_member(root, "specification_digest");
    const char *digest = NULL;
    if (node_string(&node, &digest) && strcmp(digest, node_digest(task, specification)) != 0)
        failure_raise(FAILURE_INPUT,
                      "the specification in the exported file was edited after its tests were "
                      "made, and they do not follow it: undo the edit, or put the specification "
                      "in a file of its own and solve again, with `tactus solve` or `tactus "
                      "suite`");
}

static Text read_base64(Task *task, const Node *node) {
    Text bytes = {.task = task};
    const char *digits = NULL;
    if (node_string(node, &digits) && !base64_decode(&bytes, digits))
        node_error(node, "this is not Base64");
    raise_any_error(node);
    return bytes;
}

static void add_strategy(Task *task, Exported *exported, Bytes bytes, Provenance *provenance) {
    const Strategy *strategy = stored_decode(task, bytes.start, bytes.size, provenance);
    VECTOR_PUSH(task, exported->suite.tests,
                (SuiteTest){.name = strategy->aim ? strategy->aim->fault : "purpose",
                            .strategy = strategy});
}

static void read_separate(Task *task, const Node *array, Exported *exported) {
    Provenance provenance = {.text = exported->specification};
    for (uint32_t at = 0; at < node_count(array); at++) {
        Node item = node_item(array, at);
        Text bytes = read_base64(task_child(task), &item);
        add_strategy(task, exported, (Bytes){text_string(&bytes), bytes.length}, &provenance);
        task_delete(bytes.task);
    }
}

static void read_packed(Task *task, const Node *node, Exported *exported) {
    Provenance provenance = {.text = exported->specification};
    Text packed = read_base64(task_child(task), node);
    StrategyRow row = strategies_unpack(packed.task, text_string(&packed), packed.length);
    const char *next = row.bytes.bytes;
    for (uint32_t at = 0; at < row.sizes.count; next += row.sizes.items[at++])
        add_strategy(task, exported, (Bytes){next, row.sizes.items[at]}, &provenance);
    task_delete(packed.task);
}

static void read_test(Task *task, const Node *node, const Suite *suite, SuiteTest *test) {
    Node name = member_of_type(node, "name", NODE_STRING);
    Node goals = member_of_type(node, "goals", NODE_ARRAY);
    /* A file without titles has them as its names. */
    Node title = node_member(node, "title");
    test->name = read_name(task, title.value ? &title : &name);
    if (suite->goals.count == 0 || !suite->faults != !test->strategy->aim ||
        (!suite->faults &&
         goals_count(test->strategy->product, suite->cover) != suite->goals.count))
        node_error(node, "this test is for other goals than the suite's");
    raise_any_error(node);
    for (uint32_t at = 0; at < node_count(&goals); at++) {
        Node item = node_item(&goals, at);
        int64_t goal = 0;
        if (node_integer(&item, 0, suite->goals.count - 1, &goal))
            VECTOR_PUSH(task, test->goals, (uint32_t)goal);
    }
}

static void read_suite(Task *task, const Node *node, Suite *suite) {
    Node cover = member_of_type(node, "cover", NODE_STRING);
    Node goals = member_of_type(node, "goals", NODE_ARRAY);
    Node tests = member_of_type(node, "tests", NODE_ARRAY);
    int choice = COVER_EDGES;
    node_choice(&cover, COVER_NAMES, &choice);
    suite->cover = (Cover)choice;
    for (uint32_t at = 0; at < node_count(&goals); at++) {
        Node goal = node_item(&goals, at);
        VECTOR_PUSH(task, suite->goals, read_name(task, &goal));
    }
    if (suite->cover == COVER_FAULTS)
        suite->faults = read_fault_account(task, node, suite->goals.count);
    if (node_count(&tests) != suite->tests.count)
        node_error(&tests, "there must be one test for each strategy");
    raise_any_error(node);
    for (uint32_t at = 0; at < suite->tests.count; at++) {
        Node test = node_item(&tests, at);
        read_test(task, &test, suite, &suite->tests.items[at]);
    }
    suite_name_tests(task, suite);
}

/* An .xta file or a component may state by itself what others state by keys. Returns whether the
 * reading of unaccepted inputs is stated, in either way. */
static bool read_settings(Task *task, const Node *specification, Exported *exported) {
    if (!is_envelope(specification) && !is_ecdar_component(specification)) {
        Node name = node_member(specification, "name"),
             unit = node_member(specification, "time_unit");
        exported->name = name.value ? read_name(task, &name) : NULL;
        exported->time_unit = read_time_unit(&unit);
        return node_member(specification, "unaccepted_inputs").value != NULL;
    }
    const SpecificationSource *source =
        read_or_raise(specification->document->task, exported->specification);
    exported->name = source->name ? task_string(task, source->name) : NULL;
    exported->time_unit = source->time_unit;
    return source->unaccepted_inputs != UNACCEPTED_UNSTATED;
}

/* Tests for faults avoid unaccepted inputs unless told otherwise, but a server exports the document
 * as it was posted. Replays of their traces must read it as they do. */
static const char *with_reading_stated(Task *task, const Node *specification, const Suite *suite,
                                       bool is_stated) {
    if (suite->tests.count == 0 || !suite->tests.items[0].strategy->aim || is_stated)
        return node_text(task, specification);
    Interface change = {.unaccepted_inputs = unaccepted_name(UNACCEPTED_AVOID)};
    return uppaal_envelope_amend(task, specification, NULL, &change,
                                 specification->document->diagnostics);
}

Exported export_read(Task *task, const char *bytes, size_t size) {
    Task *scratch = task_child(task);
    Diagnostics diagnostics = {.task = scratch};
    Node root;
    if (!node_parse(scratch, (Bytes){bytes, size}, "", &diagnostics, &root))
        failure_raise(FAILURE_INPUT, "this is not an exported strategy or suite: %s",
                      diagnostic_sentence(scratch, &diagnostics.errors.items[0]));
    ExportVersion version = read_version(&root);
    Node specification = member_of_type(&root, "specification", NODE_OBJECT);
    Node strategies = version == EXPORT_PACKED ? member_of_type(&root, "packed", NODE_STRING)
                                               : member_of_type(&root, "strategies", NODE_ARRAY);
    Node suite = node_member(&root, "suite");
    check_unedited(scratch, &root, &specification);
    Node stated = node_member(&root, "edition");
    Edition edition = read_edition(&stated, EDITION_1);
    raise_any_error(&root);
    Exported exported = {.specification =
                             edition_mark(scratch, node_text(scratch, &specification), edition),
                         .is_suite = suite.value != NULL};
    bool states_reading = read_settings(task, &specification, &exported);
    if (version == EXPORT_PACKED)
        read_packed(task, &strategies, &exported);
    else
        read_separate(task, &strategies, &exported);
    exported.specification = edition_mark(
        task, with_reading_stated(task, &specification, &exported.suite, states_reading), edition);
    if (exported.is_suite)
        read_suite(task, &suite, &exported.suite);
    else if (exported.suite.tests.count != 1)
        node_error(&strategies, "without a suite there must be exactly one strategy");
    raise_any_error(&root);
    task_delete(scratch);
    return exported;
}
