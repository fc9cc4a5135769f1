#include "server/cli/inputs.h"

#include <string.h>
#include <unistd.h>

#include "core/base/machine.h"
#include "schema/ecdar.h"
#include "schema/specification.h"
#include "schema/xta/reader.h"
#include "server/cli/faults.h"
#include "server/cli/files.h"
#include "server/cli/progress.h"

const Option specification_options[] = {
    {"time-unit", OPTION_DURATION(InputSettings, time_unit), .least = 1e-9,
     .greatest = LIMIT_TIME_UNIT_SECONDS,
     .help = "How long one time unit of the model lasts. If SPEC has a \"time_unit\" of its own, "
             "this plays it faster or slower."},
    {"unaccepted-inputs", OPTION_TEXT(InputSettings, unaccepted_inputs),
     .value_name = "assume|avoid|ignored",
     .help = "How to read an input that a state has no enabled edge for, in place of SPEC's key "
             "\"unaccepted_inputs\". With assume it is allowed if some possible state accepts it, "
             "and with avoid only if all do. With ignored, such a state takes it and changes "
             "nothing."},
    {0},
};

const Option interface_options[] = {
    {"inputs", OPTION_LIST(InputSettings, interface.inputs), .value_name = "CHANNEL,...",
     .help = "What the tester sends. Without --inputs and --outputs, the channels that are only "
             "received are inputs, and those only sent are outputs. A channel c in both lists "
             "has the input c? and the output c!."},
    {"outputs", OPTION_LIST(InputSettings, interface.outputs), .value_name = "CHANNEL,...",
     .help = "What the tester observes."},
    {"environment", OPTION_LIST(InputSettings, interface.environment), .value_name = "PROCESS,...",
     .help = "The processes or templates that stand for the tester's side."},
    {"values", OPTION_LIST(InputSettings, interface.values), .value_name = "CHANNEL=VARIABLE,...",
     .help = "The variables whose values a channel carries. Repeat a channel for more than one. "
             "Default: those that the environment writes and the system reads."},
    {"restart", OPTION_TEXT(InputSettings, interface.restart), .value_name = "ACTION",
     .help = "Adds an input of this name that leads back to the initial state."},
    {0},
};

const Option limit_options[] = {
    {"seconds", OPTION_DURATION(InputSettings, seconds), .greatest = 1e9,
     .help = "Gives up synthesis after this long. Default: never."},
    {"memory-mb", OPTION_INTEGER(InputSettings, memory_mb), .least = 1, .greatest = 1e9,
     .help = "Gives up at this much memory. Default: three quarters of what the machine or the "
             "container has."},
    {"tester-clocks", OPTION_INTEGER(InputSettings, tester_clocks), .least = 1,
     .greatest = LIMIT_TESTER_CLOCKS,
     .help = "The most clocks that the tester of a nondeterministic model may get."},
    {"threads", OPTION_INTEGER(InputSettings, threads), .least = 1, .greatest = 1024,
     .help = "Threads for synthesis. The result is the same for any number. Default: one for each "
             "processor."},
    {0},
};

Duration inputs_time_unit(const InputSettings *settings, Duration declared) {
    return settings->time_unit > 0 ? (Duration)(settings->time_unit * DURATION_SECOND + 0.5)
                                   : declared;
}

UnacceptedInputs inputs_given_reading(const InputSettings *settings) {
    if (!settings->unaccepted_inputs)
        return UNACCEPTED_UNSTATED;
    UnacceptedInputs given = unaccepted_of_name(settings->unaccepted_inputs);
    if (given != UNACCEPTED_UNSTATED)
        return given;
    failure_raise(FAILURE_INPUT,
                  "--unaccepted-inputs takes one of assume|avoid|ignored, not \"%s\"",
                  settings->unaccepted_inputs);
}

Task *inputs_limit(Task *task, const InputSettings *settings) {
    size_t machine = (size_t)memory_available();
    size_t memory = settings->memory_mb ? (size_t)settings->memory_mb << 20 : machine / 4 * 3;
    return task_child_limited(task, settings->seconds, memory);
}

SynthesisOptions inputs_synthesis_options(const InputSettings *settings) {
    return (SynthesisOptions){.tester_clocks = (uint32_t)settings->tester_clocks,
                              .threads = settings->threads ? (uint32_t)settings->threads
                                                           : cores_available()};
}

typedef struct {
    Task *task;
    Task *scratch; /* holds the files and their nodes, which are most of a large model's memory */
    Diagnostics diagnostics;
    Origins origins;
} Loader;

