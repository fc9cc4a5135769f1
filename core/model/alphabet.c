#include "core/model/alphabet.h"

#include <stdlib.h>
#include <string.h>

uint32_t alphabet_add(Task *task, Alphabet *alphabet, Action action) {
    uint32_t id = interner_add_string(task, &alphabet->names, action.name);
    if (id == alphabet->actions.count) {
        action.name = task_string(task, action.name);
        VECTOR_PUSH(task, alphabet->actions, action);
    }
    return id;
}

void action_print_instance(Text *text, Action family, const int32_t *values) {
    text_add(text, family.name);
    for (uint32_t i = 0; i < family.value_count; i++)
        text_add_format(text, "%c%d", i ? ',' : '(', values[i]);
    text_add_char(text, ')');
}

uint32_t alphabet_add_instance(Task *task, Alphabet *alphabet, uint32_t family,
                               const int32_t *values) {
    Action action = alphabet->actions.items[family];
    Text name = {.task = task};
    action_print_instance(&name, action, values);
    uint32_t id = alphabet_add(task, alphabet, (Action){.name = name.bytes, .kind = action.kind});
    task_free(task, name.bytes);
    return id;
}

Alphabet alphabet_copy(Task *task, const Alphabet *alphabet) {
    Alphabet copy = {0};
    for (uint32_t i = 0; i < alphabet->actions.count; i++)
        alphabet_add(task, &copy, alphabet->actions.items[i]);
    return copy;
}

/* The length of the integer at `at` if it is spelt as alphabet_add_instance would, else 0. Other
 * spellings are refused: taking level(03) for an output that no edge has would be a wrong fail. */
static size_t integer_length(const char *at) {
    size_t sign = *at == '-';
    size_t digits = strspn(at + sign, "0123456789");
    return digits == 0 || (at[sign] == '0' && sign + digits > 1) ? 0 : sign + digits;
}

/* The number of values in "(1,2)", or 0 if that is not its form. */
static uint32_t count_values(const char *at) {
    uint32_t count = 0;
    do {
        size_t length = integer_length(++at);
        if (length == 0)
            return 0;
        at += length;
        count++;
    } while (*at == ',');
    return strcmp(at, ")") == 0 ? count : 0;
}

static uint32_t family_named_in(const Alphabet *alphabet, const char *name) {
    const char *open = strrchr(name, '(');
    uint32_t value_count = open ? count_values(open) : 0;
    for (uint32_t id = 0; value_count && id < alphabet->actions.count; id++) {
        const Action *family = &alphabet->actions.items[id];
        size_t length = (size_t)(open - name);
        if (family->value_count == value_count && strncmp(family->name, name, length) == 0 &&
            family->name[length] == '\0')
            return id;
    }
    return NO_ACTION;
}

uint32_t alphabet_find(const Alphabet *alphabet, const char *name) {
    uint32_t id = interner_find_string(&alphabet->names, name);
    if (id == NO_INDEX)
        return family_named_in(alphabet, name);
    return alphabet->actions.items[id].value_count ? NO_ACTION : id;
}

uint32_t alphabet_family(const Alphabet *alphabet, uint32_t action) {
    return family_named_in(alphabet, alphabet->actions.items[action].name);
}

bool instance_values(const char *name, uint32_t count, int32_t *values) {
    char *at = strrchr(name, '(');
    bool fits = true;
    for (uint32_t i = 0; i < count; i++) {
        long long value = strtoll(at + 1, &at, 10);
        fits &= value >= INT32_MIN && value <= INT32_MAX;
        values[i] = (int32_t)value;
    }
    return fits;
}
