#include "schema/trace.h"

#include <stdlib.h>
#include <string.h>

static size_t error_count(const Node *node) {
    return node->document->diagnostics->error_count;
}

const Action *action_family(const Alphabet *alphabet, const char *name) {
    size_t length = strcspn(name, "(");
    for (uint32_t i = 0; i < alphabet->actions.count; i++) {
        const Action *action = &alphabet->actions.items[i];
        if (action->value_count > 0 && action->kind != ACTION_INTERNAL &&
            strncmp(action->name, name, length) == 0 && action->name[length] == '\0')
            return action;
    }
    return NULL;
}

/* Of one kind, or for ACTION_INTERNAL of both inputs and outputs. Values take no part in it. */
static Spelling nearest_of_kind(Task *task, const Alphabet *alphabet, const char *name,
                                ActionKind kind) {
    Spelling spelling = {.wanted = task_substring(task, name, strcspn(name, "("))};
    for (uint32_t i = 0; i < alphabet->actions.count; i++) {
        const Action *action = &alphabet->actions.items[i];
        if (action->kind != ACTION_INTERNAL && (action->kind == kind || kind == ACTION_INTERNAL) &&
            alphabet_family(alphabet, i) == NO_ACTION)
            spelling_offer(&spelling, action->name);
    }
    return spelling;
}

Spelling nearest_action(const Alphabet *alphabet, const char *name) {
    Spelling spelling = {.wanted = name};
    for (uint32_t i = 0; i < alphabet->actions.count; i++)
        if (alphabet->actions.items[i].kind != ACTION_INTERNAL)
            spelling_offer(&spelling, alphabet->actions.items[i].name);
    return spelling;
}

static const char *how_to_write(Task *task, const Action *family) {
    return task_format(task,
                       "\"%s\" carries %u value%s; write whole numbers without spaces or leading "
                       "zeros, as in \"%s(1%s)\"",
                       family->name, family->value_count, family->value_count > 1 ? "s" : "",
                       family->name, family->value_count > 1 ? ",..." : "");
}

static const Action *action_named(const Alphabet *alphabet, const char *name) {
    uint32_t action = interner_find_string(&alphabet->names, name);
    return action == NO_INDEX ? NULL : &alphabet->actions.items[action];
}

const char *action_hint(Task *task, const Alphabet *alphabet, const char *name, ActionKind kind) {
    Spelling spelling = nearest_of_kind(task, alphabet, name, kind);
    const Action *same = action_named(alphabet, spelling.wanted);
    if (same && same->kind == ACTION_INTERNAL)
        return ", but an internal action";
    if (same && same->kind != kind && kind != ACTION_INTERNAL)
        return same->kind == ACTION_INPUT ? ", but an input" : ", but an output";
    if (same)
        return same->value_count > 0 ? task_format(task, ": %s", how_to_write(task, same))
                                     : task_format(task, ": \"%s\" carries no values", same->name);
    const Action *near = spelling.nearest ? action_named(alphabet, spelling.nearest) : NULL;
    if (near && near->value_count > 0) {
        const char *own = task_format(task, "%s%s", near->name, name + strlen(spelling.wanted));
        spelling.nearest = alphabet_find(alphabet, own) != NO_ACTION
                               ? own
                               : task_format(task, "%s(...)", near->name);
    }
    return spelling_hint(task, &spelling);
}

const char *action_fault(Task *task, const Alphabet *alphabet, const char *name) {
    if (alphabet_find(alphabet, name) != NO_ACTION)
        return task_format(
            task, "the action \"%.100s\" is internal; a trace holds only inputs and outputs", name);
    const Action *family = action_family(alphabet, name);
    if (family)
        return task_format(task, "the action %s", how_to_write(task, family));
    return task_format(task, "unknown action \"%.100s\": it is neither an input nor an output%s",
                       name, action_hint(task, alphabet, name, ACTION_INTERNAL));
}

static const char *read_action(Task *task, const Node *node, const Alphabet *alphabet) {
    const char *name = NULL;
    if (!node_string(node, &name))
        return NULL;
    if (alphabet_kind_of(alphabet, name) == ACTION_INTERNAL)
        node_error(node, "%s", action_fault(task, alphabet, name));
    return task_string(task, name);
}

