/* /move and /verdict of a strategy, and /verdict of a specification: answers about a trace or a
 * log, with nothing stored. */
#include <string.h>

#include "core/game/judged.h"
#include "schema/log/verdict.h"
#include "schema/specification.h"
#include "schema/summary.h"
#include "schema/times.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/models.h"

typedef struct {
    LogReader *log;
    Diagnostics *diagnostics;
    /* Parameters, or NULL. */
    const char *tolerance, *time_unit, *unaccepted_inputs;
    bool with_trace;
} Lookup;

static Duration parse_unit(Exchange *exchange, const char *name, const char *text) {
    Duration unit = NO_TIME_UNIT;
    if (text && (duration_parse(text, &unit) != TICKS_OK || unit == 0 ||
                 unit > LIMIT_TIME_UNIT_SECONDS * DURATION_SECOND))
        exchange_refuse(exchange, STATUS_BAD_REQUEST,
                        "the parameter \"%s\" must be a duration from 1ns to %s, not \"%.100s\"",
                        name, duration_text(LIMIT_TIME_UNIT_SECONDS * DURATION_SECOND).digits,
                        text);
    return unit;
}

/* 0 if there is no text. */
static uint32_t parse_choice(Exchange *exchange, const char *name, const char *text,
                             const char *const *choices) {
    Text list = {.task = exchange->task};
    for (uint32_t at = 0; choices[at]; at++) {
        if (!text || strcmp(text, choices[at]) == 0)
            return at;
        text_add_format(&list, "%s%s", at ? ", " : "", choices[at]);
    }
    exchange_refuse(exchange, STATUS_BAD_REQUEST,
                    "the parameter \"%s\" must be one of %s, not \"%.100s\"", name, list.bytes,
                    text);
}

typedef struct {
    const char *name;
    const char **value;
} LookupParameter;

/* A name may have dashes, as its option has. One that is nearly right must not go unheard; others
 * may be a proxy's. */
static void take_parameter(Exchange *exchange, const LookupParameter *parameters,
                           NamedValue given) {
    char *name = task_string(exchange->task, given.name);
    for (char *dash = name; (dash = strchr(dash, '-'));)
        *dash = '_';
    Spelling spelling = {.wanted = name};
    for (const LookupParameter *parameter = parameters; parameter->name; parameter++) {
        if (strcmp(name, parameter->name) == 0) {
            bool is_flag = strcmp(name, "ignore_unknown") == 0 || strcmp(name, "with_trace") == 0;
            *parameter->value = *given.value ? given.value : is_flag ? "true" : NULL;
            return;
        }
        spelling_offer(&spelling, parameter->name);
    }
    if (spelling.nearest)
        exchange_refuse(exchange, STATUS_BAD_REQUEST, "unknown parameter \"%.100s\"%s", given.name,
                        spelling_hint(exchange->task, &spelling));
}

static LogOptions read_parameters(Exchange *exchange, Lookup *lookup) {
    static const char *const marks[] = {"auto", "point", "comma", NULL};
    static const char *const flags[] = {"false", "true", "0", "1", NULL};
    LogOptions options = {.is_request = true};
    const char *log_unit = NULL, *decimal = NULL, *ignore_unknown = NULL, *with_trace = NULL;
    const LookupParameter parameters[] = {{"tolerance", &lookup->tolerance},
                                          {"time_unit", &lookup->time_unit},
                                          {"unaccepted_inputs", &lookup->unaccepted_inputs},
                                          {"time_column", &options.time_column},
                                          {"delay_column", &options.delay_column},
                                          {"action_column", &options.action_column},
                                          {"log_unit", &log_unit},
                                          {"origin", &options.origin},
                                          {"ignore_unknown", &ignore_unknown},
                                          {"with_trace", &with_trace},
                                          {"decimal", &decimal},
                                          {"encoding", &options.encoding},
                                          {0}};
    NamedValues given = exchange_queries(exchange);
    for (uint32_t at = 0; at < given.count; at++)
        take_parameter(exchange, parameters, given.items[at]);
    options.log_unit = parse_unit(exchange, "log_unit", log_unit);
    options.decimal = (DecimalMark)parse_choice(exchange, "decimal", decimal, marks);
    options.ignore_unknown = parse_choice(exchange, "ignore_unknown", ignore_unknown, flags) % 2;
    lookup->with_trace = parse_choice(exchange, "with_trace", with_trace, flags) % 2;
    return options;
}

