#include "tests/unit/sketch.h"

#include <string.h>

#include "schema/specification.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

static Snippet piece(const char *keyword, const char *text) {
    return (Snippet){.text = text, .place = {.pointer = keyword}};
}

/* Cuts the first word off `*rest`. */
static char *take_word(char **rest) {
    char *word = *rest + strspn(*rest, " ");
    *rest = word + strcspn(word, " ");
    if (**rest)
        *(*rest)++ = '\0';
    return word;
}

static void add_words(Task *task, Snippets *list, const char *keyword, char *rest) {
    for (char *word; *(word = take_word(&rest));)
        VECTOR_PUSH(task, *list, piece(keyword, word));
}

static void add_line(Task *task, Snippet *snippet, const char *keyword, const char *line) {
    *snippet =
        piece(keyword, snippet->text ? task_format(task, "%s\n%s", snippet->text, line) : line);
}

static LocationSource *location_named(Task *task, AutomatonSource *automaton, const char *name) {
    for (uint32_t i = 0; i < automaton->locations.count; i++)
        if (strcmp(automaton->locations.items[i].name.text, name) == 0)
            return &automaton->locations.items[i];
    VECTOR_PUSH(task, automaton->locations, (LocationSource){.name = piece("at", name)});
    automaton->initial = automaton->locations.items[0].name;
    return &automaton->locations.items[automaton->locations.count - 1];
}

static void read_location(Task *task, AutomatonSource *automaton, char *rest) {
    LocationSource *location = location_named(task, automaton, take_word(&rest));
    for (char *label; (label = strsep(&rest, "@"));) {
        const char *keyword = take_word(&label);
        if (strcmp(keyword, "invariant") == 0)
            location->invariant = piece(keyword, label);
        else if (*keyword)
            location->kind = strcmp(keyword, "urgent") == 0 ? LOCATION_URGENT : LOCATION_COMMITTED;
    }
}

static void read_edge(Task *task, AutomatonSource *automaton, char *rest) {
    EdgeSource edge = {.from = location_named(task, automaton, take_word(&rest))->name};
    edge.to = location_named(task, automaton, take_word(&rest))->name;
    for (char *label; (label = strsep(&rest, "@"));) {
        const char *keyword = take_word(&label);
        if (strcmp(keyword, "action") == 0)
            edge.action = piece(keyword, take_word(&label));
        else if (strcmp(keyword, "select") == 0)
            edge.select = piece(keyword, label);
        else if (strcmp(keyword, "guard") == 0)
            edge.guard = piece(keyword, label);
        else if (strcmp(keyword, "sync") == 0)
            edge.sync = piece(keyword, label);
        else if (*keyword)
            edge.update = piece(keyword, label);
    }
    VECTOR_PUSH(task, automaton->edges, edge);
}

static void read_automaton_line(Task *task, SpecificationSource *source, const char *keyword,
                                char *rest) {
    if (strcmp(keyword, "automaton") == 0) {
        Snippet name = piece(keyword, take_word(&rest));
        VECTOR_PUSH(task, source->automata,
                    (AutomatonSource){.name = name, .parameters = piece("parameters", rest)});
        return;
    }
    AutomatonSource *automaton = &source->automata.items[source->automata.count - 1];
    if (strcmp(keyword, "local") == 0)
        add_line(task, &automaton->declarations, keyword, rest);
    else if (strcmp(keyword, "at") == 0)
        read_location(task, automaton, rest);
    else if (strcmp(keyword, "edge") == 0)
        read_edge(task, automaton, rest);
    else
        fail_msg("a sketch has no lines that start with \"%s\"", keyword);
}

static void read_line(Task *task, SpecificationSource *source, char *rest) {
    const char *keyword = take_word(&rest);
    if (strcmp(keyword, "global") == 0) {
        add_line(task, &source->declarations, keyword, rest);
    } else if (strcmp(keyword, "system") == 0) {
        source->dialect = DIALECT_UPPAAL;
        add_line(task, &source->system, keyword, rest);
    } else if (strcmp(keyword, "infer") == 0) {
        source->infer_interface = true;
    } else if (strcmp(keyword, "inputs") == 0) {
        add_words(task, &source->inputs, keyword, rest);
    } else if (strcmp(keyword, "outputs") == 0) {
        add_words(task, &source->outputs, keyword, rest);
    } else if (strcmp(keyword, "internals") == 0) {
        add_words(task, &source->internals, keyword, rest);
    } else if (strcmp(keyword, "environment") == 0) {
        add_words(task, &source->environment, keyword, rest);
    } else if (strcmp(keyword, "values") == 0) {
        BindingSource binding = {.channel = piece(keyword, take_word(&rest))};
        add_words(task, &binding.variables, keyword, rest);
        VECTOR_PUSH(task, source->values, binding);
    } else if (strcmp(keyword, "restart") == 0) {
        source->restart_action = piece(keyword, take_word(&rest));
        source->restart_guard = piece(keyword, rest);
    } else if (*keyword) {
        read_automaton_line(task, source, keyword, rest);
    }
}

SpecificationSource *sketch_read(Task *task, const char *sketch) {
    SpecificationSource *source = NEW(task, SpecificationSource);
    source->edition = EDITION_LATEST;
    char *rest = task_string(task, sketch);
    for (char *line; (line = strsep(&rest, "\n"));)
        read_line(task, source, line);
    return source;
}

typedef struct {
    const char *sketch, *purpose;
    ModelScope scope;
    Diagnostics diagnostics;
    const Model *model;
} Attempt;

static void attempt_to_compile(void *context) {
    Attempt *attempt = context;
    Task *task = attempt->diagnostics.task;
    const PurposeSource *purpose = NULL;
    if (attempt->purpose) {
        Node root = models_parse(task, attempt->purpose);
        purpose = read_purpose(task, &root);
    }
    attempt->model = model_compile(task, sketch_read(task, attempt->sketch), purpose,
                                   attempt->scope, &attempt->diagnostics);
}

static const Model *compile(Task *task, const char *sketch, const char *purpose, ModelScope scope) {
    Attempt attempt = {sketch, purpose, scope, {.task = task}, NULL};
    attempt_to_compile(&attempt);
    if (!attempt.model)
        fail_msg("%s\n%s", sketch, models_lines(task, &attempt.diagnostics.errors));
    return attempt.model;
}

const Model *sketch_model(Task *task, const char *sketch, const char *purpose) {
    return compile(task, sketch, purpose, MODEL_WHOLE);
}

const Model *sketch_system_alone(Task *task, const char *sketch) {
    return compile(task, sketch, NULL, MODEL_SYSTEM_ALONE);
}

const char *sketch_remarks(Task *task, const char *sketch, const char *purpose) {
    Attempt attempt = {sketch, purpose, MODEL_WHOLE, {.task = task}, NULL};
    Failure failure;
    if (!failure_catch(attempt_to_compile, &attempt, &failure)) {
        assert_int_equal(failure.kind, FAILURE_LIMIT);
        return task_string(task, failure.message);
    }
    assert_true((attempt.model == NULL) == (attempt.diagnostics.error_count > 0));
    return task_format(task, "%s%s%s", models_lines(task, &attempt.diagnostics.errors),
                       attempt.diagnostics.warnings.count ? "warnings:\n" : "",
                       models_lines(task, &attempt.diagnostics.warnings));
}
