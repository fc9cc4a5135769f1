#include "schema/suite.h"

#include "schema/printable.h"
#include "schema/summary.h"

static void write_coverage(JsonWriter *writer, const Suite *suite) {
    const bool *covered = suite_covered(writer->text.task, suite);
    uint32_t count = 0;
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        count += covered[goal];
    write_object(writer, "coverage");
    write_integer(writer, "covered", count);
    write_integer(writer, "total", suite->goals.count);
    write_array(writer, "unreachable");
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (suite->faults ? suite->faults->fates[goal].fate == FATE_CONFORMING : !covered[goal])
            write_string(writer, NULL, suite->goals.items[goal]);
    write_array_end(writer);
    if (suite->avoided.count > 0)
        write_strings(writer, "avoided", suite->avoided);
    write_object_end(writer);
}

static void write_test(JsonWriter *writer, const SuiteTest *test, const char *id) {
    write_object(writer, NULL);
    write_string(writer, "name", test->name);
    write_string(writer, "title", test->title);
    if (id)
        write_string(writer, "strategy", id);
    write_bool(writer, "exact", test->strategy->exact);
    if (!test->strategy->exact)
        write_string(writer, "reason", test->strategy->inexact_reason);
    write_rank(writer, "initial_rank",
               ranks_initial(test->strategy->ranks, test->strategy->tester));
    write_indices(writer, "goals", test->goals);
    write_object_end(writer);
}

static void write_names(JsonWriter *writer, const char *key, const char *const *names,
                        uint32_t count) {
    write_array(writer, key);
    for (uint32_t at = 0; at < count; at++)
        write_string(writer, NULL, names[at]);
    write_array_end(writer);
}

static void write_mutant(JsonWriter *writer, const char *description, FaultFate fate) {
    write_object(writer, NULL);
    write_string(writer, "kind", fate.kind);
    write_string(writer, "description", description);
    write_string(writer, "fate", FATE_NAMES[fate.fate]);
    if (fate.cause)
        write_string(writer, "cause", fate.cause);
    if (fate.edges.count > 0)
        write_indices(writer, "edges", fate.edges);
    if (fate.locations.count > 0)
        write_indices(writer, "locations", fate.locations);
    write_object_end(writer);
}

void write_fault_counts(JsonWriter *writer, const Suite *suite) {
    write_integer(writer, "total", suite->goals.count);
    for (Fate fate = 0; fate < FATE_COUNT; fate++)
        write_integer(writer, FATE_NAMES[fate], suite_count_fate(suite, fate));
}

void print_fault_counts(Text *text, const Suite *suite) {
    static const char *const words[FATE_COUNT] = {"aimed at", "conforming", "within the tolerance",
                                                  "invalid", "undecided"};
    text_add_format(text, "%u mutants", suite->goals.count);
    for (Fate fate = 0; fate < FATE_COUNT; fate++)
        text_add_format(text, "%s %u %s", fate ? "," : ":", suite_count_fate(suite, fate),
                        words[fate]);
    text_add_char(text, '.');
}

static void write_faults(JsonWriter *writer, const Suite *suite) {
    const FaultAccount *account = suite->faults;
    write_object(writer, "faults");
    write_fault_counts(writer, suite);
    write_object_end(writer);
    write_ticks(writer, "tolerance", account->tolerance);
    write_integer(writer, "steps", (int64_t)account->steps);
    write_ticks(writer, "duration", account->duration);
    if (account->warning)
        write_string(writer, "warning", account->warning);
    write_array(writer, "mutants");
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        write_mutant(writer, suite->goals.items[goal], account->fates[goal]);
    write_array_end(writer);
}

static const char *read_text(Task *task, const Node *object, const char *key) {
    Node member = node_member(object, key);
    const char *text = NULL;
    return node_string(&member, &text) ? task_string(task, text) : NULL;
}

static Indices read_indices(Task *task, const Node *object, const char *key) {
    Node list = node_member(object, key);
    Indices indices = {0};
    for (uint32_t at = 0; node_type(&list) == NODE_ARRAY && at < node_count(&list); at++) {
        Node item = node_item(&list, at);
        int64_t index = 0;
        if (node_integer(&item, 0, INT32_MAX, &index))
            VECTOR_PUSH(task, indices, (uint32_t)index);
    }
    return indices;
}

