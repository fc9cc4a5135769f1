/* /v1/strategies/{id}/move and /verdict: answers about a trace, with nothing stored. */
#include "schema/status.h"
#include "schema/times.h"
#include "schema/trace.h"
#include "server/http/resources/common.h"

typedef struct {
    const Strategy *strategy;
    Ticks tolerance;
    bool has_state;
    TesterState state;
    Trace trace;
} Lookup;

static Lookup read_lookup(Exchange *exchange) {
    Lookup lookup = {.strategy = addressed_strategy(exchange)};
    const Node *root = read_body(exchange);
    Node trace, state = node_member(root, "state"), tolerance;
    lookup.has_state = node_type(&state) != NODE_ABSENT;
    node_fields(root, (Field[]){{"trace", &trace, lookup.has_state ? OPTIONAL : REQUIRED},
                                {"state", &state, OPTIONAL},
                                {"tolerance", &tolerance, OPTIONAL},
                                {0}});
    read_model_time(&tolerance, lookup.strategy->product->time_unit, &lookup.tolerance);
    if (lookup.has_state && !lookup.strategy->exact)
        node_error(&state, "the strategy is not exact, so it has no states; give the whole trace");
    else if (lookup.has_state)
        read_state(exchange->task, &state, lookup.strategy->tester, &lookup.state);
    read_trace(exchange->task, &trace, &lookup.strategy->product->alphabet, &lookup.trace);
    refuse_faults(exchange, root->document->diagnostics);
    return lookup;
}

static Session *follow_lookup(Exchange *exchange) {
    Task *task = exchange->task;
    Lookup lookup = read_lookup(exchange);
    exchange->refusal.place.pointer = "/state";
    Session *session = lookup.has_state
                           ? session_new_at(task, lookup.strategy, lookup.tolerance, &lookup.state)
                           : session_new(task, lookup.strategy, lookup.tolerance);
    exchange->refusal.place.pointer = "/trace";
    for (uint32_t i = 0; i < lookup.trace.steps.count; i++) {
        task_check(task);
        session_step(session, lookup.trace.steps.items[i]);
    }
    return session;
}

void strategy_move(Exchange *exchange) {
    TestStatus status = session_status(exchange->task, follow_lookup(exchange));
    JsonWriter writer = exchange_writer(exchange);
    write_status(&writer, NULL, &status);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

void strategy_verdict(Exchange *exchange) {
    Judgement judgement = session_judgement(exchange->task, follow_lookup(exchange));
    JsonWriter writer = exchange_writer(exchange);
    write_judgement(&writer, NULL, &judgement);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}
