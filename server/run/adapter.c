#include "server/run/adapter.h"

#include <string.h>

#include "schema/trace.h"
#include "server/run/child.h"
#include "server/run/lines.h"
#include "server/run/tcp.h"
#include "server/run/wire.h"

struct Adapter {
    Task *task;
    AdapterOptions options;
    const Alphabet *alphabet;
    const Child *child; /* NULL on a connection */
    Wire *wire;
    Lines *lines; /* in place of both, for a program with a map */
    bool started;
    bool may_end; /* the test is over, and its last step does not rest on the peer's being there */
    int64_t origin, deadline; /* of the test */
    Ticks elapsed;            /* at the last step */
    uint32_t step_count;
    bool ends_with_action;
    Punctuality punctuality;
    int64_t pong_deadline;
    Trace stragglers;
};

static int64_t after_seconds(double seconds) {
    return clock_nanoseconds() + (int64_t)(seconds * 1e9);
}

static void tell(Adapter *adapter, Message message) {
    int64_t deadline = after_seconds(adapter->options.reply_seconds);
    if (adapter->lines)
        lines_send(adapter->lines, message, deadline);
    else
        wire_send(adapter->wire, message, deadline);
}

static bool is_prompting(const Adapter *adapter) {
    return child_is_prompting(adapter->child, adapter->options.reply_seconds);
}

static Arrival receive_by_wire(Adapter *adapter, int64_t deadline) {
    Arrival arrival = wire_receive(adapter->wire, deadline);
    if (is_prompting(adapter) && adapter->origin != 0 && adapter->options.timing.unit > 0)
        punctuality_note_unbounded(&adapter->punctuality, CHILD_PROMPTED);
    if (arrival.kind == ARRIVAL_MESSAGE)
        child_note_answer(adapter->child);
    return arrival;
}

static Arrival receive(Adapter *adapter, int64_t deadline) {
    if (!adapter->lines)
        return receive_by_wire(adapter, deadline);
    Arrival arrival = lines_receive(adapter->lines, deadline);
    if (lines_doubt(adapter->lines))
        punctuality_note_unbounded(&adapter->punctuality, lines_doubt(adapter->lines));
    return arrival;
}

static const char *excerpt(const Adapter *adapter, const char *text) {
    return wire_excerpt(adapter->task, text, strlen(text));
}

static _Noreturn void raise_unanswered(const Adapter *adapter, const char *request) {
    if (adapter->lines)
        failure_raise(FAILURE_SYSTEM, "the tester fell %g seconds behind the program's lines",
                      adapter->options.reply_seconds);
    failure_raise(FAILURE_SYSTEM, "the adapter did not answer \"%s\" within %g seconds", request,
                  adapter->options.reply_seconds);
}

/* Sends a ping if one is due. Returns when the heartbeat next needs attention. */
static int64_t keep_beat(Adapter *adapter) {
    Punctuality *punctuality = &adapter->punctuality;
    if (punctuality_ping(punctuality, clock_nanoseconds())) {
        tell(adapter, (Message){.kind = MESSAGE_PING});
        adapter->pong_deadline = after_seconds(adapter->options.reply_seconds);
    }
    return !punctuality->has_heartbeat ? LINK_NO_DEADLINE
           : punctuality->awaits_pong  ? adapter->pong_deadline
                                       : punctuality->ping_due;
}

static _Noreturn void raise_ended(const Adapter *adapter) {
    if (adapter->lines)
        failure_raise(
            FAILURE_SYSTEM, "the program %s before the test was over%s", lines_fate(adapter->lines),
            adapter->options.serial ? "" : ", and the map has no \"closed\" output for that");
    failure_raise(FAILURE_SYSTEM, "the adapter %s before the test was over",
                  adapter->child ? child_fate(adapter->task, adapter->child)
                                 : "closed the connection");
}

