#include "schema/xta/settings.h"

#include <string.h>

#include "core/base/interner.h"
#include "schema/name_list.h"
#include "schema/times.h"
#include "schema/uppaal/envelope.h"

static const char LEAD[] = "//@", BLANKS[] = " \t";

typedef enum {
    KEY_INPUTS,
    KEY_OUTPUTS,
    KEY_ENVIRONMENT,
    KEY_VALUES,
    KEY_NAME, /* from here on, a key has one value */
    KEY_DESCRIPTION,
    KEY_RESTART,
    KEY_TIME_UNIT,
    KEY_UNACCEPTED_INPUTS,
    KEY_COUNT
} SettingKey;

static const char *const KEYS[KEY_COUNT] = {"inputs",  "outputs",   "environment",
                                            "values",  "name",      "description",
                                            "restart", "time_unit", "unaccepted_inputs"};

/* By key. A list that is stated has `items`, even if it is empty. */
typedef struct {
    Snippets items[KEY_COUNT];
} Settings;

static Snippet snippet_at(Task *task, Place place, Bytes text) {
    SourceMark mark = {0, place.line, place.column};
    return (Snippet){task_substring(task, text.start, text.size), place, COPY_ARRAY(task, &mark, 1),
                     1};
}

static void add_list(const Reader *reader, Snippet value, Snippets *list) {
    Strings names = {0};
    name_list_add(reader->scratch, &names, value.text);
    VECTOR_RESERVE(reader->task, *list, 1);
    const char *at = value.text;
    for (uint32_t i = 0; i < names.count; i++) {
        size_t gap = strspn(at, ", \t\v\f");
        value.place = place_after(value.place, (Bytes){at, gap});
        Bytes name = {at + gap, strlen(names.items[i])};
        VECTOR_PUSH(reader->task, *list, snippet_at(reader->task, value.place, name));
        value.place = place_after(value.place, name);
        at = name.start + name.size;
    }
}

/* KEY_COUNT if there is none. Other tools have such comments too, as in `// @author`, so only the
 * exact form counts, and what comes near it gets a warning. */
static SettingKey find_key(const Reader *reader, const char *word, bool has_form, Place place) {
    Spelling spelling = {.wanted = word};
    for (SettingKey key = 0; key < KEY_COUNT; key++) {
        if (has_form && strcmp(word, KEYS[key]) == 0)
            return key;
        spelling_offer(&spelling, KEYS[key]);
    }
    if (has_form)
        diagnostics_warn(reader->diagnostics, place, "\"%.100s\" is no setting, and is ignored%s",
                         word, spelling_hint(reader->scratch, &spelling));
    else if (spelling.nearest)
        diagnostics_warn(reader->diagnostics, place,
                         "this is only a comment; a setting starts with \"%s %s:\"", LEAD,
                         spelling.nearest);
    return KEY_COUNT;
}

/* `line` is a comment that starts with `@`, and has its own terminator. */
static void read_setting(const Reader *reader, const char *line, Place place, Settings *settings) {
    const char *word = line + strspn(line, "/@ \t");
    size_t length = strcspn(word, ":= \t");
    const char *sign = word + length + strspn(word + length, BLANKS);
    bool has_form = strncmp(line, LEAD, strlen(LEAD)) == 0 && (*sign == ':' || *sign == '=');
    SettingKey key =
        find_key(reader, task_substring(reader->scratch, word, length), has_form, place);
    if (key == KEY_COUNT)
        return;
    const char *start = sign + 1 + strspn(sign + 1, BLANKS);
    const char *comment = key == KEY_DESCRIPTION ? NULL : strstr(start, "//");
    size_t size = comment ? (size_t)(comment - start) : strlen(start);
    while (size > 0 && strchr("; \t", start[size - 1]))
        size--;
    place = place_after(place, (Bytes){line, (size_t)(start - line)});
    Snippet value = snippet_at(reader->task, place, (Bytes){start, size});
    if (key < KEY_NAME)
        add_list(reader, value, &settings->items[key]);
    else if (settings->items[key].count > 0)
        diagnostics_error(reader->diagnostics, place, "\"%s\" is set twice; keep one", KEYS[key]);
    else
        VECTOR_PUSH(reader->task, settings->items[key], value);
}