const FaultAccount *read_fault_account(Task *task, const Node *suite, uint32_t goal_count) {
    FaultFate *fates = NEW_ARRAY(task, FaultFate, goal_count);
    FaultAccount *account = NEW(task, FaultAccount);
    *account = (FaultAccount){.fates = fates, .warning = read_text(task, suite, "warning")};
    Node tolerance = node_member(suite, "tolerance"), duration = node_member(suite, "duration");
    Node steps = node_member(suite, "steps"), mutants = node_member(suite, "mutants");
    int64_t step_count = 0;
    node_ticks(&tolerance, &account->tolerance);
    node_ticks(&duration, &account->duration);
    node_integer(&steps, 0, INT64_MAX, &step_count);
    account->steps = (uint64_t)step_count;
    if (node_type(&mutants) != NODE_ARRAY || node_count(&mutants) != goal_count) {
        node_error(suite, "there must be one of \"mutants\" for each goal");
        return account;
    }
    for (uint32_t at = 0; at < goal_count; at++) {
        Node mutant = node_item(&mutants, at), fate = node_member(&mutant, "fate");
        const char *kind = read_text(task, &mutant, "kind");
        int choice = FATE_UNDECIDED;
        node_choice(&fate, FATE_NAMES, &choice);
        fates[at] = (FaultFate){(Fate)choice, read_text(task, &mutant, "cause"), kind ? kind : "",
                                read_indices(task, &mutant, "edges"),
                                read_indices(task, &mutant, "locations")};
    }
    return account;
}

typedef struct {
    const char *name; /* NULL ends a list */
    double seconds;
} Phase;

enum { MOST_PHASES = 4 };

static void list_phases(const Suite *suite, Phase phases[MOST_PHASES + 1]) {
    SuiteSeconds seconds = *suite->seconds;
    phases[0] = (Phase){"exploring", seconds.exploring};
    phases[1] = (Phase){"determinizing", seconds.determinizing};
    phases[2] =
        suite->faults ? (Phase){"aiming", seconds.aiming} : (Phase){"solving", seconds.solving};
    phases[3] = suite->faults ? (Phase){"shortening", seconds.shortening} : (Phase){0};
    phases[4] = (Phase){0};
}

static void write_seconds(JsonWriter *writer, const Suite *suite) {
    Phase phases[MOST_PHASES + 1];
    list_phases(suite, phases);
    write_object(writer, "seconds");
    for (const Phase *phase = phases; phase->name; phase++)
        write_real(writer, phase->name, phase->seconds);
    write_object_end(writer);
}

void print_suite_seconds(Text *text, const Suite *suite) {
    Phase phases[MOST_PHASES + 1];
    list_phases(suite, phases);
    for (const Phase *phase = phases; phase->name; phase++)
        text_add_format(text, "%s %.2f s %s", phase == phases ? "Took" : ",", phase->seconds,
                        phase->name);
    text_add(text, ".\n");
}

void print_suite_inexactness(Text *text, const Suite *suite) {
    Task *scratch = task_child(text->task);
    Interner reasons = {0};
    uint32_t *counts = NEW_ARRAY(scratch, uint32_t, suite->tests.count);
    for (uint32_t at = 0; at < suite->tests.count; at++) {
        const Strategy *strategy = suite->tests.items[at].strategy;
        if (!strategy->exact && !strategy->aim)
            counts[interner_add_string(scratch, &reasons, strategy->inexact_reason)]++;
    }
    for (uint32_t id = 0; id < interner_count(&reasons); id++)
        text_add_line(text, "%u of %u tests %s not exact. %s", counts[id], suite->tests.count,
                      counts[id] == 1 ? "is" : "are", (const char *)interner_key(&reasons, id));
    task_delete(scratch);
}

void write_suite_members(JsonWriter *writer, const Suite *suite, const char *const *ids) {
    write_string(writer, "cover", cover_name(suite->cover));
    write_coverage(writer, suite);
    if (suite->faults)
        write_faults(writer, suite);
    if (ids)
        write_names(writer, "strategies", ids, suite->tests.count);
    write_names(writer, "goals", suite->goals.items, suite->goals.count);
    write_array(writer, "tests");
    for (uint32_t at = 0; at < suite->tests.count; at++)
        write_test(writer, &suite->tests.items[at], ids ? ids[at] : NULL);
    write_array_end(writer);
    if (suite->seconds)
        write_seconds(writer, suite);
}