static void add_origin(Loader *loader, Origin origin) {
    VECTOR_PUSH(loader->task, loader->origins, origin);
}

static Node parse(Loader *loader, Bytes bytes, const char *base) {
    Node root;
    if (!node_parse(loader->scratch, bytes, base, &loader->diagnostics, &root))
        faults_raise(&loader->diagnostics, &loader->origins);
    return root;
}

static void add_option_origins(Loader *loader, const Interface *interface) {
    const struct {
        const char *name;
        bool is_given;
    } options[] = {{"inputs", interface->inputs.items},
                   {"outputs", interface->outputs.items},
                   {"environment", interface->environment.items},
                   {"values", interface->values.items},
                   {"restart", interface->restart}};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (options[i].is_given)
            add_origin(loader,
                       (Origin){task_format(loader->task, "/specification/%s", options[i].name),
                                task_format(loader->task, "--%s", options[i].name), ORIGIN_OPTION});
}

/* `older` is an envelope or NULL, and `file` is read from `path` or NULL. */
static Node wrap(Loader *loader, const Node *older, const Bytes *file, const char *path,
                 const Interface *interface) {
    add_option_origins(loader, interface);
    add_origin(loader, (Origin){"/values", "--values", ORIGIN_OPTION});
    if (file)
        add_origin(loader, (Origin){"/specification/source", file_title(path), ORIGIN_XML});
    const char *envelope =
        uppaal_envelope_amend(loader->scratch, older, file, interface, &loader->diagnostics);
    if (!envelope)
        faults_raise(&loader->diagnostics, &loader->origins);
    return parse(loader, bytes_of_string(envelope), "/specification");
}

static const char *path_beside(Task *task, const char *anchor, const char *path) {
    const char *slash = strrchr(anchor, '/');
    if (path[0] == '/' || (!slash && strcmp(path, "-") != 0))
        return task_string(task, path);
    return slash ? task_format(task, "%.*s/%s", (int)(slash - anchor), anchor, path) : "./-";
}

static Node load_envelope(Loader *loader, const Node *envelope, const char *path,
                          const Interface *interface) {
    Node source_file = node_member(envelope, "source_file");
    const char *name = NULL;
    if (source_file.value && node_member(envelope, "source").value)
        node_error(&source_file, "give \"source\" or \"source_file\", not both");
    if (node_string(&source_file, &name)) {
        path = path_beside(loader->task, path, name);
        Bytes file = file_read(loader->scratch, path);
        return wrap(loader, envelope, &file, path, interface);
    }
    return interface_is_given(interface) ? wrap(loader, envelope, NULL, path, interface)
                                         : *envelope;
}

/* Ecdar keeps a project's components in a folder, and its global declarations beside that. */
static const char *find_ecdar_globals(Task *task, const char *component) {
    static const char *const PATHS[] = {"GlobalDeclarations.json", "../GlobalDeclarations.json"};
    for (size_t i = 0; i < COUNT_OF(PATHS) && strcmp(component, "-") != 0; i++) {
        const char *path = path_beside(task, component, PATHS[i]);
        if (access(path, F_OK) == 0)
            return path;
    }
    return NULL;
}

/* The declarations go into the component, so that an export needs no other file. */
static Node load_component(Loader *loader, const Node *component, const char *path,
                           Interface interface) {
    const char *globals =
        node_member(component, ECDAR_GLOBALS).value ? NULL : find_ecdar_globals(loader->task, path);
    if (globals) {
        static const char POINTER[] = "/specification/" ECDAR_GLOBALS;
        add_origin(loader, (Origin){POINTER, globals, ORIGIN_JSON});
        Node root = parse(loader, file_read(loader->scratch, globals), POINTER);
        Node declarations = node_member(&root, "declarations");
        node_require(&declarations);
        if (node_string(&declarations, &interface.global_declarations))
            add_origin(loader,
                       (Origin){POINTER, task_format(loader->task, "%s: /declarations", globals),
                                ORIGIN_JSON});
    }
    return wrap(loader, component, NULL, path, &interface);
}