/* Deals with all that may come at any time. Returns false for any other arrival. */
static bool absorb(Adapter *adapter, const Arrival *arrival) {
    MessageKind kind = arrival->message.kind;
    if (arrival->kind == ARRIVAL_END && !adapter->may_end)
        raise_ended(adapter);
    if (kind == MESSAGE_ERROR)
        failure_raise(FAILURE_SYSTEM, "the adapter gave up: %s",
                      excerpt(adapter, arrival->message.text));
    if (kind == MESSAGE_LATE && !adapter->punctuality.is_unbounded)
        punctuality_note_unbounded(&adapter->punctuality,
                                   task_format(adapter->task, "The adapter was late: %s.",
                                               excerpt(adapter, arrival->message.text)));
    if (kind != MESSAGE_PONG || !adapter->punctuality.awaits_pong)
        return kind == MESSAGE_LATE || arrival->kind == ARRIVAL_END;
    punctuality_note_pong(&adapter->punctuality, arrival_read_at(arrival));
    return true;
}

static Arrival hear(Adapter *adapter, int64_t deadline) {
    for (;;) {
        int64_t until = ticks_min(deadline, keep_beat(adapter));
        Arrival arrival = receive(adapter, until);
        bool absorbed = absorb(adapter, &arrival);
        if (is_prompting(adapter))
            adapter->pong_deadline = after_seconds(adapter->options.reply_seconds);
        if (adapter->punctuality.awaits_pong &&
            (arrival.kind == ARRIVAL_MESSAGE ? arrival.time - arrival.doubt / 2 : until) >=
                adapter->pong_deadline)
            raise_unanswered(adapter, "ping");
        if (arrival.kind == ARRIVAL_MESSAGE && !absorbed)
            return arrival;
        /* An adapter may say that it is late without end. */
        if (absorbed ? arrival.message.kind == MESSAGE_LATE && arrival.time > deadline
                     : until == deadline)
            return (Arrival){.kind = ARRIVAL_NOTHING};
    }
}

static Arrival ask(Adapter *adapter, Message message, const char *request) {
    tell(adapter, message);
    Arrival answer;
    do
        answer = hear(adapter, after_seconds(adapter->options.reply_seconds));
    while (answer.kind == ARRIVAL_NOTHING && is_prompting(adapter));
    if (answer.kind == ARRIVAL_NOTHING)
        raise_unanswered(adapter, request);
    return answer;
}

static const char *output_named(const Adapter *adapter, const char *name) {
    uint32_t action = alphabet_find(adapter->alphabet, name);
    if (alphabet_kind(adapter->alphabet, action) == ACTION_OUTPUT)
        return name;
    failure_raise(FAILURE_SYSTEM, "the adapter reported \"%s\", which is not an output%s",
                  excerpt(adapter, name),
                  action_hint(adapter->task, adapter->alphabet, name, ACTION_OUTPUT));
}

/* An error of the tester's own that is beyond the whole tolerance ends the test: this says why. */
static const char *check_error(const Adapter *adapter, const char *doing, Duration error) {
    return error <= 2 * adapter->punctuality.slack
               ? NULL
               : task_format(adapter->task, "The tester was late in %s, which may be off by %s.",
                             doing, duration_rounded_text(error).digits);
}

static const char *out_of_time(const Adapter *adapter) {
    return task_format(adapter->task, "The limit of %g seconds ran out before a verdict.",
                       adapter->options.test_seconds);
}

/* Returns NULL, or why the test cannot begin. */
static const char *start(Adapter *adapter) {
    Timing timing = adapter->options.timing;
    Carryover *carryover = adapter->options.carryover;
    adapter->started = true;
    if (carryover)
        carryover_await_rest(carryover, adapter->task);
    Arrival answer = ask(adapter, (Message){.kind = MESSAGE_START, .timing = timing}, "start");
    if (answer.message.kind != MESSAGE_READY)
        wire_refuse(adapter->wire, "\"ready\"");
    adapter->origin = answer.time;
    if (carryover)
        carryover_note_start(carryover, adapter->origin);
    double seconds = adapter->options.test_seconds;
    adapter->deadline = seconds > 0 ? after_seconds(seconds) : LINK_NO_DEADLINE;
    if (timing.unit == 0)
        return NULL;
    if (adapter->lines || wire_offered_heartbeat(adapter->wire))
        punctuality_start_heartbeat(&adapter->punctuality, adapter->origin);
    if (answer.doubt / 2 > adapter->punctuality.slack)
        punctuality_note_unbounded(&adapter->punctuality,
                                   "The tester was late in timing the start.");
    return check_error(adapter, "timing the start", answer.doubt / 2);
}

