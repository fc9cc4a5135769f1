#include "schema/lines/map.h"

#include <string.h>

#include "schema/lines/template.h"

typedef struct {
    Task *task;
    LineMap *map;
    bool names_test; /* some line holds {test} */
} MapReader;

/* A line end that is optional, or stands in brackets, does no harm. */
static bool needs_line_end(const char *pattern) {
    for (const char *at = pattern; (at = strpbrk(at, "\r\n")); at++) {
        const char *after = at + strspn(at, "\r\n"), *bracket = strpbrk(after, "[]");
        if (*after != '?' && *after != '*' && (!bracket || *bracket == '['))
            return true;
    }
    return false;
}

static const Pattern *read_pattern(const MapReader *reader, const Node *node) {
    const char *source = NULL, *fault = NULL;
    if (!node_string(node, &source))
        return NULL;
    const Pattern *pattern = pattern_compile(reader->task, source, &fault);
    if (fault)
        node_error(node, "%s", fault);
    else if (needs_line_end(source))
        node_error(node, "a pattern sees a line without its end, so leave out \\r and \\n");
    return pattern;
}

typedef struct {
    uint32_t greatest;
    bool has_test;
} Holes;

static Holes read_holes(const Node *node, const char *template) {
    Holes holes = {0};
    while (*template) {
        TemplatePiece piece = template_take(&template);
        if (piece.kind == PIECE_VALUE && piece.number == 0)
            node_error(node, "{0} stands for nothing: the first value or group is {1}");
        holes.greatest = piece.number > holes.greatest ? piece.number : holes.greatest;
        holes.has_test |= piece.kind == PIECE_TEST;
    }
    return holes;
}

/* Returns the largest number in a hole. */
static uint32_t read_line(MapReader *reader, const Node *node, const char **line) {
    Holes holes = node_string(node, line) ? read_holes(node, *line) : (Holes){0};
    reader->names_test |= holes.has_test;
    return holes.greatest;
}

/* A list of one may be written without its brackets. */
static uint32_t list_count(const Node *list) {
    return node_type(list) == NODE_ARRAY ? node_count(list) : list->value != NULL;
}

static Node list_item(const Node *list, uint32_t index) {
    return node_type(list) == NODE_ARRAY ? node_item(list, index) : *list;
}

static void read_input(MapReader *reader, const Node *node) {
    MappedInput input = {.name = node->key, .pointer = node_pointer(reader->task, node)};
    for (uint32_t at = 0; at < list_count(node); at++) {
        Node item = list_item(node, at);
        const char *line = NULL;
        uint32_t used = read_line(reader, &item, &line);
        input.values_used = used > input.values_used ? used : input.values_used;
        VECTOR_PUSH(reader->task, input.lines, line);
    }
    VECTOR_PUSH(reader->task, reader->map->inputs, input);
}

static void check_groups(const Node *action, const MappedOutput *output) {
    Holes holes = read_holes(action, output->action);
    uint32_t groups = output->pattern ? pattern_group_count(output->pattern) : holes.greatest;
    if (holes.has_test)
        node_error(action, "{test} is for the lines that are sent, and not for an action");
    if (holes.greatest > groups)
        node_error(action, "there is no group for {%u}: the pattern has %u in parentheses",
                   holes.greatest, groups);
    else if (holes.greatest > LIMIT_PATTERN_GROUPS)
        node_error(action, "{%u} is past the limit of %d groups", holes.greatest,
                   LIMIT_PATTERN_GROUPS);
}

static void read_output(MapReader *reader, const Node *node) {
    Node match, action, partial;
    node_fields(node, (Field[]){{"match", &match, REQUIRED},
                                {"action", &action, REQUIRED},
                                {"partial", &partial, OPTIONAL},
                                {0}});
    MappedOutput output = {.pattern = read_pattern(reader, &match),
                           .pointer = node_pointer(reader->task, node)};
    node_bool(&partial, &output.is_partial);
    if (node_string(&action, &output.action))
        check_groups(&action, &output);
    VECTOR_PUSH(reader->task, reader->map->outputs, output);
}

static void read_awaited(MapReader *reader, const Node *node) {
    StartStep step = {.awaited = read_pattern(reader, node)};
    if (step.awaited && node_string(node, &step.pattern_source))
        VECTOR_PUSH(reader->task, reader->map->start, step);
}

