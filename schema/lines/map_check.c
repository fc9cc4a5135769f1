/* A map against a specification's actions. Each side must cover the other: an input without a line
 * would stop a test midway, and an output without a pattern would be blamed on the program as
 * missing. An action with holes is taken to give every output that its text around them fits. */
#include <fnmatch.h>
#include <string.h>

#include "schema/lines/map.h"
#include "schema/lines/template.h"

typedef struct {
    Task *task;
    const LineMap *map;
    const Alphabet *alphabet;
    Diagnostics *diagnostics;
    bool *is_covered; /* by action */
} MapCheck;

static const Action *action_at(const MapCheck *check, uint32_t action) {
    return &check->alphabet->actions.items[action];
}

static const char *plural(uint32_t count) {
    return count == 1 ? "" : "s";
}

/* Says what the name is instead, if it is anything. */
static void refuse_name(const MapCheck *check, const char *pointer, const char *name,
                        ActionKind wanted) {
    Spelling spelling = {.wanted = task_substring(check->task, name, strcspn(name, "("))};
    const char *hint = NULL;
    for (uint32_t at = 0; at < check->alphabet->actions.count; at++) {
        const Action *action = action_at(check, at);
        if (strcmp(action->name, spelling.wanted) != 0) {
            if (action->kind == wanted)
                spelling_offer(&spelling, action->name);
        } else if (action->kind == wanted) {
            hint = task_format(check->task, ": \"%s\" carries %u value%s%s", action->name,
                               action->value_count, plural(action->value_count),
                               action->value_count ? ", in parentheses and without blanks" : "");
        } else {
            hint = action->kind == ACTION_INPUT    ? ", but an input"
                   : action->kind == ACTION_OUTPUT ? ", but an output"
                                                   : ", but a hidden step";
        }
    }
    diagnostics_error(check->diagnostics, (Place){.pointer = pointer},
                      "\"%.100s\" is not an %s of the specification%s", name,
                      wanted == ACTION_INPUT ? "input" : "output",
                      hint ? hint : spelling_hint(check->task, &spelling));
}

static void check_values(const MapCheck *check, const MappedInput *input, const char *action,
                         uint32_t unwritten) {
    uint32_t count = input_values(check->task, input, action).count + unwritten;
    if (input->values_used > count)
        diagnostics_error(check->diagnostics, (Place){.pointer = input->pointer},
                          "there is no value for {%u}: \"%.100s\" carries %u", input->values_used,
                          input->name, count);
}

/* Nobody knows all the values of a family without exploring. So one entry such as `set(1)` covers
 * it here, and a value that is left out is an error once it is to be sent. */
static void check_inputs(const MapCheck *check) {
    const LineMap *map = check->map;
    bool *is_used = NEW_ARRAY(check->task, bool, map->inputs.count);
    for (uint32_t at = 0; at < check->alphabet->actions.count; at++) {
        const Action *action = action_at(check, at);
        const MappedInput *input =
            action->kind == ACTION_INPUT ? line_map_input(map, action->name) : NULL;
        if (!input)
            continue;
        check->is_covered[at] = is_used[input - map->inputs.items] = true;
        check_values(check, input, action->name, action->value_count);
    }
    for (uint32_t at = 0; at < map->inputs.count; at++) {
        const MappedInput *input = &map->inputs.items[at];
        uint32_t action = alphabet_find(check->alphabet, input->name);
        if (is_used[at])
            continue;
        if (alphabet_kind(check->alphabet, action) != ACTION_INPUT) {
            refuse_name(check, input->pointer, input->name, ACTION_INPUT);
            continue;
        }
        check->is_covered[action] = true;
        check_values(check, input, input->name, 0);
    }
}

/* The template as fnmatch takes it. */
static const char *wildcards_of(Task *task, const char *template) {
    Text wildcards = {.task = task};
    while (*template) {
        TemplatePiece piece = template_take(&template);
        if (piece.kind != PIECE_TEXT)
            text_add_char(&wildcards, '*');
        for (size_t at = 0; at < piece.text.size; at++)
            text_add_format(&wildcards, "\\%c", piece.text.start[at]);
    }
    return text_string(&wildcards);
}

/* The template's last parentheses, with 1 in each hole; or else the values 1, 1 and so on. */
static const char *sample_values(Task *task, const char *template, uint32_t count) {
    Text sample = {.task = task};
    const char *open = strrchr(template, '(');
    Bytes ones[LIMIT_PATTERN_GROUPS];
    for (size_t at = 0; at < COUNT_OF(ones); at++)
        ones[at] = bytes_of_string("1");
    if (open)
        template_fill(&sample, open, ones, "");
    for (uint32_t at = 0; !open && at < count; at++)
        text_add_format(&sample, "%c1%s", at ? ',' : '(', at + 1 == count ? ")" : "");
    return text_string(&sample);
}

static bool may_give(const MapCheck *check, const char *template, const char *wildcards,
                     const Action *output) {
    if (output->value_count == 0)
        return fnmatch(wildcards, output->name, 0) == 0;
    Task *scratch = task_child(check->task);
    const char *sample = task_format(scratch, "%s%s", output->name,
                                     sample_values(scratch, template, output->value_count));
    bool fits = alphabet_kind_of(check->alphabet, sample) == ACTION_OUTPUT &&
                fnmatch(wildcards, sample, 0) == 0;
    task_delete(scratch);
    return fits;
}

static void check_output(const MapCheck *check, const char *pointer, const char *template) {
    const char *wildcards = wildcards_of(check->task, template);
    bool gives_any = false;
    for (uint32_t at = 0; at < check->alphabet->actions.count; at++)
        if (action_at(check, at)->kind == ACTION_OUTPUT &&
            may_give(check, template, wildcards, action_at(check, at)))
            gives_any = check->is_covered[at] = true;
    if (!gives_any)
        refuse_name(check, pointer, template, ACTION_OUTPUT);
}

static void check_closed(const MapCheck *check, const char *name) {
    uint32_t action = alphabet_find(check->alphabet, name);
    if (alphabet_kind(check->alphabet, action) == ACTION_OUTPUT)
        check->is_covered[action] = true;
    else
        refuse_name(check, "/closed", name, ACTION_OUTPUT);
}

static void require_covered(const MapCheck *check) {
    for (uint32_t at = 0; at < check->alphabet->actions.count; at++) {
        const Action *action = action_at(check, at);
        if (check->is_covered[at])
            continue;
        if (action->kind == ACTION_INPUT)
            diagnostics_error(check->diagnostics, (Place){.pointer = "/inputs"},
                              "the input \"%.100s\" has no line", action->name);
        if (action->kind == ACTION_OUTPUT)
            diagnostics_error(check->diagnostics, (Place){.pointer = "/outputs"},
                              "no pattern gives the output \"%.100s\"", action->name);
    }
}

void line_map_check(const LineMap *map, const Alphabet *alphabet, Diagnostics *diagnostics) {
    Task *scratch = task_child(diagnostics->task);
    MapCheck check = {scratch, map, alphabet, diagnostics,
                      NEW_ARRAY(scratch, bool, alphabet->actions.count)};
    check_inputs(&check);
    for (uint32_t at = 0; at < map->outputs.count; at++)
        check_output(&check, task_format(scratch, "%s/action", map->outputs.items[at].pointer),
                     map->outputs.items[at].action);
    if (map->closed)
        check_closed(&check, map->closed);
    require_covered(&check);
    task_delete(scratch);
}
