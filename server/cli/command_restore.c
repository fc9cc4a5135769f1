#include <stdio.h>

#include "schema/printable.h"
#include "server/cli/command.h"
#include "server/cli/options.h"
#include "server/store/store.h"

typedef struct {
    const char *database;
} Settings;

static const Option options[] = {
    {"db", OPTION_TEXT(Settings, database), .value_name = "FILE", .initial = "tactus.db",
     .help = "The database to replace, or to create."},
    {0},
};

static const Usage usage = {
    .operands = "BACKUP",
    .description =
        "Puts a copy of BACKUP in the database's place. Stop the server first. The database that "
        "was there is kept beside it under another name. Run as root, this gives the copy to the "
        "owner of the database's folder, so that the server can open it.",
};

static ExitCode run(Task *task, int argc, char **argv) {
    Settings settings = {0};
    OptionGroup groups[] = {{options, &settings, .from_environment = true}, {0}};
    const char *backup = options_parse(task, &usage, groups, argc, argv).operands.items[0];
    const char *kept = store_restore(task, settings.database, backup);
    print_line(stdout, "Restored %s from %s", settings.database, backup);
    if (kept)
        print_line(stdout, "The database before it is now %s", kept);
    return EXIT_DONE;
}

const Command command_restore = {"restore", "Puts a backup in the database's place", run};
