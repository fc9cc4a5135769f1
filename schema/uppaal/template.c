#include "schema/uppaal/template.h"

#include "core/base/interner.h"
#include "schema/snippets.h"
#include "schema/uppaal/branches.h"
#include "schema/uppaal/layout.h"

/* What an id stands for: a location, or else a branchpoint. */
typedef struct {
    uint32_t location, point;
} Vertex;

typedef struct {
    Reader reader; /* its context names the template */
    AutomatonSource automaton;
    Interner ids;
    VECTOR(Vertex) vertices; /* by id */
    VECTOR(const Element *) points;
    Arcs arcs;
    Interner names; /* those that the file gives to locations */
    Indices unnamed;
    bool warned_of_control;
} Template;

static const Element *first_named(const Element *element, const char *name) {
    const Element *child = element->first_child;
    while (child && !(xml_is(child, name) && child->text.length > 0))
        child = child->next;
    return child;
}

/* Returns NULL after an error. */
static const char *claim_id(Template *template, const Element *element, Vertex vertex) {
    const Reader *reader = &template->reader;
    const char *id = xml_attribute(element, "id");
    if (!id || !*id) {
        diagnostics_error(reader->diagnostics, element_place(reader, element), "<%s> has no id",
                          element->name);
        return NULL;
    }
    if (interner_add_string(reader->scratch, &template->ids, id) < template->vertices.count) {
        diagnostics_error(reader->diagnostics, element_place(reader, element),
                          "the id \"%.100s\" is used twice", id);
        return NULL;
    }
    VECTOR_PUSH(reader->scratch, template->vertices, vertex);
    return id;
}

static void read_location(Template *template, const Element *element) {
    Reader reader = template->reader;
    const char *id =
        claim_id(template, element, (Vertex){template->automaton.locations.count, NO_INDEX});
    if (!id)
        return;
    LocationSource location = {.name = element_snippet(&reader, first_named(element, "name"))};
    if (location.name.text) {
        interner_add_string(reader.scratch, &template->names, location.name.text);
    } else {
        location.name = element_name(&reader, element, task_string(reader.task, id));
        VECTOR_PUSH(reader.scratch, template->unnamed, template->automaton.locations.count);
    }
    reader.context = location_context(reader.task, reader.context, location.name.text);

    const Element *name, *invariant, *rate, *urgent, *committed;
    element_children(&reader, element,
                     (ExpectedChild[]){{"name", &name},
                                       {"label invariant", &invariant},
                                       {"urgent", &urgent},
                                       {"committed", &committed},
                                       {"label exponentialrate", &rate},
                                       {"label comments", NULL},
                                       {"label testcode", NULL},
                                       {"label testcodeEnter", NULL},
                                       {"label testcodeExit", NULL},
                                       {0}});
    if (rate)
        warn_of_exponential_rate(&reader, element_place(&reader, rate));
    location.place = element_place(&reader, element);
    location.invariant = element_snippet(&reader, invariant);
    location.kind = committed ? LOCATION_COMMITTED : urgent ? LOCATION_URGENT : LOCATION_PLAIN;
    location.layout = element_layout(
        &reader, element, NULL, (LayoutLabel[]){{"name", name}, {"invariant", invariant}, {0}});
    VECTOR_PUSH(reader.task, template->automaton.locations, location);
}

/* An unnamed location goes by its id, which may be the name of another. */
static void keep_names_apart(Template *template) {
    const Reader *reader = &template->reader;
    for (uint32_t i = 0; i < template->unnamed.count; i++) {
        Snippet *name = &template->automaton.locations.items[template->unnamed.items[i]].name;
        while (interner_find_string(&template->names, name->text) != NO_INDEX)
            name->text = task_format(reader->task, "%s_", name->text);
        interner_add_string(reader->scratch, &template->names, name->text);
    }
}

/* The name of what the child `end` of `owner` refers to, without a text if there is a fault.
 * `point` becomes its number as a branchpoint, or NO_INDEX. */
static Snippet follow_reference(const Template *template, const Element *owner, const Element *end,
                                const char *what, uint32_t *point) {
    const Reader *reader = &template->reader;
    const char *id = end ? xml_attribute(end, "ref") : NULL;
    uint32_t known = id ? interner_find_string(&template->ids, id) : NO_INDEX;
    if (!id)
        diagnostics_error(reader->diagnostics, element_place(reader, owner), "<%s> has no %s",
                          owner->name, what);
    else if (known == NO_INDEX)
        diagnostics_error(reader->diagnostics, element_place(reader, end),
                          "no location of this template has the id \"%.100s\"", id);
    *point = NO_INDEX;
    if (known == NO_INDEX)
        return (Snippet){0};
    Vertex vertex = template->vertices.items[known];
    *point = vertex.point;
    return element_name(reader, end,
                        vertex.point == NO_INDEX
                            ? template->automaton.locations.items[vertex.location].name.text
                            : task_string(reader->task, id));
}

