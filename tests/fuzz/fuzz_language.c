/* The modelling language. The input is split at each '@' into the pieces of one small UPPAAL model.
 * Whatever is accepted must step without leaving its slots, and must compile again from its JSON
 * form. */
#include <string.h>

#include "core/model/stepper.h"
#include "tests/fuzz/fuzzing.h"

enum { MOST_STATES = 12 };

static Snippet next_piece(char **rest) {
    return (Snippet){.text = strsep(rest, "@")};
}

static void add_name(Task *task, Snippets *names, Snippet name) {
    if (name.text && *name.text)
        VECTOR_PUSH(task, *names, name);
}

static AutomatonSource read_template(Task *task, const char *name, char **rest) {
    AutomatonSource automaton = {.name = {.text = name}, .initial = {.text = "A"}};
    automaton.parameters = next_piece(rest);
    automaton.declarations = next_piece(rest);
    VECTOR_PUSH(task, automaton.locations,
                (LocationSource){.name = automaton.initial, .invariant = next_piece(rest)});
    VECTOR_PUSH(task, automaton.locations, (LocationSource){.name = {.text = "B"}});
    EdgeSource edge = {.from = automaton.initial, .to = {.text = "B"}, .select = next_piece(rest)};
    edge.guard = next_piece(rest);
    edge.sync = next_piece(rest);
    edge.update = next_piece(rest);
    VECTOR_PUSH(task, automaton.edges, edge);
    VECTOR_PUSH(task, automaton.edges, (EdgeSource){.from = edge.to, .to = edge.from});
    return automaton;
}

typedef struct {
    Task *task;
    const Model *model;
    Interner states;
    int32_t *lower, *upper;
} Walk;

static void visit(void *context, const Transition *transition) {
    Walk *walk = context;
    const Model *model = walk->model;
    for (uint32_t i = 0; i < transition->guard.count; i++) {
        Constraint constraint = transition->guard.items[i];
        Clock clock = constraint.left ? constraint.left : constraint.right;
        fuzzing_require(walk->lower[clock] >= 0 || walk->upper[clock] >= 0,
                        "a guard reads active clocks");
    }
    for (uint32_t i = 0; transition->target && i < model->slot_count; i++)
        fuzzing_require(transition->target[i] >= model->slots[i].least &&
                            transition->target[i] <= model->slots[i].greatest,
                        "a value stays within its slot");
    if (transition->target && interner_count(&walk->states) < MOST_STATES)
        interner_add(walk->task, &walk->states, transition->target,
                     model->slot_count * sizeof *transition->target);
}

static void walk_model(Task *task, const Model *model) {
    Walk walk = {task,
                 model,
                 {0},
                 NEW_ARRAY(task, int32_t, model->clock_count),
                 NEW_ARRAY(task, int32_t, model->clock_count)};
    Stepper *stepper = stepper_new(task, model);
    interner_add(task, &walk.states, model->initial, model->slot_count * sizeof *model->initial);
    for (uint32_t i = 0; i < interner_count(&walk.states); i++) {
        const int32_t *state =
            task_copy(task, interner_key(&walk.states, i), model->slot_count, sizeof *state);
        stepper_describe(stepper, state);
        stepper_clock_bounds(stepper, state, walk.lower, walk.upper);
        stepper_transitions(stepper, state, visit, &walk);
    }
}

static void compile_and_walk(Task *task, Bytes input) {
    char *rest = task_substring(task, input.start, input.size);
    SpecificationSource source = {
        .dialect = DIALECT_UPPAAL, .edition = EDITION_LATEST, .declarations = next_piece(&rest)};
    source.system = next_piece(&rest);
    VECTOR_PUSH(task, source.automata, read_template(task, "P", &rest));
    VECTOR_PUSH(task, source.automata, read_template(task, "Q", &rest));
    PurposeSource purpose = {.edition = EDITION_LATEST, .reach = next_piece(&rest)};
    add_name(task, &source.inputs, next_piece(&rest));
    add_name(task, &source.environment, next_piece(&rest));
    BindingSource binding = {.channel =
                                 source.inputs.count ? source.inputs.items[0] : (Snippet){0}};
    add_name(task, &binding.variables, next_piece(&rest));
    if (binding.variables.count)
        VECTOR_PUSH(task, source.values, binding);
    add_name(task, &source.outputs, next_piece(&rest));
    source.infer_interface = source.inputs.count + source.outputs.count == 0;
    source.infer_values = source.values.count == 0;

    Diagnostics diagnostics = {.task = task};
    const PurposeSource *given = purpose.reach.text ? &purpose : NULL;
    const Model *model = model_compile(task, &source, given, MODEL_WHOLE, &diagnostics);
    fuzzing_require(!model == (diagnostics.errors.count > 0), "a refusal has a reason");
    if (!model)
        return;
    walk_model(task, model);
    if (model->has_environment)
        walk_model(task, model_compile(task, &source, given, MODEL_SYSTEM_ALONE, &diagnostics));
    const SpecificationSource *flat = specification_instantiate(task, &source, &diagnostics);
    const Model *again = model_compile(task, flat, given, MODEL_WHOLE, &diagnostics);
    fuzzing_require(again && again->slot_count == model->slot_count,
                    "the JSON form compiles alike");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(compile_and_walk, data, size);
}
