/* The tester is its own adapter here. A ping is answered as soon as a look at the link has found
 * nothing more, so a pong comes late exactly if this thread was held up, or is behind with the
 * program's lines. That is all that punctuality.h needs to know. */
#include "server/run/lines.h"

#include <inttypes.h>
#include <string.h>
#include <sys/random.h>
#include <sys/socket.h>

#include "schema/lines/template.h"
#include "server/limits.h"
#include "server/run/child.h"
#include "server/run/idle.h"
#include "server/run/line_reader.h"
#include "server/run/serial.h"
#include "server/run/tcp.h"

/* The longest line, and besides it more than a pipe holds, so that one read can empty that. */
#define BUFFER_BYTES (3 * LIMIT_PROTOCOL_LINE_BYTES)
#define LONGEST_FAREWELL (100 * DURATION_MILLISECOND)

struct Lines {
    Task *task;
    AdapterOptions options;
    const LineMap *map;
    const Alphabet *alphabet;
    LineLog *log;
    const char *test; /* fills {test} */

    const Child *child; /* or NULL */
    Duration byte_time; /* of a serial port, or 0 */
    Link *link;
    LineReader reader;
    Text outbox;

    Arrival answer; /* to "start" or "stop", if it is due */
    bool owes_pong, has_reported_end;
    int64_t pinged_at;
    const char *doubt;
};

static const char *unique_word(Task *task) {
    uint64_t number = (uint64_t)clock_nanoseconds();
    if (getrandom(&number, sizeof number, 0) != sizeof number)
        failure_raise(FAILURE_SYSTEM, "the system gives no random numbers");
    return task_format(task, "%012" PRIx64, number >> 16);
}

Lines *lines_new(Task *task, const AdapterOptions *options, const Alphabet *alphabet) {
    Lines *lines = NEW(task, Lines);
    *lines = (Lines){.task = task,
                     .options = *options,
                     .map = options->map,
                     .alphabet = alphabet,
                     .log = options->line_log,
                     .test = unique_word(task),
                     .outbox.task = task,
                     .answer.kind = ARRIVAL_NOTHING};
    return lines;
}

const char *lines_doubt(const Lines *lines) {
    return lines->doubt ? lines->doubt : lines->reader.doubt;
}

const char *lines_fate(const Lines *lines) {
    return lines->child            ? child_fate(lines->task, lines->child)
           : lines->options.serial ? "was cut off from the serial port"
                                   : "closed the connection";
}

static void reach_program(Lines *lines, int64_t deadline) {
    const AdapterOptions *options = &lines->options;
    const LineMap *map = lines->map;
    int from, to;
    if (options->command) {
        lines->child = map->needs_terminal ? child_start_on_terminal(lines->task, options->command)
                                           : child_start(lines->task, options->command);
        from = lines->child->from;
        to = lines->child->to;
    } else if (options->serial) {
        /* A device that was not asked may have said that it is ready before the port was open. */
        bool awaits_greeting = map->start.count > 0 && map->start.items[0].awaited;
        SerialPort port = serial_open(lines->task, options->serial, !awaits_greeting);
        from = to = port.descriptor;
        lines->byte_time = port.byte_time;
    } else {
        from = to = tcp_connect(lines->task, options->address, deadline);
    }
    lines->link = link_new(lines->task, "the program", from, to, BUFFER_BYTES);
    link_keep_time(lines->link, options->timing);
    lines->reader = line_reader_new(lines->link, map, lines->alphabet, lines->log);
    if (options->carryover)
        line_log_add_hint(lines->log, MAP_HINT_STALE);
}

static void check_time_on_wire(Lines *lines, size_t bytes, const char *action) {
    Duration time = (Duration)bytes * lines->byte_time;
    if (time > timing_margin(lines->options.timing) && !lines->doubt)
        lines->doubt =
            task_format(lines->task,
                        "The line of %s took %s on the serial port, which is beyond the tolerance.",
                        action, duration_rounded_text(time).digits);
}

static void add_line(Lines *lines, const char *template, const Bytes *values) {
    size_t start = lines->outbox.length;
    template_fill(&lines->outbox, template, values, lines->test);
    line_reader_note_sent(&lines->reader, text_string(&lines->outbox) + start);
    text_add(&lines->outbox, lines->map->line_end);
}

static bool flush(Lines *lines, int64_t deadline) {
    Bytes bytes = {lines->outbox.bytes, lines->outbox.length};
    bool is_sent = !lines->link->has_ended && link_send(lines->link, bytes, deadline);
    text_clear(&lines->outbox);
    return is_sent;
}

static void send_input(Lines *lines, const char *action, int64_t deadline) {
    const MappedInput *input = line_map_input(lines->map, action);
    if (!input)
        failure_raise(FAILURE_SYSTEM, "the map has no line for the input \"%s\"", action);
    Task *scratch = task_child(lines->task);
    InputValues values = input_values(scratch, input, action);
    if (values.count < input->values_used)
        failure_raise(FAILURE_SYSTEM, "the input \"%s\" has no value for {%u} in the map", action,
                      input->values_used);
    for (uint32_t at = 0; at < input->lines.count; at++)
        add_line(lines, input->lines.items[at], values.items);
    task_delete(scratch);
    check_time_on_wire(lines, lines->outbox.length, action);
    if (input->lines.count > 0 && !flush(lines, deadline) && !lines->doubt)
        lines->doubt =
            task_format(lines->task, "The input %s was lost: the program had hung up.", action);
}

static Arrival just_read(const Lines *lines, Message message) {
    return arrival_within(message, lines->link->came_from, lines->link->came);
}

static bool is_prompting(const Lines *lines) {
    return child_is_prompting(lines->child, lines->options.reply_seconds);
}

