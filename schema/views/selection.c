#include "schema/views/selection.h"

#include <stdlib.h>
#include <string.h>

#include "core/explore/predecessors.h"
#include "schema/trace.h"

typedef struct {
    Task *task;
    bool *is_found; /* by location */
    Indices found;
} Neighbourhood;

static void reach(Neighbourhood *neighbourhood, uint32_t location) {
    if (!neighbourhood->is_found[location])
        VECTOR_PUSH(neighbourhood->task, neighbourhood->found, location);
    neighbourhood->is_found[location] = true;
}

static void reach_successors(Neighbourhood *neighbourhood, const Automaton *automaton,
                             uint32_t location) {
    Edges edges = automaton_edges(automaton, location);
    for (uint32_t i = 0; i < edges.count; i++)
        reach(neighbourhood, edges.items[i].target);
}

/* Restarts are left out: they would put every location next to the initial one. */
static void reach_predecessors(Neighbourhood *neighbourhood, const Automaton *automaton,
                               Predecessors predecessors, uint32_t location) {
    for (uint32_t i = predecessors.first[location]; i < predecessors.first[location + 1]; i++) {
        uint32_t action = automaton->labels.items[predecessors.labels[i]].action;
        if (action == NO_ACTION || !automaton->alphabet.actions.items[action].is_restart)
            reach(neighbourhood, predecessors.sources[i]);
    }
}

/* Breadth first, and in each ring the successors first. */
static Indices find_neighbourhood(Task *task, const Automaton *automaton, uint32_t centre,
                                  uint32_t radius) {
    Task *scratch = task_child(task);
    Predecessors predecessors = automaton_predecessors(scratch, automaton);
    Neighbourhood neighbourhood = {
        .task = task, .is_found = NEW_ARRAY(scratch, bool, automaton->locations.count)};
    Indices *found = &neighbourhood.found;
    reach(&neighbourhood, centre);
    for (uint32_t ring = 0, first = 0, end = 0; ring < radius && first < found->count;
         ring++, first = end) {
        task_check(task);
        end = found->count;
        for (uint32_t i = first; i < end; i++)
            reach_successors(&neighbourhood, automaton, found->items[i]);
        for (uint32_t i = first; i < end; i++)
            reach_predecessors(&neighbourhood, automaton, predecessors, found->items[i]);
    }
    task_delete(scratch);
    return *found;
}

static uint32_t location_or_raise(const Automaton *automaton, const char *id) {
    uint32_t location = location_of_id(automaton, id);
    if (location == NO_INDEX)
        failure_raise(FAILURE_INPUT, "no location has the id \"%.100s\"; the ids are 0 to %u", id,
                      automaton->locations.count - 1);
    return location;
}

static bool read_number(const char **at, uint32_t *number) {
    size_t length = strspn(*at, "0123456789");
    unsigned long long value = strtoull(*at, NULL, 10);
    *at += length;
    *number = (uint32_t)value;
    return length > 0 && value < UINT32_MAX;
}

/* "POSITION" or "POSITION.ITEM". */
static Cursor read_cursor(const char *text, uint32_t count) {
    Cursor cursor = {0};
    const char *at = text;
    bool is_read = read_number(&at, &cursor.position);
    if (is_read && *at == '.') {
        at++;
        is_read = read_number(&at, &cursor.item);
    }
    if (!is_read || *at != '\0' || cursor.position >= count)
        failure_raise(FAILURE_INPUT, "the cursor \"%.100s\" is not the \"next\" of this query",
                      text);
    return cursor;
}

Selection selection_new(Task *task, const Automaton *automaton, const ViewQuery *query) {
    Selection selection = {.count = automaton->locations.count,
                           .limit = query->limit ? query->limit : UINT32_MAX};
    if (query->location && query->around)
        failure_raise(FAILURE_INPUT, "give \"location\" or \"around\", not both");
    if (query->location) {
        uint32_t location = location_or_raise(automaton, query->location);
        selection.locations = COPY_ARRAY(task, &location, 1);
        selection.count = 1;
    } else if (query->around) {
        uint32_t centre = location_or_raise(automaton, query->around);
        Indices found = find_neighbourhood(task, automaton, centre, query->radius);
        selection.locations = found.items;
        selection.count = found.count;
    }
    if (query->cursor && *query->cursor)
        selection.start = read_cursor(query->cursor, selection.count);
    return selection;
}

uint32_t selection_page_end(const Selection *selection) {
    uint32_t left = selection->count - selection->start.position;
    return selection->start.position + (left < selection->limit ? left : selection->limit);
}

void write_next_cursor(JsonWriter *writer, const Selection *selection, Cursor next) {
    const char *cursor = task_format(writer->text.task, "%u.%u", next.position, next.item);
    write_string(writer, "next", next.position < selection->count ? cursor : NULL);
}