static void read_initial(Template *template, const Element *element, const Element *initial) {
    AutomatonSource *automaton = &template->automaton;
    uint32_t point;
    automaton->initial = follow_reference(template, element, initial, "initial location", &point);
    if (point != NO_INDEX) {
        diagnostics_error(template->reader.diagnostics, automaton->initial.place,
                          "a template must start in a location, but this is a branchpoint");
        automaton->initial = (Snippet){0};
    }
    if (!automaton->initial.text && automaton->locations.count > 0)
        automaton->initial = automaton->locations.items[0].name;
}

static void read_transition(Template *template, const Element *element) {
    Reader reader = template->reader;
    const Element *source, *target, *select, *guard, *sync, *update, *probability;
    element_children(&reader, element,
                     (ExpectedChild[]){{"source", &source},
                                       {"target", &target},
                                       {"nail", NULL},
                                       {"label synchronisation", &sync},
                                       {"label guard", &guard},
                                       {"label assignment", &update},
                                       {"label select", &select},
                                       {"label probability", &probability},
                                       {"label comments", NULL},
                                       {"label testcode", NULL},
                                       {0}});
    Arc arc = {0};
    EdgeSource *edge = &arc.edge;
    edge->from = follow_reference(template, element, source, "source", &arc.from_point);
    edge->to = follow_reference(template, element, target, "target", &arc.to_point);
    if (!edge->from.text || !edge->to.text)
        return;
    reader.context = edge_context(reader.task, reader.context, edge->from.text, edge->to.text);
    edge->place = element_place(&reader, element);
    if (!template->warned_of_control && xml_attribute(element, "controllable")) {
        warn_of_control(&reader, edge->place);
        template->warned_of_control = true;
    }
    edge->select = element_snippet(&reader, select);
    edge->guard = element_snippet(&reader, guard);
    edge->sync = element_snippet(&reader, sync);
    edge->update = element_snippet(&reader, update);
    arc.weight = element_snippet(&reader, probability);
    edge->layout = element_layout(
        &reader, element,
        arc.from_point == NO_INDEX ? NULL : template->points.items[arc.from_point],
        (LayoutLabel[]){
            {"select", select}, {"guard", guard}, {"sync", sync}, {"update", update}, {0}});
    VECTOR_PUSH(reader.scratch, template->arcs, arc);
}

static void read_branchpoint(Template *template, const Element *element) {
    element_children(&template->reader, element,
                     (ExpectedChild[]){{"name", NULL}, {"label comments", NULL}, {0}});
    if (claim_id(template, element, (Vertex){NO_INDEX, template->points.count}))
        VECTOR_PUSH(template->reader.scratch, template->points, element);
}

static void read_each(Template *template, const Element *parent, const char *name,
                      void (*read)(Template *template, const Element *element)) {
    for (const Element *child = parent->first_child; child; child = child->next) {
        task_check(template->reader.task);
        if (xml_is(child, name))
            read(template, child);
    }
}

AutomatonSource read_template(Reader reader, const Element *element) {
    Snippet name = element_snippet(&reader, first_named(element, "name"));
    if (!name.text) {
        diagnostics_error(reader.diagnostics, element_place(&reader, element),
                          "<template> has no name");
        return (AutomatonSource){0};
    }
    reader.context = task_format(reader.task, "template %.100s", name.text);
    const Element *title, *parameters, *declarations, *initial;
    element_children(&reader, element,
                     (ExpectedChild[]){{"transition", NULL},
                                       {"location", NULL},
                                       {"branchpoint", NULL},
                                       {"name", &title},
                                       {"parameter", &parameters},
                                       {"declaration", &declarations},
                                       {"init", &initial},
                                       {0}});
    Template template = {.reader = reader,
                         .automaton = {.name = name, .place = element_place(&reader, element)}};
    template.automaton.parameters = element_snippet(&reader, parameters);
    template.automaton.declarations = element_snippet(&reader, declarations);
    read_each(&template, element, "location", read_location);
    keep_names_apart(&template);
    read_each(&template, element, "branchpoint", read_branchpoint);
    read_initial(&template, element, initial);
    read_each(&template, element, "transition", read_transition);
    add_arcs_as_edges(&reader, template.arcs, template.points.count, &template.automaton);
    return template.automaton;
}