/* Even before an input without delay the adapter gets its turn: the implementation wins ties. */
static const char *move_in_virtual_time(Adapter *adapter, const Move *move, Step *step) {
    Message answer =
        ask(adapter, (Message){.kind = MESSAGE_WAIT, .delay = move->delay}, "wait").message;
    if (answer.kind == MESSAGE_AFTER && answer.delay <= move->delay) {
        *step = (Step){answer.delay, output_named(adapter, answer.text)};
        return NULL;
    }
    if (answer.kind != MESSAGE_QUIET)
        wire_refuse(adapter->wire,
                    task_format(adapter->task, "\"quiet\", or \"after\" with a delay of at most %s",
                                ticks_text(move->delay).digits));
    *step = (Step){move->delay, move->kind == MOVE_SEND ? move->action : NULL};
    if (step->action)
        tell(adapter, (Message){.kind = MESSAGE_INPUT, .text = step->action});
    return NULL;
}

/* Every moment is measured from the origin, so that errors do not add up. */
static int64_t moment_after(const Adapter *adapter, Ticks delay) {
    return adapter->origin + ticks_duration(adapter->elapsed + delay, adapter->options.timing.unit);
}

static Ticks delay_until(const Adapter *adapter, int64_t moment) {
    Ticks time = duration_ticks(moment - adapter->origin, adapter->options.timing.unit);
    return time > adapter->elapsed ? time - adapter->elapsed : 0;
}

static Step note_output(Adapter *adapter, const Arrival *arrival) {
    if (arrival->message.kind != MESSAGE_OUTPUT)
        wire_refuse(adapter->wire, "an \"output\"");
    punctuality_note_output(&adapter->punctuality, adapter->step_count, arrival->time,
                            arrival->doubt / 2);
    return (Step){delay_until(adapter, arrival->time),
                  output_named(adapter, arrival->message.text)};
}

static const char *send_input(Adapter *adapter, const Move *move, Step *step) {
    int64_t before = clock_nanoseconds();
    int64_t overdue =
        move->latest == TICKS_NEVER ? 0 : before - moment_after(adapter, move->latest);
    const char *obstacle = check_error(adapter, "sending an input", overdue);
    if (obstacle)
        return obstacle;
    tell(adapter, (Message){.kind = MESSAGE_INPUT, .text = move->action});
    Duration error = (clock_nanoseconds() - before) / 2;
    *step = (Step){delay_until(adapter, before + error), move->action};
    punctuality_note_input(&adapter->punctuality, adapter->step_count, before + error, error);
    return check_error(adapter, "timing an input", error);
}

static const char *move_on_wall_clock(Adapter *adapter, const Move *move, Step *step) {
    int64_t due = moment_after(adapter, move->delay);
    Arrival arrival = hear(adapter, due < adapter->deadline ? due : adapter->deadline);
    if (arrival.kind == ARRIVAL_MESSAGE) {
        *step = note_output(adapter, &arrival);
        return check_error(adapter, "timing an output", arrival.doubt / 2);
    }
    if (due > adapter->deadline)
        return out_of_time(adapter);
    if (move->kind == MOVE_SEND)
        return send_input(adapter, move, step);
    *step = (Step){.delay = move->delay};
    return NULL;
}

static void count_step(Adapter *adapter, Step step) {
    adapter->elapsed += step.delay;
    adapter->step_count++;
    adapter->ends_with_action = step.action != NULL;
    if (adapter->options.carryover)
        carryover_note_step(adapter->options.carryover, moment_after(adapter, 0), step.action);
}

