#include "server/http/resources/online_runs.h"

#include "schema/specification.h"
#include "server/http/resources/models.h"

/* The largest that every client can hold as a JSON number. */
#define LARGEST_SEED ((INT64_C(1) << 53) - 1)

static void compile_for_run(Exchange *exchange, const Node *specification, const Node *purpose,
                            LiveRun *run, Diagnostics *diagnostics) {
    /* Planning is never a moment's work. */
    run->is_slow = true;
    exchange_start_clock(exchange, &run->budget);
    const SpecificationSource *source = node_type(specification) == NODE_ABSENT
                                            ? NULL
                                            : read_specification(run->task, specification);
    if (source)
        source = specification_defaulting_to(run->task, source, UNACCEPTED_AVOID);
    compile_sources(run->task, source, purpose ? read_purpose(run->task, purpose) : NULL,
                    diagnostics, &run->compiled);
    refuse_faults(exchange, diagnostics);
    run->record.names = compiled_names(run->task, &run->compiled);
}

Sources online_run_read(Exchange *exchange, const OnlineRequest *request, LiveRun *run) {
    RunRecord *record = &run->record;
    record->seed = 1;
    node_integer(&request->seed, 0, LARGEST_SEED, &record->seed);
    GivenDocument specification =
        read_given_document(exchange, &request->specification, COLLECTION_SPECIFICATIONS);
    GivenDocument purpose = read_given_document(exchange, &request->purpose, COLLECTION_PURPOSES);
    compile_for_run(exchange, specification.node, purpose.node, run,
                    request->specification.document->diagnostics);
    record->specification = specification.id;
    record->purpose = purpose.id;
    return given_sources(exchange->task, specification, purpose);
}

bool online_run_load(Exchange *exchange, LiveRun *run) {
    Sources sources;
    if (!store_get_sources(exchange->task, use_store(exchange), COLLECTION_RUNS, exchange->id,
                           &sources))
        return false;
    Diagnostics *diagnostics = new_diagnostics(exchange);
    compile_for_run(
        exchange, parse_own_text(exchange, sources.specification, "/specification", diagnostics),
        sources.purpose ? parse_own_text(exchange, sources.purpose, "/purpose", diagnostics) : NULL,
        run, diagnostics);
    return true;
}

void online_run_open(LiveRun *run) {
    run->online =
        online_test_new(run->task, compiled_specification(&run->compiled), run->record.tolerance,
                        (OnlineOptions){.seed = (uint64_t)run->record.seed,
                                        .has_purpose = run->compiled.purpose != NULL});
    run->session = online_test_begin(run->online);
}

void write_online_heading(JsonWriter *writer, const RunRecord *record) {
    write_id(writer, "specification", record->specification);
    write_id(writer, "purpose", record->purpose);
    write_names(writer, record->names);
    write_integer(writer, "seed", record->seed);
}

void write_online_coverage(JsonWriter *writer, const LiveRun *run) {
    uint32_t total = run->compiled.model->part_count, covered = 0;
    for (uint32_t part = 0; part < total; part++)
        covered += online_test_coverage(run->online)[part] != TAKEN_NEVER;
    write_object(writer, "coverage");
    write_integer(writer, "covered", covered);
    write_integer(writer, "total", total);
    write_object_end(writer);
}

static void write_actions(JsonWriter *writer, const char *key, const Alphabet *alphabet,
                          ActionKind kind) {
    write_array(writer, key);
    for (const Action *action = alphabet->actions.items;
         action && action < alphabet->actions.items + alphabet->actions.count; action++)
        if (action->kind == kind && action->value_count == 0)
            write_string(writer, NULL, action->name);
    write_array_end(writer);
}

void write_online_actions(JsonWriter *writer, const LiveRun *run) {
    const Alphabet *alphabet = monitor_alphabet(session_monitor(run->session));
    write_actions(writer, "inputs", alphabet, ACTION_INPUT);
    write_actions(writer, "outputs", alphabet, ACTION_OUTPUT);
}
