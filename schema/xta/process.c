#include "schema/xta/process.h"

#include <string.h>

#include "core/base/interner.h"
#include "schema/snippets.h"
#include "schema/uppaal/branches.h"

typedef struct {
    XtaCursor *cursor;
    Reader reader; /* its context names the template */
    AutomatonSource automaton;
    Interner locations, points;
    Arcs arcs;
    bool warned_of_control;
} XtaProcess;

/* Whether a list goes on. A forgotten comma is the commonest slip. */
static bool continues(XtaCursor *cursor) {
    if (xta_accept(cursor, ","))
        return true;
    if (!xta_accept(cursor, ";"))
        xta_expected(cursor, "\",\" or \";\"", NULL);
    return false;
}

static void claim_name(XtaProcess *process, Interner *names, Snippet name) {
    Task *scratch = process->reader.scratch;
    if (interner_find_string(&process->locations, name.text) != NO_INDEX ||
        interner_find_string(&process->points, name.text) != NO_INDEX)
        xta_fail(
            process->cursor, name.place,
            task_format(scratch, "duplicate location: \"%.100s\" is declared twice", name.text));
    interner_add_string(scratch, names, name.text);
}

/* NAME, or NAME { INVARIANT }, or NAME { INVARIANT ; RATE }. */
static void read_state(XtaProcess *process) {
    XtaCursor *cursor = process->cursor;
    LocationSource location = {.name = xta_expect_name(cursor, "the name of a location")};
    claim_name(process, &process->locations, location.name);
    cursor->reader.context =
        location_context(process->reader.task, process->reader.context, location.name.text);
    location.place = location.name.place;
    location.place.context = cursor->reader.context;
    if (xta_accept(cursor, "{")) {
        location.invariant = xta_take_label(cursor);
        Snippet rate = xta_accept(cursor, ";") ? xta_take_label(cursor) : (Snippet){0};
        if (rate.text && strpbrk(rate.text, "<>="))
            xta_fail(cursor, rate.place,
                     "what follows \";\" here is an exponential rate; join the parts of an "
                     "invariant with &&");
        else if (rate.text)
            warn_of_exponential_rate(&process->reader, rate.place);
        xta_expect(cursor, "}");
    }
    VECTOR_PUSH(process->reader.task, process->automaton.locations, location);
}

static void read_branchpoint(XtaProcess *process) {
    claim_name(process, &process->points,
               xta_expect_name(process->cursor, "the name of a branchpoint"));
}

static void mark_location(XtaProcess *process, LocationKind kind) {
    Snippet name = xta_expect_name(process->cursor, "the name of a location");
    uint32_t index = interner_find_string(&process->locations, name.text);
    if (index != NO_INDEX) {
        LocationSource *location = &process->automaton.locations.items[index];
        location->kind = location->kind == LOCATION_COMMITTED ? location->kind : kind;
        return;
    }
    Spelling spelling = {.wanted = name.text};
    for (uint32_t i = 0; i < interner_count(&process->locations); i++)
        spelling_offer(&spelling, interner_key(&process->locations, i));
    Task *scratch = process->reader.scratch;
    xta_fail(process->cursor, name.place,
             task_format(scratch, "unknown location \"%.100s\"%s", name.text,
                         spelling_hint(scratch, &spelling)));
}

static void read_committed(XtaProcess *process) {
    mark_location(process, LOCATION_COMMITTED);
}

static void read_urgent(XtaProcess *process) {
    mark_location(process, LOCATION_URGENT);
}

static void read_initial(XtaProcess *process) {
    Snippet name = xta_expect_name(process->cursor, "the name of a location");
    if (process->automaton.initial.text)
        xta_fail(process->cursor, name.place, "a process has only one initial location");
    process->automaton.initial = name;
}

static void read_labels(XtaCursor *cursor, Arc *arc) {
    static const char *const WORDS[] = {"select", "guard", "sync", "assign", "probability", NULL};
    Snippet *labels[] = {&arc->edge.select, &arc->edge.guard, &arc->edge.sync, &arc->edge.update,
                         &arc->weight};
    xta_expect(cursor, "{");
    while (!cursor->has_failed && !xta_accept(cursor, "}")) {
        size_t kind = 0;
        while (WORDS[kind] && !xta_at(cursor, WORDS[kind]))
            kind++;
        if (!WORDS[kind]) {
            xta_expected(cursor, "select, guard, sync, assign or \"}\"", WORDS);
        } else if (labels[kind]->text) {
            xta_fail(cursor, xta_place(cursor),
                     task_format(cursor->reader.scratch,
                                 "this edge has a second %s; join the two with a comma",
                                 WORDS[kind]));
        } else {
            xta_advance(cursor);
            *labels[kind] = xta_take_label(cursor);
            xta_expect(cursor, ";");
        }
    }
}

