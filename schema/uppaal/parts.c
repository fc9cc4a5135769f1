#include "schema/uppaal/parts.h"

#include <string.h>

static const char LABEL[] = "label ";

Place element_place(const Reader *reader, const Element *element) {
    return (Place){reader->pointer, reader->context, element->line, element->column};
}

/* The kind that a label of this ExpectedChild has, or NULL if it is no label. */
static const char *label_kind(const ExpectedChild *child) {
    return strncmp(child->kind, LABEL, strlen(LABEL)) == 0 ? child->kind + strlen(LABEL) : NULL;
}

static const ExpectedChild *find_child(const Reader *reader, const Element *element,
                                       const ExpectedChild *children) {
    bool is_label = xml_is(element, "label");
    const char *kind = is_label ? xml_attribute(element, "kind") : element->name;
    Spelling spelling = {.wanted = kind ? kind : ""};
    for (const ExpectedChild *child = children; child->kind; child++) {
        const char *known = is_label ? label_kind(child) : child->kind;
        if (known && strcmp(known, spelling.wanted) == 0)
            return child;
    }
    for (const ExpectedChild *child = children; child->kind; child++)
        if (is_label == (label_kind(child) != NULL))
            spelling_offer(&spelling, is_label ? label_kind(child) : child->kind);
    diagnostics_error(reader->diagnostics, element_place(reader, element),
                      is_label ? "a label of the kind \"%.100s\" is not known in <%s>%s"
                               : "the element <%.100s> is not known in <%s>%s",
                      spelling.wanted, element->parent->name,
                      spelling_hint(reader->scratch, &spelling));
    return NULL;
}

static bool is_empty(const Element *element) {
    return element->text.length == 0 && !element->first_child && !xml_attribute(element, "ref");
}

void element_children(const Reader *reader, const Element *element, const ExpectedChild *children) {
    for (const ExpectedChild *child = children; child->kind; child++)
        if (child->found)
            *child->found = NULL;
    for (const Element *at = element->first_child; at; at = at->next) {
        task_check(reader->task);
        if (xml_is(at, "label") && is_empty(at))
            continue;
        const ExpectedChild *child = find_child(reader, at, children);
        if (!child || !child->found)
            continue;
        if (!*child->found || is_empty(*child->found))
            *child->found = at;
        else if (!is_empty(at))
            diagnostics_error(reader->diagnostics, element_place(reader, at),
                              "<%s> has a second %s, after the one on line %u; keep one",
                              element->name, child->kind, (*child->found)->line);
    }
}

size_t skip_comments(const char *code, size_t at) {
    while (code[at] == '/' && (code[at + 1] == '/' || code[at + 1] == '*')) {
        bool is_line = code[at + 1] == '/';
        for (at += 2; code[at]; at++)
            if (is_line ? code[at] == '\n' : code[at] == '*' && code[at + 1] == '/')
                break;
        at += code[at] == '*' ? 2 : 0;
    }
    return at;
}

static Place place_in_text(const Reader *reader, const Element *element, size_t offset) {
    const SourceMark *mark = element->marks.items + element->marks.count - 1;
    while (mark->offset > offset)
        mark--;
    Place start = {reader->pointer, reader->context, mark->line, mark->column};
    return place_after(start, (Bytes){element->text.bytes + mark->offset, offset - mark->offset});
}

/* Two names that differ in a lost letter would become one. In a comment nothing is lost. */
static void refuse_lost_letters(const Reader *reader, const Element *element) {
    const char *code = element->text.bytes;
    for (size_t at = 0; code[at = skip_comments(code, at)]; at++) {
        if (code[at] == REPLACEMENT_CHARACTER[0] &&
            strncmp(code + at, REPLACEMENT_CHARACTER, strlen(REPLACEMENT_CHARACTER)) == 0) {
            diagnostics_error(reader->diagnostics, place_in_text(reader, element, at),
                              "this character is not UTF-8: the file seems to be in a legacy code "
                              "page; save it as UTF-8, or name its encoding in the first line, as "
                              "in <?xml version=\"1.0\" encoding=\"windows-1252\"?>");
            return;
        }
    }
}

Snippet element_snippet(const Reader *reader, const Element *element) {
    if (element && element->first_child)
        diagnostics_error(reader->diagnostics, element_place(reader, element->first_child),
                          "<%s> holds only text; write < as &lt;", element->name);
    if (!element || element->text.length == 0)
        return (Snippet){0};
    refuse_lost_letters(reader, element);
    size_t length = element->text.length;
    while (strchr(" \t\r\n", element->text.bytes[length - 1]))
        length--;
    return (Snippet){.text = task_substring(reader->task, element->text.bytes, length),
                     .place = place_in_text(reader, element, 0),
                     .marks = COPY_ARRAY(reader->task, element->marks.items, element->marks.count),
                     .mark_count = element->marks.count};
}

Snippet element_name(const Reader *reader, const Element *element, const char *name) {
    SourceMark *mark = NEW(reader->task, SourceMark);
    *mark = (SourceMark){0, element->line, element->column};
    return (Snippet){name, element_place(reader, element), mark, 1};
}
