#include "schema/uppaal/reader.h"

#include "core/model/syntax/lexer.h"
#include "schema/uppaal/template.h"

/* A name that is no single word may be mentioned in ways that collect_names does not see. */
static bool is_mentioned(const Interner *mentioned, const char *name) {
    size_t length = lexer_token(name, 0).end;
    return name[length] != '\0' || interner_find(mentioned, name, length) != NO_INDEX;
}

static void pass_on(Diagnostics *to, const Diagnostics *from) {
    for (uint32_t i = 0; i < from->errors.count; i++)
        diagnostics_error(to, from->errors.items[i].place, "%s", from->errors.items[i].message);
    for (uint32_t i = 0; i < from->warnings.count; i++)
        diagnostics_warn(to, from->warnings.items[i].place, "%s", from->warnings.items[i].message);
}

/* People leave half-drawn templates in their files. One that the system never mentions cannot
 * change the model, so its faults do not count. Returns false if the rest cannot be compiled. */
static bool add_template(const Reader *reader, const Element *element, const Interner *mentioned,
                         SpecificationSource *source) {
    Diagnostics own = {.task = reader->scratch};
    Reader inner = *reader;
    inner.diagnostics = &own;
    AutomatonSource automaton = read_template(inner, element);
    bool is_used = automaton.name.text && is_mentioned(mentioned, automaton.name.text);
    if (!is_used && own.error_count > 0) {
        diagnostics_warn(reader->diagnostics, own.errors.items[0].place,
                         "%s; the system does not use this template, so it is skipped",
                         own.errors.items[0].message);
        return true;
    }
    if (is_used)
        pass_on(reader->diagnostics, &own);
    VECTOR_PUSH(reader->task, source->automata, automaton);
    return automaton.initial.text != NULL;
}

static void refuse_chart(Reader reader, const Element *chart) {
    for (const Element *child = chart->first_child; child; child = child->next)
        if (xml_is(child, "name") && child->text.length > 0)
            reader.context = task_format(reader.scratch, "template %.100s", child->text.bytes);
    diagnostics_error(reader.diagnostics, element_place(&reader, chart),
                      "live sequence charts are not supported; remove the chart, and state the "
                      "scenario as a purpose");
}

static Snippet read_section(Reader reader, const Element *element, const char *context) {
    reader.context = context;
    return element_snippet(&reader, element);
}

static bool read_network(const Reader *reader, const Element *root, SpecificationSource *source) {
    const Element *imports, *declarations, *instantiation, *system;
    element_children(reader, root,
                     (ExpectedChild[]){{"template", NULL},
                                       {"declaration", &declarations},
                                       {"instantiation", &instantiation},
                                       {"system", &system},
                                       {"imports", &imports},
                                       {"lsc", NULL},
                                       {"queries", NULL},
                                       {"simulator", NULL},
                                       {"option", NULL},
                                       {0}});
    source->declarations = read_section(*reader, declarations, "global declarations");
    source->instantiation = read_section(*reader, instantiation, "process assignments");
    source->system = read_section(*reader, system, "system declarations");
    if (imports && imports->text.length > 0)
        diagnostics_error(reader->diagnostics, element_place(reader, imports),
                          "imports are not supported; copy their declarations into the file");
    bool is_whole = source->system.text != NULL;
    if (!is_whole)
        diagnostics_error(reader->diagnostics, element_place(reader, system ? system : root),
                          "the file declares no system; add <system>system NAME;</system>");

    Interner mentioned = {0};
    collect_names(reader->scratch, &mentioned, source->declarations.text);
    collect_names(reader->scratch, &mentioned, source->instantiation.text);
    collect_names(reader->scratch, &mentioned, source->system.text);
    for (const Element *child = root->first_child; child; child = child->next) {
        if (xml_is(child, "template")) {
            is_whole &= add_template(reader, child, &mentioned, source);
        } else if (xml_is(child, "lsc")) {
            refuse_chart(*reader, child);
            is_whole = false;
        }
    }
    return is_whole;
}

bool is_meant_as_xml(Bytes text) {
    return text.size == 0 || looks_like_xml(text);
}

bool uppaal_read(Task *task, Bytes text, const char *pointer, Diagnostics *diagnostics,
                 SpecificationSource *source) {
    Reader reader = {task, task_child(task), diagnostics, pointer, NULL};
    const Element *root = xml_parse(reader.scratch, text, pointer, diagnostics);
    bool is_network = root && (xml_is(root, "nta") || xml_is(root, "project"));
    if (root && !is_network)
        diagnostics_error(diagnostics, element_place(&reader, root),
                          "this is not a UPPAAL model: its root element is <%.100s>, not <nta>",
                          root->name);
    bool is_read = is_network && read_network(&reader, root, source);
    task_delete(reader.scratch);
    return is_read;
}