static Lookup open_lookup(Exchange *exchange) {
    Lookup lookup = {.diagnostics = new_diagnostics(exchange)};
    LogOptions options = read_parameters(exchange, &lookup);
    const Text *body = exchange_body(exchange);
    lookup.log = log_open(exchange->task, (LogInput){.bytes = {body->bytes, body->length}},
                          &options, lookup.diagnostics);
    if (log_is_unreadable(lookup.log))
        refuse_unreadable(exchange, lookup.diagnostics);
    return lookup;
}

static Ticks parse_tolerance(Exchange *exchange, const char *text, Duration unit) {
    Ticks ticks = 0;
    Duration duration = 0;
    if (unit != NO_TIME_UNIT && duration_parse(text, &duration) == TICKS_OK)
        return duration_ticks(duration, unit);
    if (ticks_parse(text, &ticks) != TICKS_OK)
        exchange_refuse(exchange, STATUS_BAD_REQUEST,
                        "the parameter \"tolerance\" must be a number of time units, or with a "
                        "\"time_unit\" a duration, not \"%.100s\"",
                        text);
    return ticks;
}

/* A parameter comes before what the body records, and that before the model's `time_unit`. */
static void answer(Exchange *exchange, const Lookup *lookup, LogJudge judge, bool with_move) {
    const LogHeading *heading = log_heading(lookup->log);
    Duration given = parse_unit(exchange, "time_unit", lookup->time_unit);
    Duration recorded = read_time_unit(&heading->time_unit);
    judge.time_unit = given ? given : recorded ? recorded : judge.time_unit;
    read_model_time(&heading->tolerance, judge.time_unit, &judge.tolerance);
    if (lookup->tolerance)
        judge.tolerance = parse_tolerance(exchange, lookup->tolerance, judge.time_unit);
    judge.keeps_trace = lookup->with_trace;
    LogVerdict verdict =
        log_judge(exchange->task, lookup->log, judge, &exchange->refusal.place.pointer);
    if (log_is_unreadable(lookup->log))
        refuse_unreadable(exchange, lookup->diagnostics);
    refuse_faults(exchange, lookup->diagnostics);
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_log_verdict_members(&writer, &verdict, with_move);
    if (lookup->diagnostics->warnings.count > 0)
        write_diagnostics(&writer, "warnings", &lookup->diagnostics->warnings);
    write_object_end(&writer);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

static void answer_by_strategy(Exchange *exchange, bool with_move) {
    const Strategy *strategy = addressed_strategy(exchange);
    Lookup lookup = open_lookup(exchange);
    if (lookup.unaccepted_inputs)
        exchange_refuse(exchange, STATUS_BAD_REQUEST,
                        "a strategy keeps the \"unaccepted_inputs\" that it was made with");
    answer(exchange, &lookup,
           (LogJudge){.strategy = strategy, .time_unit = strategy_time_unit(strategy)}, with_move);
}

void strategy_move(Exchange *exchange) {
    answer_by_strategy(exchange, true);
}

void strategy_verdict(Exchange *exchange) {
    answer_by_strategy(exchange, false);
}

static const SpecificationSource *with_reading(Exchange *exchange, const Lookup *lookup,
                                               const SpecificationSource *source) {
    UnacceptedInputs reading = read_unaccepted_inputs(&log_heading(lookup->log)->unaccepted_inputs);
    if (lookup->unaccepted_inputs)
        reading = UNACCEPTED_ASSUME + parse_choice(exchange, "unaccepted_inputs",
                                                   lookup->unaccepted_inputs, UNACCEPTED_NAMES);
    return reading == UNACCEPTED_UNSTATED
               ? specification_defaulting_to(exchange->task, source, UNACCEPTED_AVOID)
               : specification_reading_as(exchange->task, source, reading);
}

void specification_verdict(Exchange *exchange) {
    Record record = addressed_record(exchange);
    Lookup lookup = open_lookup(exchange);
    Diagnostics *diagnostics = new_diagnostics(exchange);
    const Node *root = parse_own_text(exchange, record.document.text, "", diagnostics);
    const SpecificationSource *source = read_specification(exchange->task, root);
    refuse_faults(exchange, diagnostics);
    Compiled compiled;
    compile_sources(exchange->task, with_reading(exchange, &lookup, source), NULL, diagnostics,
                    &compiled);
    refuse_faults(exchange, diagnostics);
    answer(exchange, &lookup,
           (LogJudge){.specification = compiled_specification(&compiled),
                      .time_unit = source->time_unit},
           false);
}
