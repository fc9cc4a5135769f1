#include "schema/summary.h"

#include <string.h>

#include "core/game/avoided.h"
#include "core/game/judged.h"

void write_suggestion(JsonWriter *writer, const char *name, Suggestion suggestion) {
    const SuggestedList *list = suggestion.items, *end = list + suggestion.count;
    write_object(writer, name);
    while (list < end) {
        const char *key = list->key;
        if (!list->member) {
            write_strings(writer, key, list++->names);
            continue;
        }
        write_object(writer, key);
        for (; list < end && strcmp(list->key, key) == 0; list++)
            write_strings(writer, list->member, list->names);
        write_object_end(writer);
    }
    write_object_end(writer);
}

void write_diagnostics(JsonWriter *writer, const char *key, const DiagnosticList *list) {
    Task *scratch = task_child(writer->text.task);
    write_array(writer, key);
    for (uint32_t i = 0; list && i < list->count; i++) {
        const Place *place = &list->items[i].place;
        write_object(writer, NULL);
        write_string(writer, "pointer", place->pointer ? place->pointer : "");
        write_string(writer, "message", diagnostic_sentence(scratch, &list->items[i]));
        if (place->line)
            write_integer(writer, "line", place->line);
        if (place->column)
            write_integer(writer, "column", place->column);
        if (list->items[i].suggestion.count)
            write_suggestion(writer, "suggestion", list->items[i].suggestion);
        write_object_end(writer);
    }
    write_array_end(writer);
    task_delete(scratch);
}

void write_rank(JsonWriter *writer, const char *key, Rank rank) {
    if (!rank_exists(rank)) {
        write_null(writer, key);
        return;
    }
    write_object(writer, key);
    write_integer(writer, "losses", rank.losses);
    write_integer(writer, "steps", rank.steps);
    write_object_end(writer);
}

static void write_size(JsonWriter *writer, const char *key, const Automaton *automaton) {
    write_object(writer, key);
    write_integer(writer, "locations", automaton->locations.count);
    write_integer(writer, "edges", automaton->edges.count);
    write_integer(writer, "clocks", automaton->clock_names.count - 1);
    write_object_end(writer);
}

static void write_statistics(JsonWriter *writer, const Strategy *strategy) {
    write_object(writer, "statistics");
    write_size(writer, "product", strategy->product);
    write_size(writer, "tester", strategy->tester);
    write_integer(writer, "ranked_zones",
                  strategy->ranks->first[strategy->tester->locations.count]);
    write_object(writer, "seconds");
    write_real(writer, "exploring", strategy->timings.exploring);
    write_real(writer, "determinizing", strategy->timings.determinizing);
    write_real(writer, "solving", strategy->timings.solving);
    write_object_end(writer);
    write_object_end(writer);
}

/* Only the product lists the values that actions carry, but a guide has its markers too. */
static void write_actions(JsonWriter *writer, const char *key, const Strategy *strategy,
                          ActionKind kind) {
    const Alphabet *alphabet = &strategy->product->alphabet;
    write_array(writer, key);
    for (uint32_t i = 0; i < alphabet->actions.count; i++) {
        const Action *action = &alphabet->actions.items[i];
        if (alphabet_kind_of(strategy_alphabet(strategy), action->name) == kind &&
            action->value_count == 0)
            write_string(writer, NULL, action->name);
    }
    write_array_end(writer);
}

void write_summary_members(JsonWriter *writer, const Strategy *strategy,
                           const DiagnosticList *warnings) {
    Rank initial = ranks_initial(strategy->ranks, strategy->tester);
    write_bool(writer, "reachable", rank_exists(initial));
    if (strategy_is_avoided(writer->text.task, strategy))
        write_bool(writer, "avoided", true);
    write_bool(writer, "exact", strategy->exact);
    if (!strategy->exact)
        write_string(writer, "reason", strategy->inexact_reason);
    if (strategy->aim) {
        write_string(writer, "fault", strategy->aim->fault);
        write_integer(writer, "guide_scale", strategy->aim->scale);
    }
    write_rank(writer, "initial_rank", initial);
    write_actions(writer, "inputs", strategy, ACTION_INPUT);
    write_actions(writer, "outputs", strategy, ACTION_OUTPUT);
    write_statistics(writer, strategy);
    write_diagnostics(writer, "warnings", warnings);
}
