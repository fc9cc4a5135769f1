/* /v1/strategies: summaries and views. */
#include "schema/views/views.h"
#include "server/http/resources/collections.h"
#include "server/limits.h"

static void write_strategy(JsonWriter *writer, const Record *record) {
    write_members(writer, record->strategy.summary);
    write_id(writer, "job", record->strategy.job);
    write_id(writer, "suite", record->strategy.suite);
    write_names(writer, record->strategy.names);
    write_time(writer, "created", record->strategy.created);
}

void strategy_list(Exchange *exchange) {
    reply_list(exchange, write_strategy, NULL);
}

void strategy_read(Exchange *exchange) {
    Record record = addressed_record(exchange);
    reply_record(exchange, write_strategy, &record);
}

static ViewQuery read_query(Exchange *exchange, uint32_t usual_limit) {
    exchange_require(exchange, LANE_BRIEF);
    /* All that a view can find wrong is in the query. */
    exchange->refusal.status = STATUS_BAD_REQUEST;
    return (ViewQuery){
        .limit = query_count(exchange, "limit", usual_limit, usual_limit > 0, UINT32_MAX),
        .cursor = exchange_query(exchange, "cursor"),
        .location = exchange_query(exchange, "location"),
        .around = exchange_query(exchange, "around"),
        .radius = query_count(exchange, "radius", 1, 0, UINT32_MAX),
    };
}

static void reply_automaton(Exchange *exchange, AutomatonView view) {
    static const char *const formats[] = {"json", "dot", NULL};
    bool is_dot = exchange_query_choice(exchange, "format", formats) == 1;
    ViewQuery query = read_query(exchange, is_dot ? 0 : LIMIT_VIEW_ITEMS_DEFAULT);
    const Strategy *strategy = addressed_strategy(exchange);
    JsonWriter writer = exchange_writer(exchange);
    if (is_dot) {
        print_automaton_dot(&writer.text, strategy, view, &query);
        exchange_reply(exchange, STATUS_OK, "text/vnd.graphviz; charset=utf-8", writer.text.bytes,
                       writer.text.length);
    } else {
        write_automaton_view(&writer, strategy, view, &query);
        exchange_reply_json(exchange, STATUS_OK, &writer);
    }
}

void strategy_product(Exchange *exchange) {
    reply_automaton(exchange, VIEW_PRODUCT);
}

void strategy_tester(Exchange *exchange) {
    reply_automaton(exchange, VIEW_TESTER);
}

typedef void ListView(JsonWriter *writer, const Strategy *strategy, const ViewQuery *query);

static void reply_list_view(Exchange *exchange, ListView *write_view) {
    ViewQuery query = read_query(exchange, LIMIT_VIEW_ITEMS_DEFAULT);
    JsonWriter writer = exchange_writer(exchange);
    write_view(&writer, addressed_strategy(exchange), &query);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

void strategy_ranks(Exchange *exchange) {
    reply_list_view(exchange, write_ranks_view);
}

void strategy_rules(Exchange *exchange) {
    reply_list_view(exchange, write_rules_view);
}
