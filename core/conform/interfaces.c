#include "core/conform/interfaces.h"

static bool has_same(const Alphabet *alphabet, const Action *action) {
    uint32_t same = interner_find_string(&alphabet->names, action->name);
    return same != NO_INDEX && alphabet->actions.items[same].kind == action->kind &&
           alphabet->actions.items[same].value_count == action->value_count;
}

static void list_own_actions(Text *text, const char *owner, const Alphabet *own,
                             const Alphabet *other) {
    bool any = false;
    for (uint32_t at = 0; at < own->actions.count; at++) {
        const Action *action = &own->actions.items[at];
        if (action->kind == ACTION_INTERNAL || alphabet_family(own, at) != NO_ACTION ||
            has_same(other, action))
            continue;
        if (!any)
            text_add_format(text, "%sonly the %s has", text->length ? "; " : "", owner);
        text_add_format(text, "%s the %s %s", any ? "," : "",
                        action->kind == ACTION_INPUT ? "input" : "output", action->name);
        if (action->value_count)
            text_add_format(text, " with %u value%s", action->value_count,
                            action->value_count == 1 ? "" : "s");
        any = true;
    }
}

void conformance_check_interfaces(Task *task, const Model *model, const Model *specification) {
    Text differences = {.task = task};
    list_own_actions(&differences, "model", &model->alphabet, &specification->alphabet);
    list_own_actions(&differences, "specification", &specification->alphabet, &model->alphabet);
    if (differences.length > 0)
        failure_raise(FAILURE_INPUT, "the two must have the same inputs and outputs, but %s",
                      text_string(&differences));
    Duration unit = model->time_unit, other = specification->time_unit;
    if (unit != other && unit != NO_TIME_UNIT && other != NO_TIME_UNIT)
        failure_raise(FAILURE_INPUT, "the two must have the same \"time_unit\"");
}
