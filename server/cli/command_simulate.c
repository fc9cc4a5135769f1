#include <stdio.h>
#include <unistd.h>

#include "schema/printable.h"
#include "server/cli/command.h"
#include "server/cli/inputs.h"
#include "server/run/device.h"
#include "server/run/tcp.h"

typedef struct {
    bool virtual_time;
    int manner; /* a Manner, or MANNER_FAIR */
    int64_t seed;
    const char *listen;
} Settings;

enum { MANNER_FAIR = MANNER_VARIED + 1 };

static const Option options[] = {
    {"virtual-time", OPTION_FLAG(Settings, virtual_time), .help = "Serves only in virtual time."},
    {"manner", OPTION_CHOICE(Settings, manner), .value_name = "early|late|varied|fair",
     .initial = "fair",
     .help = "When to take each output and hidden step: as soon as possible, as late as possible, "
             "or as the seed draws it. These three follow one run of the model, as a program does. "
             "A fair simulator gives every allowed output the same chance."},
    {"seed", OPTION_INTEGER(Settings, seed), .initial = "1", .help = "Seeds every choice."},
    {"listen", OPTION_TEXT(Settings, listen), .value_name = "[HOST:]PORT",
     .help = "Serves one TCP connection after another on this loopback address, each with the next "
             "seed. Port 0 is any free one."},
    {0},
};

static const Usage usage = {
    .operands = "SPEC",
    .description =
        "Plays a specification as a conforming implementation, on the line "
        "protocol that `tactus run` speaks. It keeps time as the tester asks, unless "
        "--virtual-time or --time-unit insists on one way. It ignores inputs that it cannot take.",
};

typedef struct {
    Task *task;
    const Device *device;
    int socket;
} Connection;

static void serve_connection(void *context) {
    const Connection *connection = context;
    device_serve(connection->task, connection->device, connection->socket, connection->socket);
}

static _Noreturn void serve_connections(Task *task, Device device, const char *address) {
    TcpListener listener = tcp_listen(task, address);
    printf("listening on %s\n", listener.address);
    fflush(stdout);
    for (;; device.seed++) {
        Connection connection = {.task = task_child(task), .device = &device};
        connection.socket = tcp_accept(connection.task, listener);
        Failure failure;
        if (!failure_catch(serve_connection, &connection, &failure))
            print_line(stderr, "tactus: %s", failure.message);
        task_delete(connection.task);
    }
}

static ExitCode simulate(Task *task, int argc, char **argv) {
    Settings settings = {0};
    InputSettings input_settings = {0};
    OptionGroup groups[] = {{.options = options, .settings = &settings},
                            SPECIFICATION_OPTION_GROUPS(&input_settings),
                            {0}};
    Arguments arguments = options_parse(task, &usage, groups, argc, argv);
    if (settings.virtual_time && input_settings.time_unit > 0)
        failure_raise(FAILURE_INPUT, "give either --virtual-time or --time-unit, not both");
    Compiled compiled =
        inputs_load(task, &input_settings, arguments.operands.items[0], NULL).compiled;
    Device device = {.specification = compiled_specification(&compiled),
                     .seed = (uint64_t)settings.seed,
                     .is_program = settings.manner != MANNER_FAIR,
                     .manner = (Manner)settings.manner,
                     .only_virtual = settings.virtual_time,
                     .unit = inputs_time_unit(&input_settings, NO_TIME_UNIT)};
    if (settings.listen)
        serve_connections(task, device, settings.listen);
    device_serve(task, &device, STDIN_FILENO, STDOUT_FILENO);
    return EXIT_DONE;
}

const Command command_simulate = {"simulate", "Plays a specification as an implementation",
                                  simulate};
