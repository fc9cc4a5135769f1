#include "schema/summary.h"
#include "schema/trace.h"
#include "schema/views/selection.h"
#include "schema/views/shown.h"
#include "schema/views/zones.h"

static void write_location(JsonWriter *writer, const Automaton *automaton, AutomatonView view,
                           const ShownLocation *location) {
    write_object(writer, NULL);
    if (location->number == FAIL_LOCATION)
        write_string(writer, "id", FAIL_ID);
    else
        write_location_id(writer, "id", location->number);
    write_string(writer, "name", location->name);
    write_clocks(writer, "clocks", automaton, location->shape->clocks);
    write_condition(writer, "invariant", automaton, location->shape->invariant);
    write_condition(writer, "accepting", automaton, location->shape->accepting);
    write_bool(writer, "urgent", location->shape->urgent);
    if (view == VIEW_TESTER) {
        write_rank(writer, "least_rank", location->least);
        write_rank(writer, "greatest_rank", location->greatest);
    }
    write_object_end(writer);
}

static void write_fail_location(JsonWriter *writer, const Automaton *automaton) {
    Shape shape = {.invariant = {&(Conjunction){0}, 1}};
    ShownLocation fail = {.number = FAIL_LOCATION,
                          .name = FAIL_NAME,
                          .shape = &shape,
                          .least = RANK_NONE,
                          .greatest = RANK_NONE};
    write_location(writer, automaton, VIEW_TESTER, &fail);
}

static void write_label(JsonWriter *writer, const Automaton *automaton, const Label *label) {
    Text update = {.task = writer->text.task};
    update_print(&update, label->update, automaton->clock_names.items);
    write_string(writer, "update", text_string(&update));
    task_free(update.task, update.bytes);
    write_array(writer, "parts");
    for (uint32_t i = 0; i < label->part_count; i++)
        write_string(writer, NULL, automaton->parts.items[label->parts[i]].name);
    write_array_end(writer);
}

static void write_edge(JsonWriter *writer, const Automaton *automaton, AutomatonView view,
                       uint32_t source, const ShownEdge *edge) {
    static const char *const KINDS[] = {[SHOWN_INTERNAL] = "internal",
                                        [SHOWN_INPUT] = "input",
                                        [SHOWN_OUTPUT] = "output",
                                        [SHOWN_DELAY] = "delay"};
    write_object(writer, NULL);
    write_location_id(writer, "from", source);
    if (edge->target == FAIL_LOCATION)
        write_string(writer, "to", FAIL_ID);
    else
        write_location_id(writer, "to", edge->target);
    write_string(writer, "kind", KINDS[edge->kind]);
    write_string(writer, "action", edge->action ? edge->action->name : NULL);
    if (edge->action && edge->action->is_restart)
        write_bool(writer, "restart", true);
    if (edge->action && edge->action->value_count > 0)
        write_bool(writer, "other_values", true);
    write_condition(writer, "guard", automaton, edge->guard);
    write_label(writer, automaton, edge->label ? edge->label : &(Label){0});
    if (view == VIEW_TESTER)
        write_bool(writer, "loses_control", edge->loses_control);
    write_object_end(writer);
}

static void write_head(JsonWriter *writer, const Strategy *strategy, AutomatonView view,
                       const Selection *selection) {
    const Automaton *automaton = shown_automaton(strategy, view);
    write_location_id(writer, "initial", 0);
    if (view == VIEW_TESTER)
        write_bool(writer, "exact", strategy->exact);
    write_array(writer, "clocks");
    for (uint32_t clock = 1; clock < automaton->clock_names.count; clock++)
        write_string(writer, NULL, automaton->clock_names.items[clock]);
    write_array_end(writer);
    write_object(writer, "total");
    write_integer(writer, "locations", automaton->locations.count);
    write_integer(writer, "edges", automaton->edges.count);
    write_integer(writer, "selected", selection->count);
    write_object_end(writer);
}

void write_automaton_view(JsonWriter *writer, const Strategy *strategy, AutomatonView view,
                          const ViewQuery *query) {
    Task *task = task_child(writer->text.task);
    const Automaton *automaton = shown_automaton(strategy, view);
    Selection selection = selection_new(task, automaton, query);
    uint32_t end = selection_page_end(&selection);
    JsonWriter edges = {.text = {.task = task}};
    write_object(writer, NULL);
    write_head(writer, strategy, view, &selection);
    write_array(writer, "locations");
    write_array(&edges, NULL);
    for (uint32_t position = selection.start.position; position < end; position++) {
        task_check(task);
        Task *scratch = task_child(task);
        ShownLocation location =
            show_location(scratch, strategy, view, selection_location(&selection, position));
        write_location(writer, automaton, view, &location);
        for (uint32_t i = 0; i < location.edges.count; i++)
            write_edge(&edges, automaton, view, location.number, &location.edges.items[i]);
        task_delete(scratch);
    }
    if (shown_has_fail(strategy, view) && selection.start.position == 0)
        write_fail_location(writer, automaton);
    write_array_end(&edges);
    write_array_end(writer);
    write_raw(writer, "edges", edges.text.bytes);
    write_next_cursor(writer, &selection, (Cursor){end, 0});
    write_object_end(writer);
    task_delete(task);
}
