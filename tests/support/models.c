#include "tests/support/models.h"

#include <glob.h>
#include <string.h>

#include "schema/log/log.h"
#include "tests/support/testing.h"

char *models_json(Task *task, const char *text) {
    if (!text)
        return NULL;
    char *json = task_string(task, text);
    if (!strchr(text, '"'))
        for (char *quote = json; (quote = strchr(quote, '\''));)
            *quote = '"';
    return json;
}

const char *models_lines(Task *task, const DiagnosticList *list) {
    Text text = {.task = task};
    for (uint32_t i = 0; i < list->count; i++)
        text_add_format(&text, "%s: %s\n", list->items[i].place.pointer,
                        diagnostic_sentence(task, &list->items[i]));
    return text_string(&text);
}

static void expect_no_errors(const Diagnostics *diagnostics) {
    if (diagnostics->error_count > 0)
        fail_msg("%s", models_lines(diagnostics->task, &diagnostics->errors));
}

Node models_parse(Task *task, const char *text) {
    Diagnostics *diagnostics = NEW(task, Diagnostics);
    diagnostics->task = task;
    Node root;
    node_parse(task, bytes_of_string(models_json(task, text)), "", diagnostics, &root);
    expect_no_errors(diagnostics);
    return root;
}

static Compiled try_to_compile(const char *specification, const char *purpose,
                               Diagnostics *diagnostics) {
    Task *task = diagnostics->task;
    Compiled compiled;
    compile_texts(task, models_json(task, specification), models_json(task, purpose), diagnostics,
                  &compiled);
    return compiled;
}

Compiled models_compile(Task *task, const char *specification, const char *purpose) {
    Diagnostics diagnostics = {.task = task};
    Compiled compiled = try_to_compile(specification, purpose, &diagnostics);
    expect_no_errors(&diagnostics);
    return compiled;
}

const char *models_faults(Task *task, const char *specification, const char *purpose) {
    Diagnostics diagnostics = {.task = task};
    try_to_compile(specification, purpose, &diagnostics);
    return models_lines(task, &diagnostics.errors);
}

const Model *models_model(Task *task, const char *specification, const char *purpose) {
    return models_compile(task, specification, purpose).model;
}

Trace models_trace(Task *task, const char *text) {
    Diagnostics diagnostics = {.task = task};
    LogInput input = {.bytes = bytes_of_string(models_json(task, text))};
    LogReader *log = log_open(task, input, &(LogOptions){0}, &diagnostics);
    log_expect(log, NULL, NO_TIME_UNIT);
    Trace trace = log_rest(task, log);
    expect_no_errors(&diagnostics);
    return trace;
}

Case models_case(Task *task, const char *name) {
    Node *root = NEW(task, Node);
    *root =
        models_parse(task, testing_read_file(task, task_format(task, "tests/cases/%s.json", name)));
    Node specification = node_member(root, "specification"), purpose = node_member(root, "purpose");
    return (Case){node_text(task, &specification), node_text(task, &purpose), root};
}

Strings models_case_names(Task *task) {
    glob_t found;
    assert_int_equal(glob(TACTUS_SOURCE_DIR "/tests/cases/*.json", 0, NULL, &found), 0);
    Strings names = {0};
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = strrchr(found.gl_pathv[i], '/') + 1;
        VECTOR_PUSH(task, names, task_substring(task, name, strlen(name) - strlen(".json")));
    }
    globfree(&found);
    return names;
}

bool models_same_ranks(const Ranks *left, const Ranks *right, uint32_t locations) {
    return memcmp(left->first, right->first, (locations + 1) * sizeof *left->first) == 0 &&
           memcmp(left->zones, right->zones, left->first[locations] * sizeof *left->zones) == 0 &&
           left->bound_count == right->bound_count &&
           memcmp(left->bounds, right->bounds, left->bound_count * sizeof *left->bounds) == 0;
}