/* Returns the deadline, which a prompt puts off. */
static int64_t await_line(Lines *lines, const StartStep *step, int64_t deadline) {
    for (bool is_late = false; !line_reader_find(&lines->reader, step->awaited);) {
        if (is_late || lines->link->has_ended) {
            line_reader_finish(&lines->reader);
            const char *cause =
                is_late
                    ? task_format(lines->task, "%g seconds passed", lines->options.reply_seconds)
                    : task_format(lines->task, "the program %s", lines_fate(lines));
            failure_raise(
                FAILURE_SYSTEM, "%s before any line matched \"%s\"", cause,
                wire_excerpt(lines->task, step->pattern_source, strlen(step->pattern_source)));
        }
        if (is_prompting(lines))
            deadline = clock_nanoseconds() + (int64_t)(lines->options.reply_seconds * 1e9);
        is_late = link_await(lines->link, deadline);
    }
    child_note_answer(lines->child);
    return deadline;
}

/* The time that a command takes to load is no part of any test. Without a line that says so, it is
 * taken to be ready once it writes something, or all of it has gone to sleep. */
static Arrival await_rest(Lines *lines, int64_t deadline) {
    const Message ready = {.kind = MESSAGE_READY};
    for (int64_t busy_at = clock_nanoseconds(); busy_at < deadline;) {
        link_await(lines->link, clock_nanoseconds() + DURATION_MILLISECOND);
        if (lines->link->has_ended)
            failure_raise(FAILURE_SYSTEM, "the program %s before the test began",
                          lines_fate(lines));
        if (lines->link->came) {
            child_note_answer(lines->child);
            return just_read(lines, ready);
        }
        int64_t now = clock_nanoseconds();
        if (process_group_is_idle(lines->child->id))
            return arrival_within(ready, busy_at, clock_nanoseconds());
        busy_at = now;
    }
    failure_raise(FAILURE_SYSTEM,
                  "the program was still busy after %g seconds; give the map a \"ready\" pattern",
                  lines->options.reply_seconds);
}

static Arrival start(Lines *lines, int64_t deadline) {
    const LineMap *map = lines->map;
    const Message ready = {.kind = MESSAGE_READY};
    reach_program(lines, deadline);
    int64_t sent_at = lines->link->empty_at;
    for (uint32_t at = 0; at < map->start.count; at++) {
        const StartStep *step = &map->start.items[at];
        if (step->awaited) {
            deadline = await_line(lines, step, deadline);
            if (at + 1 == map->start.count)
                return just_read(lines, ready);
            continue;
        }
        add_line(lines, step->line, NULL);
        sent_at = clock_nanoseconds();
        flush(lines, deadline);
    }
    return lines->child && !lines->link->came ? await_rest(lines, deadline)
                                              : arrival_within(ready, sent_at, clock_nanoseconds());
}

/* Once a server has closed its side too, no input of this test can overtake the next test's. */
static void take_leave(Lines *lines) {
    Link *link = lines->link;
    int64_t deadline =
        clock_nanoseconds() + ticks_min(timing_margin(lines->options.timing), LONGEST_FAREWELL);
    shutdown(link->output, SHUT_WR);
    for (bool is_late = false; !link->has_ended && !is_late; is_late = link_await(link, deadline))
        link_take(link, link->pending.size);
}

static void stop(Lines *lines) {
    line_reader_finish(&lines->reader);
    if (lines->child && !lines->map->needs_terminal && !lines->link->came)
        line_log_add_hint(lines->log, MAP_HINT_BUFFERED);
    if (lines->options.address)
        take_leave(lines);
    lines->answer = (Arrival){.kind = ARRIVAL_MESSAGE, .message.kind = MESSAGE_STOPPED};
}

void lines_send(Lines *lines, Message message, int64_t deadline) {
    if (message.kind == MESSAGE_START) {
        lines->answer = start(lines, deadline);
    } else if (message.kind == MESSAGE_INPUT) {
        send_input(lines, message.text, deadline);
    } else if (message.kind == MESSAGE_PING) {
        lines->owes_pong = true;
        lines->pinged_at = clock_nanoseconds();
    } else {
        stop(lines);
    }
}

/* A serial port that ends is a pulled plug, and nothing that the program did. */
static Arrival report_end(Lines *lines) {
    lines->has_reported_end = true;
    return lines->map->closed && !lines->options.serial
               ? just_read(lines, (Message){MESSAGE_OUTPUT, .text = lines->map->closed})
               : (Arrival){.kind = ARRIVAL_END};
}

Arrival lines_receive(Lines *lines, int64_t deadline) {
    Arrival answer = lines->answer;
    lines->answer.kind = ARRIVAL_NOTHING;
    if (answer.kind != ARRIVAL_NOTHING)
        return answer;
    for (bool is_late = false;;) {
        const char *action = line_reader_output(&lines->reader);
        if (is_prompting(lines) && !lines->doubt)
            lines->doubt = CHILD_PROMPTED " Give the map a \"ready\" pattern.";
        if (action) {
            child_note_answer(lines->child);
            check_time_on_wire(lines, lines->reader.output_length, action);
            return just_read(lines, (Message){MESSAGE_OUTPUT, .text = action});
        }
        if (lines->link->has_ended && !lines->has_reported_end)
            return report_end(lines);
        int64_t now = clock_nanoseconds();
        if (lines->owes_pong && lines->link->empty_at >= lines->pinged_at) {
            lines->owes_pong = false;
            return arrival_within((Message){.kind = MESSAGE_PONG}, now, now);
        }
        if (is_late)
            return (Arrival){.kind = ARRIVAL_NOTHING};
        int64_t until = lines->owes_pong ? ticks_min(now, deadline) : deadline;
        is_late = link_await(lines->link, until) && until == deadline;
    }
}
