/* expat gathers a whole tag before it reports it, so its handlers alone could not bound its work.
 * It therefore takes its memory from a task, and each allocation also looks at the clock. A failure
 * may then jump through expat, since the parser holds nothing but that memory. */
#include "schema/uppaal/xml.h"

#include <expat.h>
#include <limits.h>
#include <string.h>

#include "core/base/limits.h"

/* What expat reports. */
typedef struct {
    const char *text; /* a name, or characters */
    size_t length;
    const char **attributes;
} Event;

typedef struct Builder {
    Task *task;
    Diagnostics *diagnostics;
    XML_Parser parser;
    Bytes text;    /* what expat is given */
    size_t offset; /* of `place` in it; it only grows */
    Place place;
    Element *open;
    uint32_t depth;
    bool stopped;
} Builder;

/* expat's allocator takes no context. */
static _Thread_local Task *parser_task;

static void *reallocate(void *block, size_t size) {
    task_check(parser_task);
    return task_resize(parser_task, block, size, 1);
}

static void *allocate(size_t size) {
    return reallocate(NULL, size);
}

static void release(void *block) {
    task_free(parser_task, block);
}

static Place current_place(Builder *builder) {
    XML_Index index = XML_GetCurrentByteIndex(builder->parser);
    if (index > (XML_Index)builder->offset && index <= (XML_Index)builder->text.size) {
        Bytes passed = {builder->text.start + builder->offset, (size_t)index - builder->offset};
        builder->place = place_after(builder->place, passed);
        builder->offset = (size_t)index;
    }
    return builder->place;
}

/* A handler that adds an error ends the parse. */
static void dispatch(Builder *builder, void (*handle)(Builder *builder, Event event), Event event) {
    if (builder->stopped)
        return;
    size_t errors = builder->diagnostics->error_count;
    task_check(builder->task);
    handle(builder, event);
    builder->stopped = builder->diagnostics->error_count > errors;
    if (builder->stopped)
        XML_StopParser(builder->parser, XML_FALSE);
}

static void open_element(Builder *builder, Event event) {
    Place place = current_place(builder);
    if (++builder->depth > LIMIT_XML_DEPTH) {
        diagnostics_error(builder->diagnostics, place, "elements nest deeper than the limit of %d",
                          LIMIT_XML_DEPTH);
        return;
    }
    Task *task = builder->task;
    size_t count = 0;
    while (event.attributes[count])
        count++;
    Element *element = NEW(task, Element), *parent = builder->open;
    *element = (Element){.name = task_string(task, event.text),
                         .attributes = NEW_ARRAY(task, const char *, count + 1),
                         .line = place.line,
                         .column = place.column,
                         .text = {.task = task},
                         .parent = parent};
    for (size_t i = 0; i < count; i++) {
        task_check(task);
        element->attributes[i] = task_string(task, event.attributes[i]);
    }
    *(parent->last_child ? &parent->last_child->next : &parent->first_child) = element;
    builder->open = parent->last_child = element;
}

