/* What a specification says of the end of a trace: where it may be, and what a correct
 * implementation might do next. Each answer replays the trace, so no live run is touched. */
#include "core/simulate/simulator.h"
#include "schema/snapshot.h"
#include "schema/specification.h"
#include "schema/times.h"
#include "schema/trace.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/models.h"

static void reply_snapshot(Exchange *exchange, const SpecificationSource *source,
                           const Trace *trace, Ticks tolerance) {
    uint32_t steps = query_count(exchange, "steps", trace->steps.count, 0, trace->steps.count);
    Snapshot snapshot = snapshot_after(exchange->task, source, trace, steps, tolerance);
    JsonWriter writer = exchange_writer(exchange);
    write_snapshot(&writer, NULL, &snapshot);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

static Trace read_steps(Exchange *exchange, const Node *list, const Alphabet *alphabet) {
    Trace trace = {0};
    Ticks elapsed = 0;
    if (node_type(list) != NODE_ARRAY)
        node_error(list, "expected a list of steps");
    refuse_faults(exchange, list->document->diagnostics);
    for (uint32_t at = 0; at < node_count(list); at++) {
        Node item = node_item(list, at);
        StepNodes nodes;
        Step step = {0};
        if (node_fields(&item, (Field[]){{"delay", &nodes.delay, OPTIONAL},
                                         {"at", &nodes.at, OPTIONAL},
                                         {"action", &nodes.action, OPTIONAL},
                                         {0}}))
            read_step(exchange->task, &nodes, alphabet, elapsed, &step);
        elapsed += step.delay;
        VECTOR_PUSH(exchange->task, trace.steps, step);
    }
    return trace;
}

void model_snapshot(Exchange *exchange) {
    exchange_require(exchange, LANE_BRIEF);
    const Node *root = read_body(exchange);
    const Diagnostics *diagnostics = root->document->diagnostics;
    Node specification, steps, given_tolerance;
    node_fields(root, (Field[]){{"specification", &specification, REQUIRED},
                                {"trace", &steps, REQUIRED},
                                {"tolerance", &given_tolerance, OPTIONAL},
                                {0}});
    refuse_faults(exchange, diagnostics);
    const Node *node =
        read_given_document(exchange, &specification, COLLECTION_SPECIFICATIONS).node;
    refuse_faults(exchange, diagnostics);
    Compiled compiled = {0};
    compile_nodes(exchange->task, node, NULL, &compiled);
    refuse_faults(exchange, diagnostics);
    Trace trace = read_steps(exchange, &steps, &compiled.model->alphabet);
    Ticks tolerance = 0;
    if (read_model_time(&given_tolerance, compiled.model->time_unit, &tolerance) &&
        tolerance > LIMIT_TOLERANCE * TICKS_PER_UNIT)
        node_error(&given_tolerance, "the tolerance must be from 0 to %d time units",
                   LIMIT_TOLERANCE);
    refuse_faults(exchange, diagnostics);
    reply_snapshot(exchange, compiled.specification, &trace, tolerance);
}

typedef struct {
    RunRecord record;
    Trace trace;
    const SpecificationSource *source;
} StoredRun;

static StoredRun addressed_run(Exchange *exchange) {
    StoredRun run = {0};
    Store *store = use_store(exchange);
    if (!store_get_run(exchange->task, store, exchange->id, &run.record, &run.trace))
        refuse_missing(exchange);
    Sources sources = addressed_sources(exchange, &(Record){.run = run.record});
    Diagnostics *diagnostics = new_diagnostics(exchange);
    run.source = read_specification(exchange->task, parse_own_text(exchange, sources.specification,
                                                                   "/specification", diagnostics));
    refuse_faults(exchange, diagnostics);
    return run;
}

void run_snapshot(Exchange *exchange) {
    StoredRun run = addressed_run(exchange);
    reply_snapshot(exchange, run.source, &run.trace, run.record.tolerance);
}

static Ticks query_wait(Exchange *exchange) {
    const char *text = exchange_query(exchange, "wait");
    Ticks wait = TICKS_NEVER;
    if (text && ticks_parse(text, &wait) != TICKS_OK)
        exchange_refuse(exchange, STATUS_BAD_REQUEST,
                        "the parameter \"wait\" must be a number of time units, not \"%.100s\"",
                        text);
    return wait;
}

void run_simulate(Exchange *exchange) {
    Ticks wait = query_wait(exchange);
    uint64_t seed = query_count(exchange, "seed", 1, 0, UINT32_MAX);
    StoredRun run = addressed_run(exchange);
    /* Or else one seed would make the same choice at every step. */
    seed = seed << 32 | run.trace.steps.count;
    Simulator *simulator = simulator_after(
        exchange->task, specification_compile(exchange->task, run.source), &run.trace, seed);
    if (!simulator)
        exchange_refuse(exchange, STATUS_CONFLICT,
                        "the simulator cannot go on from this run, since no run of the "
                        "specification has these steps at exactly these times");
    Step output = simulator_next_output(simulator, wait);
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_integer(&writer, "step", run.trace.steps.count);
    if (output.action)
        write_step(&writer, "output", output);
    else
        write_null(&writer, "output");
    write_object_end(&writer);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}