static const char *carry_out(void *context, const Move *move, Step *step) {
    Adapter *adapter = context;
    const char *obstacle = adapter->started ? NULL : start(adapter);
    if (obstacle)
        return obstacle;
    if (clock_nanoseconds() >= adapter->deadline)
        return out_of_time(adapter);
    obstacle = adapter->options.timing.unit > 0 ? move_on_wall_clock(adapter, move, step)
                                                : move_in_virtual_time(adapter, move, step);
    if (!obstacle)
        count_step(adapter, *step);
    return obstacle;
}

Adapter *adapter_open(Task *task, const AdapterOptions *options, const Alphabet *alphabet) {
    Adapter *adapter = NEW(task, Adapter);
    *adapter = (Adapter){.task = task,
                         .options = *options,
                         .alphabet = alphabet,
                         .punctuality = punctuality_new(task, options->timing)};
    if (options->map) {
        adapter->lines = lines_new(task, options, alphabet);
        adapter->punctuality.is_direct = true;
        return adapter;
    }
    if (options->command) {
        adapter->child = child_start(task, options->command);
        adapter->wire = wire_new(task, "the adapter", adapter->child->from, adapter->child->to);
    } else {
        int socket = tcp_connect(task, options->address, after_seconds(options->reply_seconds));
        adapter->wire = wire_new(task, "the adapter", socket, socket);
    }
    wire_keep_time(adapter->wire, options->timing);
    return adapter;
}

Implementation adapter_implementation(Adapter *adapter) {
    return (Implementation){carry_out, adapter};
}

bool adapter_is_punctual(const Adapter *adapter) {
    return !adapter->punctuality.lateness;
}

bool adapter_may_have_kept_state(const Adapter *adapter, Task *task, const Monitor *monitor) {
    const AdapterOptions *options = &adapter->options;
    return options->carryover &&
           carryover_explains(options->carryover, task, monitor, options->timing.unit);
}

const Punctuality *adapter_punctuality(const Adapter *adapter) {
    return &adapter->punctuality;
}

const Trace *adapter_stragglers(const Adapter *adapter) {
    return &adapter->stragglers;
}

/* A stalled adapter may still hold the output whose absence ended the test. A carry-over
 * needs the answer to the last input, too. */
static void await_stragglers(Adapter *adapter) {
    int64_t end =
        clock_nanoseconds() + (adapter->options.carryover ? adapter->punctuality.slack : 0);
    Trace *stragglers = &adapter->stragglers;
    while (adapter->punctuality.has_heartbeat && adapter->punctuality.reported_until < end) {
        Arrival arrival = hear(adapter, clock_nanoseconds() + DURATION_MILLISECOND);
        if (arrival.kind == ARRIVAL_NOTHING || stragglers->steps.count == LIMIT_TRACE_STEPS)
            continue;
        Step step = note_output(adapter, &arrival);
        step.action = task_string(adapter->task, step.action);
        VECTOR_PUSH(adapter->task, stragglers->steps, step);
        count_step(adapter, step);
    }
    adapter->punctuality.has_heartbeat = false;
}

void adapter_stop(Adapter *adapter) {
    if (!adapter->started)
        start(adapter);
    adapter->may_end = adapter->lines && adapter->ends_with_action;
    await_stragglers(adapter);
    if (adapter->options.carryover)
        carryover_note_displacements(adapter->options.carryover,
                                     adapter->punctuality.displacements);
    tell(adapter, (Message){.kind = MESSAGE_STOP});
    int64_t deadline = after_seconds(adapter->options.reply_seconds);
    for (;;) {
        Arrival arrival = hear(adapter, deadline);
        MessageKind kind = arrival.message.kind;
        if (kind == MESSAGE_STOPPED)
            return;
        if (arrival.kind == ARRIVAL_NOTHING || clock_nanoseconds() >= deadline)
            raise_unanswered(adapter, "stop");
        if (kind != MESSAGE_OUTPUT || adapter->options.timing.unit == 0)
            wire_refuse(adapter->wire, "\"stopped\"");
    }
}
