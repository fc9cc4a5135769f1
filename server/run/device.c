#include "server/run/device.h"

#include "server/run/wire.h"

typedef struct {
    Task *task;
    const Device *device;
    Wire *wire;
    Simulator *simulator;
    Timing timing;
    int64_t margin, origin;
    bool was_late, is_pinged;
} Service;

static void say(Service *service, Message message) {
    wire_send(service->wire, message, LINK_NO_DEADLINE);
}

static bool is_over(Service *service, const Arrival *arrival) {
    if (arrival->message.kind == MESSAGE_STOP)
        say(service, (Message){.kind = MESSAGE_STOPPED});
    return arrival->kind == ARRIVAL_END || arrival->message.kind == MESSAGE_STOP;
}

static void wait_in_virtual_time(Service *service, Ticks delay) {
    Ticks before = simulator_time(service->simulator);
    if (delay > TICKS_LONGEST - before)
        failure_raise(FAILURE_LIMIT, "a test may last at most %d time units", LIMIT_TRACE_TIME);
    const char *output = simulator_wait_until(service->simulator, before + delay);
    say(service, (Message){.kind = output ? MESSAGE_AFTER : MESSAGE_QUIET,
                           .text = output,
                           .delay = simulator_time(service->simulator) - before});
}

static void serve_in_virtual_time(Service *service) {
    for (;;) {
        Arrival arrival = wire_receive(service->wire, LINK_NO_DEADLINE);
        if (is_over(service, &arrival))
            return;
        if (arrival.message.kind == MESSAGE_INPUT)
            simulator_send(service->simulator, arrival.message.text);
        else if (arrival.message.kind == MESSAGE_WAIT)
            wait_in_virtual_time(service, arrival.message.delay);
        else
            wire_refuse(service->wire, "\"wait\", \"input\" or \"stop\"");
    }
}

/* A simulator that the machine held up is no faulty implementation. Half of the tolerance is left
 * for the way to the tester. One that pings finds out for itself, and knows which steps it touched.
 */
static void admit_if_late(Service *service, int64_t lateness) {
    if (lateness <= service->margin / 2 || service->was_late || service->is_pinged)
        return;
    service->was_late = true;
    say(service,
        (Message){.kind = MESSAGE_LATE,
                  .text = task_format(service->task, "the simulator was held up for %.1f ms",
                                      (double)lateness / 1e6)});
}

static int64_t moment_of(const Service *service, Ticks time) {
    return time == TICKS_NEVER ? LINK_NO_DEADLINE
                               : service->origin + ticks_duration(time, service->timing.unit);
}

/* Outputs count from when they were due, so lateness never adds up. */
static void catch_up(Service *service, Ticks time) {
    for (const char *output; (output = simulator_wait_until(service->simulator, time));) {
        admit_if_late(service,
                      clock_nanoseconds() - moment_of(service, simulator_time(service->simulator)));
        say(service, (Message){.kind = MESSAGE_OUTPUT, .text = output});
    }
}

static Ticks time_of(const Service *service, int64_t moment) {
    return duration_ticks(ticks_max(0, moment - service->origin), service->timing.unit);
}

/* The tester sent this before it saw the output that is due `next`, so it goes first; unless the
 * simulator was held up, and the tester takes the input to have come no earlier than it was sent.
 */
static void take_input(Service *service, const Arrival *arrival, Ticks next) {
    admit_if_late(service, arrival->doubt / 2);
    int64_t moment = service->is_pinged ? arrival_read_at(arrival) : arrival->time;
    bool overtakes =
        !service->is_pinged || moment - moment_of(service, next) <= service->margin / 2;
    Ticks time = time_of(service, moment);
    catch_up(service, overtakes && time >= next ? next - 1 : time);
    simulator_send(service->simulator, arrival->message.text);
}

static void answer_ping(Service *service, const Arrival *arrival) {
    Ticks time = time_of(service, arrival_read_at(arrival));
    for (Ticks next; (next = simulator_next_time(service->simulator)) < time;)
        catch_up(service, next);
    say(service, (Message){.kind = MESSAGE_PONG});
}

static void serve_on_wall_clock(Service *service) {
    for (;;) {
        Ticks next = simulator_next_time(service->simulator);
        int64_t due = moment_of(service, next);
        Arrival arrival = wire_receive(service->wire, due);
        if (arrival.kind == ARRIVAL_NOTHING) {
            catch_up(service, next);
            continue;
        }
        service->is_pinged |= arrival.message.kind == MESSAGE_PING;
        if (arrival.kind == ARRIVAL_MESSAGE)
            admit_if_late(service, due < clock_nanoseconds() ? clock_nanoseconds() - due : 0);
        if (is_over(service, &arrival))
            return;
        if (arrival.message.kind == MESSAGE_PING)
            answer_ping(service, &arrival);
        else if (arrival.message.kind == MESSAGE_INPUT)
            take_input(service, &arrival, next);
        else
            wire_refuse(service->wire, "\"input\", \"ping\" or \"stop\"");
    }
}

static Timing agree_on_timing(const Device *device, Timing asked) {
    if (asked.unit > 0 && device->only_virtual)
        failure_raise(FAILURE_INPUT, "the tester keeps wall-clock time, and the simulator was "
                                     "given --virtual-time");
    if (asked.unit == 0 && device->unit > 0)
        failure_raise(FAILURE_INPUT,
                      "the tester keeps virtual time, and the simulator was given --time-unit");
    return (Timing){device->unit ? device->unit : asked.unit, asked.tolerance};
}

static Simulator *start_simulator(Task *task, const Device *device, Ticks slack) {
    if (!device->is_program)
        return simulator_new(task, device->specification, device->seed, slack);
    Interpreter *interpreter =
        interpreter_new(task, device->specification, (InterpreterOptions){.slack = slack});
    return interpreter_start(interpreter, device->manner, device->seed);
}

static void serve(void *context) {
    Service *service = context;
    const Device *device = service->device;
    Arrival arrival = wire_receive(service->wire, LINK_NO_DEADLINE);
    if (is_over(service, &arrival))
        return;
    if (arrival.message.kind != MESSAGE_START)
        wire_refuse(service->wire, "\"start\"");
    service->timing = agree_on_timing(device, arrival.message.timing);
    service->margin = timing_margin(arrival.message.timing);
    service->simulator = start_simulator(service->task, device, service->timing.tolerance);
    wire_keep_time(service->wire, arrival.message.timing);
    if (service->timing.unit > 0)
        say(service, (Message){.kind = MESSAGE_OFFER});
    service->origin = clock_nanoseconds();
    say(service, (Message){.kind = MESSAGE_READY});
    if (service->timing.unit == 0)
        serve_in_virtual_time(service);
    else
        serve_on_wall_clock(service);
}

void device_serve(Task *task, const Device *device, int input, int output) {
    Service service = {
        .task = task, .device = device, .wire = wire_new(task, "the tester", input, output)};
    Failure failure;
    if (failure_catch(serve, &service, &failure))
        return;
    say(&service, (Message){.kind = MESSAGE_ERROR, .text = failure.message});
    failure_pass_on(&failure);
}
