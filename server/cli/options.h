/* Command-line options. One table gives each option its name, default, range and help, and the
 * field that it fills:
 *
 *     static const Option options[] = {
 *         {"seed", OPTION_INTEGER(Settings, seed), .initial = "1", .help = "Seeds every choice."},
 *         {"output", OPTION_TEXT(Settings, output), .letter = 'o', .value_name = "FILE", ...},
 *         {0},
 *     };
 *     Settings settings = {0};
 *     OptionGroup groups[] = {{options, &settings}, {input_options, &inputs}, {0}};
 *     Arguments arguments = options_parse(task, &usage, groups, argc, argv);
 *
 * A value comes from the command line, else from the environment, else from `initial`; with none
 * of these, the field is left as it was. Options and operands may come in any order. */
#ifndef TACTUS_CLI_OPTIONS_H
#define TACTUS_CLI_OPTIONS_H

#include "core/base/duration.h"
#include "core/base/vector.h"

typedef enum {
    OPTION_TYPE_FLAG,
    OPTION_TYPE_TEXT,
    OPTION_TYPE_LIST,
    OPTION_TYPE_CHOICE,
    OPTION_TYPE_INTEGER,
    OPTION_TYPE_REAL,
    OPTION_TYPE_TIME,
    OPTION_TYPE_DURATION,
} OptionType;

/* Does not compile unless the field has the type that the option writes. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define OPTION_FIELD(kind, Type, Settings, field)                                                  \
    .type = kind, .offset = _Generic(((Settings *)0)->field, Type : offsetof(Settings, field))
/* NOLINTEND(bugprone-macro-parentheses) */

#define OPTION_FLAG(Settings, field) OPTION_FIELD(OPTION_TYPE_FLAG, bool, Settings, field)
#define OPTION_TEXT(Settings, field) OPTION_FIELD(OPTION_TYPE_TEXT, const char *, Settings, field)
/* Values between commas; the option may be repeated. `items` is not NULL once the option was given,
 * even with an empty value. Commas within brackets, as in `P(1,2)`, do not separate. */
#define OPTION_LIST(Settings, field) OPTION_FIELD(OPTION_TYPE_LIST, Strings, Settings, field)
/* The index of one of the words of `value_name`, such as "edges|locations". */
#define OPTION_CHOICE(Settings, field) OPTION_FIELD(OPTION_TYPE_CHOICE, int, Settings, field)
#define OPTION_INTEGER(Settings, field) OPTION_FIELD(OPTION_TYPE_INTEGER, int64_t, Settings, field)
#define OPTION_REAL(Settings, field) OPTION_FIELD(OPTION_TYPE_REAL, double, Settings, field)
/* A time of the model: a number of its units, or a duration. See option_ticks. */
#define OPTION_TIME(Settings, field) OPTION_FIELD(OPTION_TYPE_TIME, TimeOption, Settings, field)
/* A wall-clock time in seconds, written with ns, us, ms, s, m, h or d; a bare number is seconds. */
#define OPTION_DURATION(Settings, field) OPTION_FIELD(OPTION_TYPE_DURATION, double, Settings, field)

/* Options are read before the model is, so a duration has to wait for its unit. */
typedef struct {
    const char *origin; /* such as "--watch"; NULL if the option was not given */
    bool is_duration;
    int64_t amount; /* a Duration or Ticks */
} TimeOption;

/* The time, or `otherwise` if none was given. Raises FAILURE_INPUT for a duration without a unit.
 */
Ticks option_ticks(TimeOption time, Duration unit, Ticks otherwise);

typedef struct {
    const char *name; /* without the dashes; NULL ends a table */
    OptionType type;
    size_t offset;
    char letter;            /* for a short form such as -o, or 0 */
    const char *value_name; /* in the help; each type has a default */
    const char *initial;    /* the default, written as a user would; or NULL */
    double least, greatest; /* of a number; a `greatest` of 0 is no bound */
    const char *help;       /* whole sentences, without the default */
} Option;

/* A table and the structure that it fills. Commands may share tables. */
typedef struct {
    const Option *options; /* NULL ends a list of groups */
    void *settings;
    const char *title;     /* above the group in the help; or NULL to go on with the group before */
    bool from_environment; /* --max-body is also TACTUS_MAX_BODY */
} OptionGroup;

typedef struct {
    /* Such as "SPEC [PURPOSE]", or "SPEC TRACE...". Their number is checked against these words. */
    const char *operands;
    const char *description; /* paragraphs, which the help wraps; indented lines stay as they are */
    bool takes_command;      /* what follows `--` is a command, and not more operands */
} Usage;

/* An option as it stood on the command line. */
typedef struct {
    const char *name;
    const char *value; /* NULL for a flag that had none */
    bool is_flag;
} GivenOption;

typedef struct {
    VECTOR(GivenOption) options;
    Strings operands;
    char **command; /* what follows `--`, ending in NULL; NULL if nothing does */
} Arguments;

/* argv[0] is the subcommand's name. Raises FAILURE_INPUT for bad usage. Given --help, it prints the
 * help and ends the process. */
Arguments options_parse(Task *task, const Usage *usage, const OptionGroup *groups, int argc,
                        char **argv);

bool arguments_give(const Arguments *arguments, const char *option_name);

#endif
