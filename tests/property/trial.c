#include "tests/property/trial.h"

#include <stdio.h>
#include <string.h>

#include "tests/support/models.h"
#include "tests/support/testing.h"

/* Keeps hopeless attempts at determinization short, in the same way on every machine. */
#define SYNTHESIS_MEMORY (3 << 20)

typedef struct {
    Task *task;
    Property *property;
    void *tally;
    uint32_t seed;
    RandomModel model;
    Trial trial;
    const char *report; /* of the latest model that broke the property */
} Search;

static void try_property(void *context) {
    Search *search = context;
    search->property(&search->trial);
}

static const char *describe(Task *task, const Trial *trial, const Failure *failure) {
    Text text = {.task = task};
    text_add_format(&text, "%s\n{\"specification\": %s,\n\"purpose\": %s,\n\"trace\": [",
                    failure->message, random_model_specification(task, trial->model, 1),
                    random_model_purpose(task, trial->model, 1));
    for (uint32_t i = 0; i < trial->trace.steps.count; i++) {
        Step step = trial->trace.steps.items[i];
        text_add_format(&text, "%s{\"delay\": %s", i ? ", " : "", ticks_text(step.delay).digits);
        if (step.action)
            text_add_format(&text, ", \"action\": \"%s\"", step.action);
        text_add(&text, "}");
    }
    text_add(&text, "]}");
    if (trial->start)
        text_add_format(&text, "\nfrom %s", concrete_text(task, trial->model, trial->start));
    return text.bytes;
}

static bool breaks_property(Search *search) {
    search->trial = (Trial){.task = task_child(search->task),
                            .model = &search->model,
                            .random = {search->seed},
                            .tally = search->tally};
    Failure failure;
    bool holds = failure_catch(try_property, search, &failure);
    if (!holds)
        search->report = describe(search->task, &search->trial, &failure);
    task_delete(search->trial.task);
    return !holds;
}

/* Zeroes a part of the model, and leaves it so if the property still breaks. */
static void try_without(Search *search, void *part, size_t size) {
    void *kept = task_copy(search->task, part, 1, size);
    memset(part, 0, size);
    if (!breaks_property(search))
        memcpy(part, kept, size);
}

/* Guards stay, since they are what keeps a model deterministic. */
static void shrink_process(Search *search, RandomProcess *process) {
    for (uint32_t i = process->edges.count; i-- > 0;) {
        RandomEdge edge = process->edges.items[i];
        process->edges.items[i] = process->edges.items[--process->edges.count];
        if (breaks_property(search))
            continue;
        process->edges.items[process->edges.count++] = process->edges.items[i];
        process->edges.items[i] = edge;
        try_without(search, &process->edges.items[i].update, sizeof edge.update);
    }
    for (int i = 0; i < process->location_count; i++)
        try_without(search, &process->locations[i], sizeof(RandomLocation));
}

static void shrink(Search *search) {
    RandomModel *model = &search->model;
    for (int round = 0; round < 2; round++) {
        try_without(search, &model->has_restart, sizeof model->has_restart);
        for (int process = 0; process < model->process_count; process++)
            shrink_process(search, &model->processes[process]);
        if (model->purpose.form == RANDOM_OBSERVER)
            shrink_process(search, &model->purpose.observer);
    }
}

void trial_run_under(Task *task, RandomModelKind kind, UnacceptedInputs reading, uint32_t seeds,
                     Property *property, void *tally) {
    for (uint32_t seed = 0; seed < seeds; seed++) {
        Search search = {
            .task = task_child(task), .property = property, .tally = tally, .seed = seed};
        search.model = *random_model_new(search.task, seed, kind);
        search.model.unaccepted_inputs = reading;
        if (breaks_property(&search)) {
            shrink(&search);
            /* cmocka cuts its own messages short. */
            fprintf(stderr, "%s\n", search.report);
            fail_msg("the model of seed %u breaks the property; it is shown above, shrunk", seed);
        }
        task_delete(search.task);
    }
}

void trial_run(Task *task, RandomModelKind kind, uint32_t seeds, Property *property, void *tally) {
    trial_run_under(task, kind, UNACCEPTED_UNSTATED, seeds, property, tally);
}

Specification trial_specification(Trial *trial, int scale) {
    Compiled compiled =
        models_compile(trial->task, random_model_specification(trial->task, trial->model, scale),
                       random_model_purpose(trial->task, trial->model, scale));
    return compiled_specification(&compiled);
}

const Strategy *trial_strategy(Trial *trial, int scale) {
    Specification specification = trial_specification(trial, scale);
    Task *limited = task_child_limited(trial->task, 0, SYNTHESIS_MEMORY);
    return strategy_synthesize(limited, specification, (SynthesisOptions){0});
}

void trial_step(Trial *trial, Session *session, Ticks delay, RandomAction action) {
    Step step = {delay, random_action_name(action)};
    VECTOR_PUSH(trial->task, trial->trace.steps, step);
    session_step(session, step);
}