static void read_first(MapReader *reader, const Node *node) {
    if (node_type(node) == NODE_OBJECT) {
        Node awaited;
        node_fields(node, (Field[]){{"await", &awaited, REQUIRED}, {0}});
        read_awaited(reader, &awaited);
        return;
    }
    StartStep step = {0};
    if (read_line(reader, node, &step.line) > 0)
        node_error(node, "only the line of an input has values; for a brace itself, write {{}");
    reader->map->sends_first = true;
    VECTOR_PUSH(reader->task, reader->map->start, step);
}

static void read_ignored(MapReader *reader, const Node *node) {
    const Pattern *pattern = read_pattern(reader, node);
    VECTOR_PUSH(reader->task, reader->map->ignored, pattern);
}

static void read_list(MapReader *reader, const Node *list,
                      void (*read_item)(MapReader *reader, const Node *item)) {
    for (uint32_t at = 0; at < list_count(list); at++) {
        Node item = list_item(list, at);
        read_item(reader, &item);
    }
}

/* People write the name of a line end, or one backslash too many. */
static void read_line_end(LineMap *map, const Node *node) {
    map->line_end = "\n";
    if (!node_string(node, &map->line_end))
        return;
    const char *end = map->line_end;
    if (strchr(end, '\\') || !strcasecmp(end, "CRLF") || !strcasecmp(end, "LF") ||
        !strcasecmp(end, "CR"))
        node_error(node, "give the characters themselves, such as \"\\r\\n\"");
}

const LineMap *line_map_read(Task *task, const Node *root) {
    LineMap *map = NEW(task, LineMap);
    MapReader reader = {.task = task, .map = map};
    Node inputs, outputs, line_end, first, ready, closed, terminal, echo, prompt, ignore, strict,
        shared, description, schema;
    node_fields(root, (Field[]){{"inputs", &inputs, OPTIONAL},
                                {"outputs", &outputs, OPTIONAL},
                                {"line_end", &line_end, OPTIONAL},
                                {"first", &first, OPTIONAL},
                                {"ready", &ready, OPTIONAL},
                                {"closed", &closed, OPTIONAL},
                                {"terminal", &terminal, OPTIONAL},
                                {"echo", &echo, OPTIONAL},
                                {"prompt", &prompt, OPTIONAL},
                                {"ignore", &ignore, OPTIONAL},
                                {"strict", &strict, OPTIONAL},
                                {"shared", &shared, OPTIONAL},
                                {"description", &description, OPTIONAL},
                                {"$schema", &schema, OPTIONAL},
                                {0}});
    if (node_expect(&inputs, NODE_OBJECT))
        for (Node input = node_first(&inputs); input.value; input = node_next(&input))
            read_input(&reader, &input);
    if (node_expect(&outputs, NODE_ARRAY))
        read_list(&reader, &outputs, read_output);
    read_line_end(map, &line_end);
    read_list(&reader, &first, read_first);
    read_awaited(&reader, &ready);
    read_list(&reader, &ignore, read_ignored);
    map->prompt = read_pattern(&reader, &prompt);
    node_string(&closed, &map->closed);
    node_bool(&terminal, &map->needs_terminal);
    node_bool(&echo, &map->has_echo);
    node_bool(&strict, &map->is_strict);
    map->is_shared = !reader.names_test;
    node_bool(&shared, &map->is_shared);
    node_expect(&description, NODE_STRING);
    node_expect(&schema, NODE_STRING);
    return root->document->diagnostics->error_count ? NULL : map;
}

const MappedInput *line_map_input(const LineMap *map, const char *action) {
    const MappedInput *best = NULL;
    for (uint32_t at = 0; at < map->inputs.count; at++) {
        const MappedInput *input = &map->inputs.items[at];
        size_t length = strlen(input->name);
        if (strncmp(action, input->name, length) == 0 && strchr("[(", action[length]) &&
            (!best || length > strlen(best->name)))
            best = input;
    }
    return best;
}

InputValues input_values(Task *task, const MappedInput *input, const char *action) {
    static const char MARKS[] = "[](),";
    InputValues values = {0};
    for (const char *at = action + strlen(input->name); *(at += strspn(at, MARKS));) {
        Bytes value = {at, strcspn(at, MARKS)};
        VECTOR_PUSH(task, values, value);
        at += value.size;
    }
    return values;
}
