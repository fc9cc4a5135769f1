#include <string.h>

#include "core/base/text.h"
#include "tests/property/random_model.h"

const char *random_action_name(RandomAction action) {
    static const char *const names[RANDOM_ACTIONS] = {NULL, "a", "b", "c", "restart",
                                                      "p",  "q", "r", "h"};
    return names[action];
}

RandomAction random_action_named(const char *name) {
    for (RandomAction action = RANDOM_INPUT_A; action < RANDOM_ACTIONS; action++)
        if (strcmp(random_action_name(action), name) == 0)
            return action;
    return RANDOM_UNNAMED;
}

static void print_formula(Text *text, const RandomFormula *formula, int scale) {
    static const char *const relations[] = {"<", "<=", "==", ">=", ">", "!="};
    switch (formula->kind) {
    case RANDOM_CLOCK_TEST:
        text_add_format(text, "x%d", formula->clock);
        if (formula->minus)
            text_add_format(text, " - x%d", formula->minus);
        text_add_format(text, " %s %d", relations[formula->relation], formula->value * scale);
        if (formula->plus_variable)
            text_add_format(text, " + %d * n", scale);
        break;
    case RANDOM_VARIABLE_TEST:
        text_add_format(text, "n %s %d", relations[formula->relation], formula->value);
        break;
    case RANDOM_LOCATION_TEST:
        text_add_format(text, "P%d.L%d", formula->process, formula->value);
        break;
    case RANDOM_NOT:
        text_add(text, "!(");
        print_formula(text, formula->left, scale);
        text_add(text, ")");
        break;
    case RANDOM_AND:
    case RANDOM_OR:
        text_add(text, "(");
        print_formula(text, formula->left, scale);
        text_add(text, formula->kind == RANDOM_AND ? " && " : " || ");
        print_formula(text, formula->right, scale);
        text_add(text, ")");
        break;
    }
}

/* A further member of an object, unless the formula is absent. */
static void print_member(Text *text, const char *key, const RandomFormula *formula, int scale) {
    if (!formula)
        return;
    text_add_format(text, ", \"%s\": \"", key);
    print_formula(text, formula, scale);
    text_add(text, "\"");
}

static void print_update(Text *text, const RandomUpdate *update, int scale) {
    Text list = {.task = text->task};
    for (int clock = 1; clock <= RANDOM_CLOCKS; clock++)
        if (update->sets[clock])
            text_add_format(&list, ", x%d = %d", clock, update->values[clock] * scale);
    if (update->change == RANDOM_ASSIGN)
        text_add_format(&list, ", n = %d", update->assigned);
    if (update->change == RANDOM_INCREMENT)
        text_add_format(&list, ", n = (n + 1) %% %d", RANDOM_VARIABLE_TOP + 1);
    if (list.length > 0)
        text_add_format(text, ", \"update\": \"%s\"", list.bytes + strlen(", "));
}

static void print_edge(Text *text, const RandomEdge *edge, int scale) {
    text_add_format(text, "{\"from\": \"L%d\", \"to\": \"L%d\"", edge->from, edge->to);
    if (edge->action != RANDOM_UNNAMED)
        text_add_format(text, ", \"action\": \"%s\"", random_action_name(edge->action));
    if (edge->channel)
        text_add_format(text, ", \"sync\": \"c%d%c\"", edge->channel, edge->sends ? '!' : '?');
    print_member(text, "guard", edge->guard, scale);
    print_update(text, &edge->update, scale);
    text_add(text, "}");
}

/* The members that a process and an observer share. */
static void print_graph(Text *text, const RandomProcess *process, int scale) {
    text_add(text, "\"initial\": \"L0\", \"locations\": [");
    for (int i = 0; i < process->location_count; i++) {
        const RandomLocation *location = &process->locations[i];
        text_add_format(text, "%s\n  {\"name\": \"L%d\"", i ? "," : "", i);
        if (location->urgency != RANDOM_PLAIN)
            text_add_format(text, ", \"kind\": \"%s\"",
                            location->urgency == RANDOM_URGENT ? "urgent" : "committed");
        print_member(text, "invariant", location->invariant, scale);
        text_add(text, "}");
    }
    text_add(text, "],\n \"edges\": [");
    for (uint32_t i = 0; i < process->edges.count; i++) {
        text_add(text, i ? ",\n  " : "\n  ");
        print_edge(text, &process->edges.items[i], scale);
    }
    text_add(text, "]");
}

const char *random_model_specification(Task *task, const RandomModel *model, int scale) {
    Text text = {.task = task};
    text_add(&text, "{\"inputs\": [\"a\", \"b\", \"c\"], \"outputs\": [\"p\", \"q\", \"r\"], "
                    "\"internals\": [\"h\"], \"clocks\": [");
    for (int clock = 1; clock <= model->clock_count - model->purpose.has_clock; clock++)
        text_add_format(&text, "%s\"x%d\"", clock > 1 ? ", " : "", clock);
    text_add(&text, "],\n \"declarations\": \"");
    if (model->has_variable)
        text_add_format(&text, "int[0,%d] n = 0; ", RANDOM_VARIABLE_TOP);
    text_add(&text, model->process_count > 1 ? "chan c1, c2;\"" : "\"");
    if (model->unaccepted_inputs != UNACCEPTED_UNSTATED)
        text_add_format(&text, ", \"unaccepted_inputs\": \"%s\"",
                        unaccepted_name(model->unaccepted_inputs));
    if (model->has_environment)
        text_add(&text, ", \"environment\": [\"P1\"]");
    if (model->has_restart) {
        text_add(&text, ",\n \"restart\": {\"action\": \"restart\"");
        print_member(&text, "guard", model->restart_guard, scale);
        text_add(&text, "}");
    }
    text_add(&text, ",\n \"automata\": [");
    for (int process = 0; process < model->process_count; process++) {
        text_add_format(&text, "%s{\"name\": \"P%d\", ", process ? ",\n " : "", process);
        print_graph(&text, &model->processes[process], scale);
        text_add(&text, "}");
    }
    text_add(&text, "]}");
    return text.bytes;
}

const char *random_model_purpose(Task *task, const RandomModel *model, int scale) {
    const RandomPurpose *purpose = &model->purpose;
    Text text = {.task = task};
    text_add(&text, "{\"name\": \"random\"");
    switch (purpose->form) {
    case RANDOM_REACH:
        print_member(&text, "reach", purpose->reach, scale);
        break;
    case RANDOM_SEQUENCE:
        text_add(&text, ", \"sequence\": [");
        for (uint32_t i = 0; i < purpose->observer.edges.count; i++)
            text_add_format(&text, "%s\"%s\"", i ? ", " : "",
                            random_action_name(purpose->observer.edges.items[i].action));
        text_add(&text, "]");
        break;
    case RANDOM_OBSERVER:
        if (purpose->has_clock)
            text_add_format(&text, ", \"clocks\": [\"x%d\"]", model->clock_count);
        text_add_format(&text, ", \"accept\": [\"L%d\"], ", purpose->observer.location_count - 1);
        print_graph(&text, &purpose->observer, scale);
        break;
    }
    text_add(&text, "}");
    return text.bytes;
}
