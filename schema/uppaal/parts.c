#include "schema/uppaal/parts.h"

#include <string.h>

#include "core/model/syntax/lexer.h"

static const char LABEL[] = "label ";

Place element_place(const Reader *reader, const Element *element) {
    return (Place){reader->pointer, reader->context, element->line, element->column};
}

/* The kind that a label of this ExpectedChild has, or NULL if it is no label. */
static const char *label_kind(const ExpectedChild *child) {
    return strncmp(child->kind, LABEL, strlen(LABEL)) == 0 ? child->kind + strlen(LABEL) : NULL;
}

/* The name of an element, or the kind of a label. */
static const char *kind_of(const Element *element) {
    const char *kind = xml_is(element, "label") ? xml_attribute(element, "kind") : element->name;
    return kind ? kind : "";
}

/* The words of UPPAAL's formats for the parts of a model, and those that people use for them. */
static bool names_model_part(const char *word) {
    static const char *const WORDS[] = {
        "template", "process",   "automaton",       "declaration", "declarations", "parameter",
        "location", "state",     "branchpoint",     "init",        "initial",      "invariant",
        "urgent",   "committed", "commit",          "transition",  "edge",         "select",
        "guard",    "condition", "synchronisation", "sync",        "assignment",   "assign",
        "update",   "reset",     "instantiation",   "system",      "lsc",          "imports",
        "inv",      "updates"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (strcasecmp(word, WORDS[i]) == 0)
            return true;
    return false;
}

static bool holds_model_part(const Element *element) {
    /* A misspelt <label> still has its kind. */
    const char *kind = xml_attribute(element, "kind");
    bool holds = names_model_part(element->name) || (kind && names_model_part(kind));
    for (const Element *child = element->first_child; child && !holds; child = child->next)
        holds = holds_model_part(child);
    return holds;
}

/* UPPAAL skips whatever it does not know. That is followed only where no slip can be the cause. */
static void report_unknown(const Reader *reader, const Element *element,
                           const ExpectedChild *children) {
    bool is_label = xml_is(element, "label");
    Spelling spelling = {.wanted = kind_of(element)};
    for (const ExpectedChild *child = children; child->kind; child++)
        if (is_label == (label_kind(child) != NULL) &&
            (child->found || names_model_part(child->kind)))
            spelling_offer(&spelling, is_label ? label_kind(child) : child->kind);
    bool may_matter = spelling.nearest || !*spelling.wanted || holds_model_part(element) ||
                      xml_attribute(element, "ref");
    (may_matter ? diagnostics_error : diagnostics_warn)(
        reader->diagnostics, element_place(reader, element),
        is_label ? "a label of the kind \"%.100s\" is not known in <%s>%s"
                 : "the element <%.100s> is not known in <%s>%s",
        spelling.wanted, element->parent->name,
        may_matter ? spelling_hint(reader->scratch, &spelling) : ", and is skipped");
}

static const ExpectedChild *find_child(const Reader *reader, const Element *element,
                                       const ExpectedChild *children) {
    bool is_label = xml_is(element, "label");
    const char *kind = kind_of(element);
    for (const ExpectedChild *child = children; child->kind; child++) {
        const char *known = is_label ? label_kind(child) : child->kind;
        if (known && strcmp(known, kind) == 0)
            return child;
    }
    report_unknown(reader, element, children);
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

static size_t skip_comments(const char *code, size_t at) {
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

void collect_names(Task *task, Interner *names, const char *code) {
    if (!code)
        return;
    for (Token token = lexer_token(code, 0); token.kind != TOKEN_END;
         token = lexer_token(code, token.end)) {
        task_check(task);
        uint32_t quote = token.kind == TOKEN_STRING;
        if (token.kind == TOKEN_NAME || quote)
            interner_add(task, names, code + token.start + quote,
                         token.end - token.start - 2 * quote);
    }
}

void warn_of_exponential_rate(const Reader *reader, Place place) {
    diagnostics_warn(reader->diagnostics, place,
                     "the exponential rate is ignored: any delay within the invariant conforms");
}

void warn_of_control(const Reader *reader, Place place) {
    diagnostics_warn(reader->diagnostics, place,
                     "`controllable` marks are ignored: the inputs and outputs say who controls an "
                     "edge");
}
