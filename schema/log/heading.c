/* The object is copied without its steps and without any value that nobody reads. What is left is
 * small, and is read as any other document. */
#include "schema/log/heading.h"

#include <string.h>

/* The keys whose values count. */
static const char *const KEYS[] = {"trace",    "tolerance", "time_unit", "unaccepted_inputs",
                                   "attempts", "state"};

typedef struct {
    JsonWriter copy;
    uint32_t key_count;
    bool has_steps, has_column;
} FirstPass;

static bool is_known(const char *key) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (strcmp(KEYS[i], key) == 0)
            return true;
    return false;
}

static void copy_member(JsonScanner *scanner, FirstPass *pass) {
    Bytes text = scanner_key(scanner);
    const char *key = task_substring(pass->copy.text.task, text.start, text.size);
    scanner_colon(scanner);
    Column column = column_named(scanner->row->options, key, NO_INDEX);
    pass->has_column |= column.role < COLUMN_DATE && !column.is_weak;
    pass->key_count++;
    bool is_steps = strcmp(key, "trace") == 0 && scanner_peek(scanner) == '[';
    pass->has_steps |= is_steps;
    if (is_known(key) && !is_steps) {
        scanner_copy(scanner, &pass->copy, key);
    } else {
        scanner_copy(scanner, NULL, NULL);
        write_raw(&pass->copy, key, "[]");
    }
}

/* A file may have keys of its own, such as "date" or "track", which are no slips for "state" or for
 * a "trace" that is there. A saved result has many more, and later releases may add others. In it,
 * only a slip in a key that would change the verdict is pointed out. */
static bool may_be_meant(const Row *row, const Node *member, const char *key, bool is_result) {
    bool is_missing = !node_member(member->parent, key).value;
    if (strcmp(key, "state") == 0)
        return !is_result && row->options->is_request;
    if (strcmp(key, "trace") == 0)
        return !is_result && is_missing;
    return !is_result || is_missing;
}

static void check_key(const Row *row, const Node *member, bool is_result) {
    Spelling spelling = {.wanted = member->key};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (may_be_meant(row, member, KEYS[i], is_result))
            spelling_offer(&spelling, KEYS[i]);
    bool is_misspelt = spelling.nearest && spelling.distance <= 2;
    Place place = {.pointer = node_pointer(row->task, member)};
    if (is_misspelt && (row->options->is_request || strcmp(spelling.nearest, "trace") == 0))
        node_error(member, "unknown key \"%.100s\"%s", member->key,
                   spelling_hint(row->task, &spelling));
    else if (is_misspelt)
        diagnostics_warn(row->diagnostics, place, "the key \"%.100s\" is ignored%s", member->key,
                         spelling_hint(row->task, &spelling));
    else if (!is_result && row->options->is_request)
        node_error(member,
                   "unknown key \"%.100s\"; the keys here are: \"trace\", \"tolerance\", "
                   "\"time_unit\", \"unaccepted_inputs\", \"attempts\", \"state\"",
                   member->key);
    else if (!is_result)
        diagnostics_warn(
            row->diagnostics, place, "the key \"%.100s\" means nothing here%s", member->key,
            strstr(member->key, "unit") ? "; how long a time unit lasts is \"time_unit\"" : "");
}

static void take_members(const Row *row, const Node *root, LogHeading *heading) {
    bool is_result = node_member(root, "verdict").value != NULL;
    size_t errors = row->diagnostics->error_count;
    for (Node member = node_first(root); member.value; member = node_next(&member))
        if (!is_known(member.key) && !node_errors_are_full(root))
            check_key(row, &member, is_result);
    *heading = (LogHeading){.tolerance = node_member(root, "tolerance"),
                            .time_unit = node_member(root, "time_unit"),
                            .unaccepted_inputs = node_member(root, "unaccepted_inputs"),
                            .attempts = node_member(root, "attempts")};
    /* A run's state is where its steps led, not where they start. */
    if (!is_result)
        heading->state = node_member(root, "state");
    Node trace = node_member(root, "trace");
    node_expect(&trace, NODE_ARRAY);
    if (!trace.value && node_member(root, "tests").value)
        node_error(&trace, "this is a report of several tests; save each one's trace with --trace");
    else if (!heading->state.value && row->diagnostics->error_count == errors)
        node_require(&trace);
}

FirstObject heading_read(JsonScanner *scanner, LogHeading *heading) {
    Row *row = scanner->row;
    FirstPass pass = {.copy = {.text = {.task = row->task}}};
    write_object(&pass.copy, NULL);
    for (bool is_first = true; scanner_next_member(scanner, is_first); is_first = false)
        copy_member(scanner, &pass);
    write_object_end(&pass.copy);
    bool is_alone = scanner_peek(scanner) != '{';
    if (pass.has_column ? !is_alone || !pass.has_steps : !is_alone && !pass.has_steps)
        return OBJECT_IS_RECORD;
    scanner_expect(scanner, SCANNER_END, "nothing after the object");
    bool is_bare = pass.has_steps && pass.key_count == 1;
    Node *root = NEW(row->task, Node);
    if (!row->is_unreadable && !is_bare &&
        node_parse(row->task, bytes_of_string(pass.copy.text.bytes), "", row->diagnostics, root))
        take_members(row, root, heading);
    return pass.has_steps ? OBJECT_WITH_STEPS : OBJECT_WITHOUT_STEPS;
}