static Settings gather(const Reader *reader, const char *text) {
    Settings settings = {0};
    Place place = {.pointer = reader->pointer, .line = 1, .column = 1};
    const char *placed = text;
    for (const char *at = text; (at = strchr(at, '/'));) {
        task_check(reader->task);
        const char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        if (at[1] == '*' && !close)
            break;
        size_t length = at[1] == '/' ? strcspn(at, "\r\n") : close ? (size_t)(close - at) + 2 : 1;
        if (at[1] == '/' && at[strspn(at, "/ \t")] == '@') {
            place = place_after(place, (Bytes){placed, (size_t)(at - placed)});
            placed = at;
            read_setting(reader, task_substring(reader->scratch, at, length), place, &settings);
        }
        at += length;
    }
    return settings;
}

/* Each is CHANNEL=VARIABLE, and a channel is repeated for more variables. */
static void bind_values(const Reader *reader, Snippets bindings, SpecificationSource *source) {
    Interner channels = {0};
    for (uint32_t i = 0; i < bindings.count; i++) {
        const char *text = bindings.items[i].text;
        Place place = bindings.items[i].place;
        size_t length = binding_channel_length(text, place, reader->diagnostics);
        if (length == 0)
            continue;
        Bytes name = {text, length};
        while (name.size > 1 && strchr(BLANKS, text[name.size - 1]))
            name.size--;
        uint32_t channel = interner_add(reader->scratch, &channels, name.start, name.size);
        if (channel == source->values.count)
            VECTOR_PUSH(reader->task, source->values,
                        (BindingSource){.channel = snippet_at(reader->task, place, name)});
        size_t start = length + 1 + strspn(text + length + 1, BLANKS);
        VECTOR_PUSH(reader->task, source->values.items[channel].variables,
                    snippet_at(reader->task, place_after(place, (Bytes){text, start}),
                               bytes_of_string(text + start)));
    }
}

static UnacceptedInputs read_reading(const Reader *reader, Snippet value) {
    UnacceptedInputs reading = unaccepted_of_name(value.text);
    if (reading == UNACCEPTED_UNSTATED)
        diagnostics_error(reader->diagnostics, value.place,
                          "\"unaccepted_inputs\" is assume, avoid or ignored, not \"%.100s\"",
                          value.text);
    return reading;
}

static Snippet only_value(const Settings *settings, SettingKey key) {
    return settings->items[key].count ? settings->items[key].items[0] : (Snippet){0};
}

static void apply_single_values(const Reader *reader, const Settings *settings,
                                SpecificationSource *source) {
    if (!source->name)
        source->name = only_value(settings, KEY_NAME).text;
    if (!source->description)
        source->description = only_value(settings, KEY_DESCRIPTION).text;
    if (!source->restart_action.text)
        source->restart_action = only_value(settings, KEY_RESTART);
    Snippet unit = only_value(settings, KEY_TIME_UNIT);
    if (unit.text && source->time_unit == NO_TIME_UNIT)
        source->time_unit = parse_time_unit(unit.text, unit.place, reader->diagnostics);
    Snippet reading = only_value(settings, KEY_UNACCEPTED_INPUTS);
    if (reading.text && source->unaccepted_inputs == UNACCEPTED_UNSTATED)
        source->unaccepted_inputs = read_reading(reader, reading);
}

void xta_read_settings(const Reader *reader, const char *text, GivenLists given,
                       SpecificationSource *source) {
    Settings settings = gather(reader, text);
    const Snippets *lists = settings.items;
    if (!given.inputs)
        source->inputs = lists[KEY_INPUTS];
    if (!given.outputs)
        source->outputs = lists[KEY_OUTPUTS];
    if (lists[KEY_INPUTS].items || lists[KEY_OUTPUTS].items)
        source->infer_interface = false;
    if (!given.environment)
        source->environment = lists[KEY_ENVIRONMENT];
    if (!given.values && lists[KEY_VALUES].items) {
        source->infer_values = false;
        bind_values(reader, lists[KEY_VALUES], source);
    }
    apply_single_values(reader, &settings, source);
}
