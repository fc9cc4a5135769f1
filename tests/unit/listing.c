#include "tests/unit/listing.h"

#include <stdlib.h>

const char *listing_state(Task *task, const Model *model, const int32_t *state) {
    Text text = {.task = task};
    for (uint32_t i = 0; i < model->slot_count; i++) {
        const Slot *slot = &model->slots[i];
        if (slot->value_names)
            text_add_format(&text, "%s%s.%s", i ? " " : "", slot->name,
                            slot->value_names[state[i]]);
        else if (slot->least < slot->greatest)
            text_add_format(&text, " %s=%d", slot->name, state[i]);
        if (state[i] < slot->least || state[i] > slot->greatest)
            failure_raise(FAILURE_INTERNAL, "%s is %d, outside its slot", slot->name, state[i]);
    }
    return text_string(&text);
}

typedef struct {
    Task *task;
    const Model *model;
    Text text;
    VECTOR(const int32_t *) targets;
} Lister;

static void print_action(Text *text, const Model *model, const Transition *transition) {
    if (transition->action == NO_ACTION) {
        text_add(text, "-");
        return;
    }
    const Action *action = &model->alphabet.actions.items[transition->action];
    text_add(text, action->name);
    for (uint32_t i = 0; i < action->value_count; i++)
        text_add_format(text, "%c%d%s", i ? ',' : '(', transition->values[i],
                        i + 1 == action->value_count ? ")" : "");
}

static void add_line(void *context, const Transition *transition) {
    Lister *lister = context;
    const Model *model = lister->model;
    Text *text = &lister->text;
    print_action(text, model, transition);
    if (transition->guard.count) {
        text_add(text, " [");
        conjunction_print(text, transition->guard, model->clock_names);
        text_add(text, "]");
    }
    if (transition->update.count) {
        text_add(text, " {");
        update_print(text, transition->update, model->clock_names);
        text_add(text, "}");
    }
    const int32_t *target = transition->target;
    text_add_format(text, " -> %s%s\n", target ? "" : "fault: ",
                    target ? listing_state(lister->task, model, target) : transition->fault);
    VECTOR_PUSH(lister->task, lister->targets,
                target ? COPY_ARRAY(lister->task, target, model->slot_count) : NULL);
}

static Lister list(Task *task, const Model *model, const int32_t *state) {
    Lister lister = {.task = task, .model = model, .text = {.task = task}};
    stepper_transitions(stepper_new(task, model), state, add_line, &lister);
    return lister;
}

const char *listing_steps(Task *task, const Model *model, const int32_t *state) {
    Lister lister = list(task, model, state);
    return text_string(&lister.text);
}

static void begin_fact(Text *text, const char *words) {
    text_add_format(text, "%s%s", text->length ? "; " : "", words);
}

const char *listing_facts(Task *task, const Model *model, const int32_t *state) {
    StateFacts facts = stepper_describe(stepper_new(task, model), state);
    if (!facts.possible || facts.fault)
        return facts.possible ? facts.fault : "impossible";
    Text text = {.task = task};
    if (facts.invariant.count) {
        begin_fact(&text, "invariant ");
        conjunction_print(&text, facts.invariant, model->clock_names);
    }
    if (facts.urgent)
        begin_fact(&text, "urgent");
    if (facts.accepting.count) {
        begin_fact(&text, "accepting ");
        condition_print(&text, facts.accepting, model->clock_names);
    }
    return text_string(&text);
}

const char *listing_bounds(Task *task, const Model *model, const int32_t *state) {
    int32_t *lower = NEW_ARRAY(task, int32_t, model->clock_count);
    int32_t *upper = NEW_ARRAY(task, int32_t, model->clock_count);
    stepper_clock_bounds(stepper_new(task, model), state, lower, upper);
    Text text = {.task = task};
    for (uint32_t i = 1; i < model->clock_count; i++)
        if (lower[i] != NO_CONSTANT || upper[i] != NO_CONSTANT)
            text_add_format(&text, "%s%s:%s/%s", text.length ? " " : "", model->clock_names[i],
                            lower[i] == NO_CONSTANT ? "-" : task_format(task, "%d", lower[i]),
                            upper[i] == NO_CONSTANT ? "-" : task_format(task, "%d", upper[i]));
    return text_string(&text);
}

const int32_t *listing_walk(Task *task, const Model *model, const char *positions) {
    const int32_t *state = model->initial;
    for (char *end = NULL; *positions && state; positions = end) {
        unsigned long position = strtoul(positions, &end, 10);
        Lister lister = list(task, model, state);
        state = position < lister.targets.count ? lister.targets.items[position] : NULL;
    }
    return state;
}

const char *listing_of_model(Task *task, const Model *model, uint32_t most_states) {
    size_t size = model->slot_count * sizeof *model->initial;
    Interner states = {0};
    interner_add(task, &states, model->initial, size);
    Text text = {.task = task};
    for (uint32_t i = 0; i < interner_count(&states) && i < most_states; i++) {
        Task *scratch = task_child(task);
        const int32_t *state = interner_key(&states, i);
        Lister lister = list(scratch, model, state);
        text_add_format(&text, "%s: %s (%s)\n%s", listing_state(scratch, model, state),
                        listing_facts(scratch, model, state), listing_bounds(scratch, model, state),
                        text_string(&lister.text));
        for (uint32_t j = 0; j < lister.targets.count; j++)
            if (lister.targets.items[j])
                interner_add(task, &states, lister.targets.items[j], size);
        task_delete(scratch);
    }
    return text_string(&text);
}
