#include "server/cli/reach.h"

#include "server/cli/faults.h"
#include "server/cli/files.h"
#include "server/run/serial.h"
#include "server/run/tcp.h"

const Option reach_options[] = {
    {"connect", OPTION_TEXT(ReachSettings, connect), .value_name = "HOST:PORT",
     .help = "Reaches the implementation over TCP, in place of starting a COMMAND."},
    {"serial", OPTION_TEXT(ReachSettings, serial), .value_name = "DEVICE[:BAUD]",
     .help =
         "Reaches the implementation on a serial port. This needs --lines. Default: 115200 baud."},
    {"lines", OPTION_TEXT(ReachSettings, lines), .value_name = "MAP",
     .help = "Drives a program that speaks lines of its own, with no adapter. MAP gives the line "
             "for each input and a pattern for each output (docs/lines.md). It is a JSON file, or "
             "the JSON itself."},
    {0},
};

static bool is_inline(const ReachSettings *settings) {
    return settings->lines[0] == '{';
}

static void raise_faults(const ReachSettings *settings, const Diagnostics *diagnostics) {
    Origin origin = {"", is_inline(settings) ? "the map" : file_title(settings->lines),
                     ORIGIN_JSON};
    faults_raise(diagnostics, &(Origins){&origin, 1, 1});
}

static const LineMap *read_map(Task *task, const ReachSettings *settings) {
    Diagnostics diagnostics = {.task = task};
    Bytes file =
        is_inline(settings) ? bytes_of_string(settings->lines) : file_read(task, settings->lines);
    Node root;
    const LineMap *map =
        node_parse(task, file, "", &diagnostics, &root) ? line_map_read(task, &root) : NULL;
    raise_faults(settings, &diagnostics);
    return map;
}

void reach_prepare(Task *task, ReachSettings *settings, char *const *command, bool is_virtual) {
    if (settings->serial && !settings->lines)
        failure_raise(FAILURE_INPUT, "--serial needs --lines MAP");
    if (!!command + !!settings->connect + !!settings->serial != 1)
        failure_raise(FAILURE_INPUT,
                      settings->lines
                          ? "name the program with one of `-- COMMAND...`, --connect and --serial"
                          : "name the adapter with either `-- COMMAND...` or --connect");
    if (settings->lines && is_virtual)
        failure_raise(FAILURE_INPUT, "--lines keeps real time; --virtual-time needs an adapter");
    if (settings->connect)
        tcp_check_address(task, settings->connect);
    if (settings->serial)
        serial_check_name(task, settings->serial);
    if (!settings->lines)
        return;
    settings->map = read_map(task, settings);
    if (!command && settings->map->is_shared && !settings->map->sends_first)
        settings->carryover = carryover_new(task);
}

void reach_check(Task *task, const ReachSettings *settings, const Alphabet *alphabet) {
    if (!settings->map)
        return;
    Diagnostics diagnostics = {.task = task};
    line_map_check(settings->map, alphabet, &diagnostics);
    raise_faults(settings, &diagnostics);
}

uint32_t reach_jobs(const ReachSettings *settings, uint32_t wanted) {
    bool is_shared = settings->connect && settings->map && settings->map->is_shared;
    if (wanted <= 1 || !(settings->serial || is_shared))
        return wanted;
    fprintf(stderr, "warning: the tests play one at a time, since %s\n",
            settings->serial ? "a serial port has one device behind it"
                             : "they may meet in the program's state; put {test} into the map's "
                               "lines, or give it \"shared\": false");
    return 1;
}