static Ticks read_delay(const StepNodes *nodes, Ticks elapsed) {
    Ticks time = 0;
    if (nodes->at.value && nodes->delay.value) {
        node_error(&nodes->at, "a step has \"delay\" or \"at\", not both");
    } else if (node_ticks(&nodes->at, &time)) {
        if (time >= elapsed)
            return time - elapsed;
        node_error(&nodes->at, "time runs backwards: this step is at %s, and the one before at %s",
                   ticks_text(time).digits, ticks_text(elapsed).digits);
    } else if (node_ticks(&nodes->delay, &time)) {
        if (time <= TICKS_LONGEST - elapsed)
            return time;
        node_error(&nodes->delay, "with this delay the trace passes the limit of %d time units",
                   LIMIT_TRACE_TIME);
    }
    return 0;
}

/* In a move, a null delay is a wait without end. It must not come back as no wait at all. */
static void refuse_null_delay(const StepNodes *nodes) {
    const Node *step = nodes->delay.parent;
    if (!step || nodes->delay.value || nodes->at.value)
        return;
    for (Node member = node_first(step); member.value; member = node_next(&member))
        if (strcmp(member.key, "delay") == 0 || strcmp(member.key, "at") == 0)
            node_error(&member, "expected the time that really passed, but found null");
}

bool read_step(Task *task, const StepNodes *nodes, const Alphabet *alphabet, Ticks elapsed,
               Step *step) {
    size_t errors = error_count(&nodes->delay);
    refuse_null_delay(nodes);
    step->delay = read_delay(nodes, elapsed);
    step->action = read_action(task, &nodes->action, alphabet);
    return error_count(&nodes->delay) == errors;
}

uint32_t read_attempts(const Node *node) {
    int64_t attempts = 0;
    node_integer(node, 1, LIMIT_TRACE_STEPS, &attempts);
    return (uint32_t)attempts;
}

uint32_t location_of_id(const Automaton *automaton, const char *id) {
    size_t length = strspn(id, "0123456789");
    if (length == 0 || id[length] != '\0' || (id[0] == '0' && length > 1))
        return NO_INDEX;
    unsigned long long number = strtoull(id, NULL, 10);
    return number < automaton->locations.count ? (uint32_t)number : NO_INDEX;
}

static void read_clock(Task *task, const Node *member, const Automaton *tester,
                       TesterState *state) {
    ClockValue clock = {0};
    Spelling spelling = {.wanted = member->key};
    const Strings *names = &tester->clock_names;
    for (uint32_t i = 1; i < names->count && !clock.name; i++)
        if (strcmp(names->items[i], member->key) == 0)
            clock.name = names->items[i];
    if (node_ticks(member, &clock.value) && clock.name)
        VECTOR_PUSH(task, state->clocks, clock);
    if (clock.name)
        return;
    for (uint32_t i = 1; i < names->count && !node_errors_are_full(member); i++)
        spelling_offer(&spelling, names->items[i]);
    node_error(member, "the tester has no clock \"%.100s\"%s", member->key,
               spelling_hint(task, &spelling));
}

bool read_state(Task *task, const Node *node, const Automaton *tester, TesterState *state) {
    size_t errors = error_count(node);
    *state = (TesterState){0};
    Node location, clocks;
    if (!node_fields(
            node, (Field[]){{"location", &location, REQUIRED}, {"clocks", &clocks, OPTIONAL}, {0}}))
        return false;
    const char *id = NULL;
    if (node_string(&location, &id))
        state->location = location_of_id(tester, id);
    if (state->location == NO_INDEX)
        node_error(&location, "the tester has no location with the id \"%.100s\"", id);
    node_expect(&clocks, NODE_OBJECT);
    for (Node member = node_first(&clocks); member.value; member = node_next(&member)) {
        task_check(task);
        read_clock(task, &member, tester, state);
    }
    return error_count(node) == errors;
}

void write_location_id(JsonWriter *writer, const char *key, uint32_t location) {
    write_string(writer, key, ticks_text(location * TICKS_PER_UNIT).digits);
}

void write_step(JsonWriter *writer, const char *key, Step step) {
    write_object(writer, key);
    write_ticks(writer, "delay", step.delay);
    if (step.action)
        write_string(writer, "action", step.action);
    write_object_end(writer);
}

void write_trace(JsonWriter *writer, const char *key, const Trace *trace) {
    if (!trace) {
        write_null(writer, key);
        return;
    }
    write_array(writer, key);
    for (uint32_t i = 0; i < trace->steps.count; i++)
        write_step(writer, NULL, trace->steps.items[i]);
    write_array_end(writer);
}