static bool has_suffix(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

static Node load_specification(Loader *loader, const char *path, const InputSettings *settings) {
    const Interface *interface = &settings->interface;
    Bytes file = file_read(loader->scratch, path);
    add_origin(loader, (Origin){"/specification", file_title(path), ORIGIN_JSON});
    if (looks_like_xml(file) || has_suffix(path, ".xml") || has_suffix(path, ".xta") ||
        looks_like_xta(loader->scratch, file))
        return wrap(loader, NULL, &file, path, interface);
    Node root = parse(loader, file, "/specification");
    if (is_envelope(&root))
        return load_envelope(loader, &root, path, interface);
    if (is_ecdar_component(&root))
        return load_component(loader, &root, path, *interface);
    if (interface_is_given(interface) && !settings->is_interface_shared)
        failure_raise(FAILURE_INPUT,
                      "--inputs, --outputs, --environment, --values and --restart are for UPPAAL "
                      "files; %s states its own interface",
                      file_title(path));
    return root;
}

static Node load_purpose(Loader *loader, const char *path) {
    bool is_inline = path[0] == '{';
    Bytes file = is_inline ? bytes_of_string(path) : file_read(loader->scratch, path);
    add_origin(loader,
               (Origin){"/purpose", is_inline ? "the purpose" : file_title(path), ORIGIN_JSON});
    return parse(loader, file, "/purpose");
}

static const char *name_of_file(Task *task, const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : file_title(path);
    const char *dot = strrchr(name, '.');
    return task_substring(task, name, dot && dot > name ? (size_t)(dot - name) : strlen(name));
}

static const SpecificationSource *with_reading(Task *task, const SpecificationSource *stated,
                                               const InputSettings *settings) {
    UnacceptedInputs given = inputs_given_reading(settings);
    if (given == UNACCEPTED_UNSTATED)
        return specification_defaulting_to(task, stated, settings->default_unaccepted_inputs);
    if (settings->is_reading_recorded && given == UNACCEPTED_ASSUME &&
        stated->unaccepted_inputs == UNACCEPTED_UNSTATED)
        return stated;
    return specification_reading_as(task, stated, given);
}

/* Applies the options that every format takes, to the document too: exports hold that. */
static const SpecificationSource *apply_options(Loader *loader, const Node *model,
                                                const InputSettings *settings,
                                                const char **document) {
    const SpecificationSource *stated = read_specification(loader->task, model);
    if (!stated)
        return NULL;
    SpecificationSource source = *with_reading(loader->scratch, stated, settings);
    if (source.time_unit == NO_TIME_UNIT)
        source.time_unit = inputs_time_unit(settings, NO_TIME_UNIT);
    Interface changes = {0};
    if (source.time_unit != stated->time_unit)
        changes.time_unit = task_string(loader->scratch, duration_text(source.time_unit).digits);
    if (source.unaccepted_inputs != stated->unaccepted_inputs)
        changes.unaccepted_inputs = unaccepted_name(source.unaccepted_inputs);
    if (changes.time_unit || changes.unaccepted_inputs)
        *document =
            uppaal_envelope_amend(loader->task, model, NULL, &changes, &loader->diagnostics);
    return COPY_ARRAY(loader->task, &source, 1);
}

Inputs inputs_load(Task *task, const InputSettings *settings, const char *specification,
                   const char *purpose) {
    if (purpose && strcmp(specification, "-") == 0 && strcmp(purpose, "-") == 0)
        failure_raise(FAILURE_INPUT, "only one file can come from standard input");
    Loader loader = {.task = task, .scratch = task_child(task), .diagnostics = {.task = task}};
    Node model = load_specification(&loader, specification, settings);
    Node goal = purpose ? load_purpose(&loader, purpose) : (Node){0};
    Bytes text = model.document->text;
    Inputs inputs = {.document = task_substring(task, text.start, text.size),
                     .is_uppaal = is_envelope(&model) || is_ecdar_component(&model)};
    const SpecificationSource *source = apply_options(&loader, &model, settings, &inputs.document);
    const PurposeSource *purpose_source = read_purpose(task, &goal);
    task_delete(loader.scratch);
    compile_sources(task, source, purpose_source, &loader.diagnostics, &inputs.compiled);
    faults_raise(&loader.diagnostics, &loader.origins);
    faults_print_warnings(&loader.diagnostics, &loader.origins);
    inputs.name = source->name ? source->name : name_of_file(task, specification);
    inputs.warnings = loader.diagnostics.warnings;
    return inputs;
}

typedef struct {
    Task *task;
    Specification specification;
    SynthesisOptions options;
    Strategy *strategy;
} Synthesis;

static void synthesize(void *context) {
    Synthesis *synthesis = context;
    synthesis->strategy =
        strategy_synthesize(synthesis->task, synthesis->specification, synthesis->options);
}

Strategy *inputs_synthesize(Task *task, const InputSettings *settings, const Inputs *inputs) {
    Synthesis synthesis = {task, compiled_specification(&inputs->compiled),
                           inputs_synthesis_options(settings), NULL};
    progress_run(task, synthesize, &synthesis);
    return synthesis.strategy;
}
