#include <ctype.h>

#include "schema/views/selection.h"
#include "schema/views/shown.h"

typedef struct {
    Text *out;
    const Automaton *automaton;
    Text label; /* plain text, being put together */
} Drawing;

/* Graphviz reads escapes and entities in a label, so names must be kept from forming them. */
static void add_label(Drawing *drawing) {
    Text *out = drawing->out;
    text_add(out, "label=\"");
    for (const char *at = text_string(&drawing->label); *at; at++) {
        if (*at == '"' || *at == '\\' || *at == '\n')
            text_add_format(out, "\\%c", *at == '\n' ? 'n' : *at);
        else if (*at == '&' && (isalpha((unsigned char)at[1]) || at[1] == '#'))
            text_add(out, "&amp;");
        else
            text_add_char(out, iscntrl((unsigned char)*at) ? ' ' : *at);
    }
    text_add_char(out, '"');
    text_clear(&drawing->label);
}

static bool is_always(Condition condition) {
    return condition.count == 1 && condition.items[0].count == 0;
}

static void add_condition(Drawing *drawing, const char *lead, Condition condition) {
    if (is_always(condition))
        return;
    text_add(&drawing->label, lead);
    condition_print(&drawing->label, condition, drawing->automaton->clock_names.items);
}

static void draw_location(Drawing *drawing, const ShownLocation *location) {
    const Shape *shape = location->shape;
    text_add(&drawing->label, location->name);
    add_condition(drawing, "\n", shape->invariant);
    if (shape->urgent)
        text_add(&drawing->label, "\nurgent");
    if (shape->accepting.count > 0)
        add_condition(drawing, "\naccepts if ", shape->accepting);
    Rank least = location->least, greatest = location->greatest;
    if (rank_exists(least))
        text_add_format(&drawing->label, "\nrank (%u, %u)", least.losses, least.steps);
    if (rank_below(least, greatest))
        text_add_format(&drawing->label, " to (%u, %u)", greatest.losses, greatest.steps);
    text_add_format(drawing->out, "  %u [", location->number);
    add_label(drawing);
    text_add(drawing->out, shape->accepting.count > 0 ? ", peripheries=2];\n" : "];\n");
    if (location->number == 0)
        text_add(drawing->out, "  start [shape=point];\n  start -> 0;\n");
}

static void add_action(Drawing *drawing, const ShownEdge *edge) {
    if (!edge->action)
        text_add(&drawing->label, edge->kind == SHOWN_DELAY ? "delay" : "internal");
    else
        text_add_format(&drawing->label, "%s%s%s", edge->action->name,
                        edge->action->value_count > 0 ? "(other)" : "",
                        edge->kind == SHOWN_INPUT    ? "?"
                        : edge->kind == SHOWN_OUTPUT ? "!"
                                                     : "");
}

static void draw_edge(Drawing *drawing, uint32_t source, const ShownEdge *edge) {
    add_action(drawing, edge);
    add_condition(drawing, "\n", edge->guard);
    if (edge->label->update.count > 0)
        text_add_char(&drawing->label, '\n');
    update_print(&drawing->label, edge->label->update, drawing->automaton->clock_names.items);
    text_add_format(drawing->out, "  %u -> %u [", source, edge->target);
    add_label(drawing);
    text_add_format(drawing->out, "%s%s];\n",
                    edge->kind == SHOWN_OUTPUT     ? ", style=dashed"
                    : edge->kind == SHOWN_INTERNAL ? ", style=dotted"
                                                   : "",
                    edge->loses_control ? ", color=darkorange, penwidth=2" : "");
}

/* All the ways to Fail share one arrow, with a line each. */
static void draw_edges(Drawing *drawing, const ShownLocation *location) {
    const ShownEdge *edges = location->edges.items;
    for (uint32_t i = 0; i < location->edges.count; i++)
        if (edges[i].target != FAIL_LOCATION)
            draw_edge(drawing, location->number, &edges[i]);
    for (uint32_t i = 0; i < location->edges.count; i++) {
        if (edges[i].target != FAIL_LOCATION)
            continue;
        text_add(&drawing->label, drawing->label.length > 0 ? "\n" : "");
        add_action(drawing, &edges[i]);
        add_condition(drawing, edges[i].kind == SHOWN_DELAY ? " to " : " if ", edges[i].guard);
    }
    if (drawing->label.length == 0)
        return;
    text_add_format(drawing->out, "  %u -> " FAIL_ID " [", location->number);
    add_label(drawing);
    text_add(drawing->out, ", style=dashed, color=gray50, fontcolor=gray40];\n");
}

void print_automaton_dot(Text *text, const Strategy *strategy, AutomatonView view,
                         const ViewQuery *query) {
    Task *task = task_child(text->task);
    Drawing drawing = {text, shown_automaton(strategy, view), {.task = task}};
    Selection selection = selection_new(task, drawing.automaton, query);
    uint32_t end = selection_page_end(&selection);
    text_add_format(text, "digraph %s {\n  node [shape=box, style=rounded];\n",
                    view == VIEW_TESTER ? "tester" : "product");
    if (end - selection.start.position < drawing.automaton->locations.count)
        text_add_format(text, "  label=\"%u of %u locations; the others show only their ids\";\n",
                        end - selection.start.position, drawing.automaton->locations.count);
    if (end < selection.count)
        text_add_format(text, "  // next: %u.0\n", end);
    if (shown_has_fail(strategy, view))
        text_add(text, "  " FAIL_ID " [label=\"" FAIL_NAME "\", shape=octagon, style=solid];\n");
    for (uint32_t position = selection.start.position; position < end; position++) {
        task_check(task);
        Task *scratch = task_child(task);
        ShownLocation location =
            show_location(scratch, strategy, view, selection_location(&selection, position));
        draw_location(&drawing, &location);
        draw_edges(&drawing, &location);
        task_delete(scratch);
    }
    text_add(text, "}\n");
    task_delete(task);
}
