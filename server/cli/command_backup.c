#include <stdio.h>

#include "schema/printable.h"
#include "server/cli/command.h"
#include "server/cli/options.h"
#include "server/store/store.h"

typedef struct {
    const char *database;
    bool force;
} Settings;

static const Option database_options[] = {
    {"db", OPTION_TEXT(Settings, database), .value_name = "FILE", .initial = "tactus.db",
     .help = "The database to copy."},
    {0},
};

static const Option target_options[] = {
    {"force", OPTION_FLAG(Settings, force), .letter = 'f', .help = "Replaces TARGET if it exists."},
    {0},
};

static const Usage usage = {
    .operands = "TARGET",
    .description =
        "Copies the database to the file TARGET, as it is at one moment. A server may be "
        "using it meanwhile. The copy is one compact file, which `tactus serve --db` "
        "opens as it is.",
};

static ExitCode run(Task *task, int argc, char **argv) {
    Settings settings = {0};
    OptionGroup groups[] = {{database_options, &settings, .from_environment = true},
                            {target_options, &settings, .from_environment = false},
                            {0}};
    const char *target = options_parse(task, &usage, groups, argc, argv).operands.items[0];
    store_backup(task, settings.database, target, settings.force);
    print_line(stdout, "Copied %s to %s", settings.database, target);
    return EXIT_DONE;
}

const Command command_backup = {"backup", "Copies the database, even while a server runs", run};
