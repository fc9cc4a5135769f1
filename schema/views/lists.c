/* The ranks and the rules: lists in which each location has a run of items. */
#include "core/game/rules.h"
#include "schema/summary.h"
#include "schema/trace.h"
#include "schema/views/layers.h"
#include "schema/views/selection.h"
#include "schema/views/shown.h"
#include "schema/views/zones.h"

typedef struct {
    const void *items;
    uint32_t count;
} Run;

typedef struct {
    Run (*find)(Task *task, const Strategy *strategy, uint32_t location);
    /* Adds to an open object. */
    void (*write_members)(JsonWriter *writer, const Automaton *tester, ClockSet clocks, Run run,
                          uint32_t item);
} ListKind;

/* Writes at most `*room` items from the cursor's on, and returns the cursor that follows them. */
static Cursor write_run(JsonWriter *writer, const Strategy *strategy, ListKind kind,
                        uint32_t location, Cursor cursor, uint32_t *room) {
    Task *scratch = task_child(writer->text.task);
    const Automaton *tester = strategy->tester;
    ClockSet clocks = automaton_shape(tester, location)->clocks;
    Run run = kind.find(scratch, strategy, location);
    const char *name = run.count > 0 ? location_name(scratch, tester, location) : NULL;
    for (; cursor.item<run.count && * room> 0; cursor.item++, --*room) {
        write_object(writer, NULL);
        write_location_id(writer, "location", location);
        write_string(writer, "name", name);
        write_clocks(writer, "clocks", tester, clocks);
        kind.write_members(writer, tester, clocks, run, cursor.item);
        write_object_end(writer);
    }
    task_delete(scratch);
    return cursor.item < run.count ? cursor : (Cursor){cursor.position + 1, 0};
}

static bool has_ranked_states(const Ranks *ranks, uint32_t location) {
    return ranks->first[location] < ranks->first[location + 1];
}

static void write_list(JsonWriter *writer, const Strategy *strategy, const ViewQuery *query,
                       ListKind kind) {
    Task *task = task_child(writer->text.task);
    Selection selection = selection_new(task, strategy->tester, query);
    Cursor cursor = selection.start;
    write_object(writer, NULL);
    write_array(writer, "items");
    for (uint32_t room = selection.limit; cursor.position < selection.count;) {
        task_check(task);
        uint32_t location = selection_location(&selection, cursor.position);
        if (!has_ranked_states(strategy->ranks, location))
            cursor = (Cursor){cursor.position + 1, 0};
        else if (room > 0)
            cursor = write_run(writer, strategy, kind, location, cursor, &room);
        else
            break;
    }
    write_array_end(writer);
    write_next_cursor(writer, &selection, cursor);
    write_object_end(writer);
    task_delete(task);
}

static Run find_layers(Task *task, const Strategy *strategy, uint32_t location) {
    Layers layers = layers_of_location(task, strategy, location);
    return (Run){layers.items, layers.count};
}

static void write_layer(JsonWriter *writer, const Automaton *tester, ClockSet clocks, Run run,
                        uint32_t item) {
    const Layer *layer = (const Layer *)run.items + item;
    write_rank(writer, "rank", layer->rank);
    write_condition(writer, "zone", tester,
                    federation_condition(layer->states.task, &layer->states, clocks));
}

void write_ranks_view(JsonWriter *writer, const Strategy *strategy, const ViewQuery *query) {
    write_list(writer, strategy, query, (ListKind){find_layers, write_layer});
}

static Run find_rules(Task *task, const Strategy *strategy, uint32_t location) {
    Rules rules = rules_of_location(task, strategy, location);
    return (Run){rules.items, rules.count};
}

static void write_rule_move(JsonWriter *writer, const Automaton *tester, const Rule *rule) {
    if (rule->kind == RULE_GOAL) {
        write_null(writer, "move");
        return;
    }
    bool sends = rule->kind == RULE_SEND || rule->kind == RULE_DELAY;
    write_object(writer, "move");
    write_string(writer, "kind", sends ? "send" : "wait");
    if (sends)
        write_string(writer, "action", rule->action);
    if (rule->kind == RULE_DELAY || rule->kind == RULE_WAIT)
        write_condition(writer, "until", tester, rule->until);
    if (!sends)
        write_strings(writer, "expect", rule->expect);
    write_object_end(writer);
}

static void write_rule(JsonWriter *writer, const Automaton *tester, ClockSet clocks, Run run,
                       uint32_t item) {
    (void)clocks;
    const Rule *rule = (const Rule *)run.items + item;
    write_rank(writer, "rank", rule->rank);
    write_condition(writer, "zone", tester, (Condition){&rule->zone, 1});
    write_rule_move(writer, tester, rule);
}

void write_rules_view(JsonWriter *writer, const Strategy *strategy, const ViewQuery *query) {
    write_list(writer, strategy, query, (ListKind){find_rules, write_rule});
}
