#include "core/mutate/recording.h"

#include <string.h>

Interpreter *program_new(Task *task, const FaultModel *model, Specification models) {
    const Reference *reference = &model->reference;
    InterpreterOptions options = {.patience = model->patience * TICKS_PER_UNIT,
                                  .is_heedless = reference->tester &&
                                                 reference->tester == reference->oracle.tester &&
                                                 !models.system};
    return interpreter_new(task, (Specification){.whole = implementation_of(models)}, options);
}

Simulator *program_start(Interpreter *program, uint32_t habit) {
    return interpreter_start(program, habit % 2 ? MANNER_LATE : MANNER_EARLY,
                             habit < 2 ? 0 : REVERSED_TIES);
}

PlayOptions recording_options(uint32_t max_steps) {
    return (PlayOptions){.max_steps = max_steps, .max_time = TICKS_LONGEST, .paces = true};
}

typedef struct {
    Task *task;
    Session *session;
    Implementation implementation;
    PlayOptions options;
    Recording recording;
} Recorder;

static const char *record_move(void *context, const Move *move, Step *step) {
    Recorder *recorder = context;
    const char *obstacle =
        recorder->implementation.carry_out(recorder->implementation.context, move, step);
    const char *input = move->kind == MOVE_SEND ? task_string(recorder->task, move->action) : NULL;
    VECTOR_PUSH(recorder->task, recorder->recording.moves,
                (Move){.kind = move->kind, .delay = move->delay, .action = input});
    recorder->recording.duration += step->delay;
    return obstacle;
}

static void record(void *context) {
    Recorder *recorder = context;
    Implementation recorded = {.carry_out = record_move, .context = recorder};
    recorder->recording.verdict = play_test(recorder->task, recorder->session, recorded,
                                            recorder->options, &recorder->recording.trace)
                                      .verdict;
}

Recording recording_make(Task *task, Session *session, Simulator *simulator, PlayOptions options) {
    Recorder recorder = {task, session, simulator_implementation(simulator), options,
                         .recording.verdict = VERDICT_INCONCLUSIVE};
    failure_catch_inherent(record, &recorder, &(Failure){0});
    return recorder.recording;
}

typedef struct {
    Task *task;
    const Recording *recording;
    Implementation implementation;
    bool goes_on;
    Trace *trace; /* once a step has differed */
} Replaying;

static bool is_same_step(Step step, Step other) {
    return step.delay == other.delay &&
           (step.action && other.action ? strcmp(step.action, other.action) == 0
                                        : step.action == other.action);
}

static void replay(void *context) {
    Replaying *replaying = context;
    const Trace *recorded = &replaying->recording->trace;
    for (uint32_t at = 0; at < recorded->steps.count && (!replaying->trace || replaying->goes_on);
         at++) {
        Step step = {0};
        replaying->implementation.carry_out(replaying->implementation.context,
                                            &replaying->recording->moves.items[at], &step);
        if (!replaying->trace && is_same_step(step, recorded->steps.items[at]))
            continue;
        if (!replaying->trace) {
            replaying->trace = NEW(replaying->task, Trace);
            for (uint32_t before = 0; before < at; before++)
                VECTOR_PUSH(replaying->task, replaying->trace->steps,
                            recorded->steps.items[before]);
        }
        step.action = step.action ? task_string(replaying->task, step.action) : NULL;
        VECTOR_PUSH(replaying->task, replaying->trace->steps, step);
    }
}

const Trace *recording_replay(Task *task, const Recording *recording, Simulator *simulator,
                              bool goes_on) {
    Replaying replaying = {task, recording, simulator_implementation(simulator), goes_on, NULL};
    failure_catch_inherent(replay, &replaying, &(Failure){0});
    return replaying.trace;
}

typedef struct {
    Task *task;
    const FaultModel *model;
    const Trace *trace;
    uint32_t steps;
} Judging;

static void follow(void *context) {
    Judging *judging = context;
    Monitor *monitor = monitor_new(judging->task, judging->model->reference.oracle,
                                   judging->model->tolerance, NULL);
    uint32_t steps = 0;
    while (steps < judging->trace->steps.count && monitor_verdict(monitor) == VERDICT_RUNNING)
        monitor_step(monitor, judging->trace->steps.items[steps++]);
    judging->steps = monitor_verdict(monitor) == VERDICT_FAIL ? steps : 0;
}

uint32_t steps_to_fail(Task *scratch, TraceJudge *judge, const Trace *trace) {
    Judging judging = {task_child(scratch), judge->model, trace, 0};
    Text key = {.task = judging.task};
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        text_add_bytes(&key, &step.delay, sizeof step.delay);
        text_add(&key, step.action ? step.action : "");
        text_add_char(&key, '\n');
    }
    uint32_t known = interner_find(&judge->traces, key.bytes, key.length);
    if (known != NO_INDEX)
        judging.steps = judge->answers.items[known];
    else
        failure_catch_inherent(follow, &judging, &(Failure){0});
    if (known == NO_INDEX && judge->bytes < LIMIT_JUDGED_TRACE_BYTES) {
        judge->bytes += key.length;
        VECTOR_PUSH(judge->task, judge->answers, judging.steps);
        interner_add(judge->task, &judge->traces, key.bytes, key.length);
    }
    task_delete(judging.task);
    return judging.steps;
}