/* `->`, or `-u->` for an edge that UPPAAL TIGA's controller does not own. */
static void read_arrow(XtaProcess *process) {
    XtaCursor *cursor = process->cursor;
    const char *at = cursor->text + cursor->token.start;
    bool is_uncontrollable = strncmp(at, "-u->", strlen("-u->")) == 0;
    if (!is_uncontrollable && strncmp(at, "->", strlen("->")) != 0)
        xta_expected(cursor, "\"->\"", NULL);
    if (is_uncontrollable && !process->warned_of_control)
        warn_of_control(&process->reader, xta_place(cursor));
    process->warned_of_control |= is_uncontrollable;
    while (xta_accept(cursor, "-"))
        if (xta_at(cursor, ">") || !xta_accept(cursor, "u"))
            break;
    xta_expect(cursor, ">");
}

/* An edge that starts with its arrow has the source of the one before. */
static void read_transition(XtaProcess *process) {
    XtaCursor *cursor = process->cursor;
    Arc arc = {.edge = {.place = xta_place(cursor)}};
    arc.edge.from = xta_at(cursor, "-") && process->arcs.count > 0
                        ? process->arcs.items[process->arcs.count - 1].edge.from
                        : xta_expect_name(cursor, "an edge, such as A -> B { }");
    read_arrow(process);
    arc.edge.to = xta_expect_name(cursor, "the name of a location");
    arc.edge.place.context = cursor->reader.context = edge_context(
        process->reader.task, process->reader.context, arc.edge.from.text, arc.edge.to.text);
    read_labels(cursor, &arc);
    VECTOR_PUSH(process->reader.scratch, process->arcs, arc);
}

static void read_sections(XtaProcess *process) {
    static const char *const WORDS[] = {"state", "branchpoint", "commit", "urgent",
                                        "init",  "trans",       NULL};
    static void (*const READERS[])(XtaProcess *) = {read_state,  read_branchpoint, read_committed,
                                                    read_urgent, read_initial,     read_transition};
    XtaCursor *cursor = process->cursor;
    while (!cursor->has_failed && !xta_accept(cursor, "}")) {
        size_t kind = 0;
        while (WORDS[kind] && !xta_accept(cursor, WORDS[kind]))
            kind++;
        if (!WORDS[kind]) {
            Token next = lexer_token(cursor->text, cursor->token.end);
            if (token_spells(cursor->text, next, "-"))
                xta_fail(cursor, xta_place(cursor),
                         "edges follow the word \"trans\", with commas between them and \";\" only "
                         "after the last");
            xta_expected(cursor, "commit, urgent, init, trans or \"}\"", WORDS);
            return;
        }
        do {
            READERS[kind](process);
            cursor->reader.context = process->reader.context;
        } while (continues(cursor));
    }
}

static void read_declarations(XtaProcess *process) {
    XtaCursor *cursor = process->cursor, start = *cursor;
    while (cursor->token.kind != TOKEN_END && !xta_at(cursor, "}") &&
           !xta_at_keyword(cursor, "state")) {
        if (xta_at(cursor, "{"))
            xta_skip_group(cursor);
        else
            xta_advance(cursor);
    }
    process->automaton.declarations = xta_snippet_since(cursor, &start);
    if (process->automaton.declarations.text && !xta_at(cursor, "state"))
        xta_fail(cursor, process->automaton.place,
                 "this process lists no locations; after its declarations, write state A, B;");
}

static Snippet read_parameters(XtaCursor *cursor) {
    if (!xta_accept(cursor, "("))
        return (Snippet){0};
    XtaCursor start = *cursor;
    while (cursor->token.kind != TOKEN_END && !xta_at(cursor, ")"))
        xta_skip_group(cursor);
    Snippet parameters = xta_snippet_since(cursor, &start);
    if (!xta_accept(cursor, ")"))
        xta_fail(cursor, xta_place(&start), "these parameters are never closed with \")\"");
    return parameters;
}

static void add_edges(XtaProcess *process) {
    for (uint32_t i = 0; i < process->arcs.count; i++) {
        Arc *arc = &process->arcs.items[i];
        arc->from_point = interner_find_string(&process->points, arc->edge.from.text);
        arc->to_point = interner_find_string(&process->points, arc->edge.to.text);
    }
    add_arcs_as_edges(&process->reader, process->arcs, interner_count(&process->points),
                      &process->automaton);
}

AutomatonSource xta_read_process(XtaCursor *cursor) {
    XtaProcess process = {.cursor = cursor, .automaton = {.place = xta_place(cursor)}};
    xta_advance(cursor);
    process.automaton.name = xta_expect_name(cursor, "the name of the process");
    process.automaton.place.context = cursor->reader.context =
        task_format(cursor->reader.task, "template %.100s", process.automaton.name.text);
    process.reader = cursor->reader;
    process.automaton.parameters = read_parameters(cursor);
    xta_expect(cursor, "{");
    read_declarations(&process);
    read_sections(&process);
    if (!cursor->has_failed)
        add_edges(&process);
    cursor->reader.context = NULL;
    return process.automaton;
}