static bool is_space(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

/* expat ends a run of characters at every line end and every reference. */
static void add_characters(Builder *builder, Event event) {
    Element *element = builder->open;
    uint32_t blank = 0;
    while (element->text.length == 0 && blank < event.length && is_space(event.text[blank]))
        blank++;
    if (blank == event.length)
        return;
    Place place = current_place(builder);
    VECTOR_PUSH(builder->task, element->marks,
                (SourceMark){(uint32_t)element->text.length, place.line, place.column + blank});
    text_add_bytes(&element->text, event.text + blank, event.length - blank);
}

static void refuse_declaration(Builder *builder, Event event) {
    diagnostics_error(builder->diagnostics, current_place(builder),
                      "the DOCTYPE declares %s, which is not supported; write its text in place",
                      event.text);
}

static void refuse_reference(Builder *builder, Event event) {
    diagnostics_error(builder->diagnostics, current_place(builder),
                      "the entity &%.100s; is not defined", event.text);
}

static void on_start(void *builder, const char *name, const char **attributes) {
    dispatch(builder, open_element, (Event){.text = name, .attributes = attributes});
}

static void on_end(void *context, const char *name) {
    (void)name;
    Builder *builder = context;
    if (!builder->stopped) {
        builder->open = builder->open->parent;
        builder->depth--;
    }
}

static void on_characters(void *builder, const char *characters, int length) {
    dispatch(builder, add_characters, (Event){.text = characters, .length = (size_t)length});
}

static void on_skipped_entity(void *builder, const char *name, int is_parameter) {
    (void)is_parameter;
    dispatch(builder, refuse_reference, (Event){.text = name});
}

/* Gets the markup that no other handler takes, a token at a time. Defaults for attributes would
 * expand as entities do. */
static void on_other(void *builder, const char *token, int length) {
    static const char ENTITY[] = "<!ENTITY", DEFAULTS[] = "<!ATTLIST";
    if (length == sizeof ENTITY - 1 && memcmp(token, ENTITY, sizeof ENTITY - 1) == 0)
        dispatch(builder, refuse_declaration, (Event){.text = "an entity"});
    if (length == sizeof DEFAULTS - 1 && memcmp(token, DEFAULTS, sizeof DEFAULTS - 1) == 0)
        dispatch(builder, refuse_declaration, (Event){.text = "a list of attributes"});
}

static void report_syntax(Builder *builder) {
    Place place = current_place(builder);
    enum XML_Error code = XML_GetErrorCode(builder->parser);
    if (code == XML_ERROR_NO_MEMORY)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    const char *hint = "";
    bool is_cut = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    if (builder->text.size == 0)
        hint = "; the file is empty";
    else if (builder->depth > 0 && (is_cut || code == XML_ERROR_TAG_MISMATCH))
        hint = task_format(builder->task, "; <%.100s> from line %u is not closed",
                           builder->open->name, builder->open->line);
    else if (code == XML_ERROR_INVALID_TOKEN && builder->open->text.length > 0)
        hint = "; in a label, write < as &lt; and & as &amp;";
    diagnostics_error(builder->diagnostics, place, "not well-formed XML: %s%s",
                      code == XML_ERROR_INVALID_TOKEN ? "invalid token" : XML_ErrorString(code),
                      hint);
}

/* XML allows nothing before its declaration, but a pasted text often has a mark or blank lines. */
static void skip_lead(Builder *builder) {
    Bytes *text = &builder->text;
    if (text->size >= 3 && memcmp(text->start, "\xEF\xBB\xBF", 3) == 0)
        *text = (Bytes){text->start + 3, text->size - 3};
    size_t blank = 0;
    while (blank < text->size && is_space(text->start[blank]))
        blank++;
    builder->place = place_after(builder->place, (Bytes){text->start, blank});
    *text = (Bytes){text->start + blank, text->size - blank};
}

const Element *xml_parse(Task *task, Bytes text, const char *pointer, Diagnostics *diagnostics) {
    if (text.size > INT_MAX / 2)
        failure_raise(FAILURE_LIMIT, "an XML file may have at most %d bytes", INT_MAX / 2);
    static const XML_Memory_Handling_Suite memory = {allocate, reallocate, release};
    parser_task = task_child(task);
    Element *top = NEW(task, Element);
    Builder builder = {.task = task,
                       .diagnostics = diagnostics,
                       .parser = XML_ParserCreate_MM("UTF-8", &memory, NULL),
                       .text = text,
                       .place = {.pointer = pointer, .line = 1, .column = 1},
                       .open = top};
    XML_Parser parser = builder.parser;
    XML_SetUserData(parser, &builder);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_characters);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);
    XML_SetDefaultHandler(parser, on_other);
    skip_lead(&builder);
    bool is_whole =
        XML_Parse(parser, builder.text.start, (int)builder.text.size, XML_TRUE) == XML_STATUS_OK;
    if (!is_whole && !builder.stopped)
        report_syntax(&builder);
    task_delete(parser_task);
    return is_whole ? top->first_child : NULL;
}

bool xml_is(const Element *element, const char *name) {
    return strcmp(element->name, name) == 0;
}

const char *xml_attribute(const Element *element, const char *name) {
    for (const char **at = element->attributes; *at; at += 2)
        if (strcmp(at[0], name) == 0)
            return at[1];
    return NULL;
}
