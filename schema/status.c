#include "schema/status.h"

#include "schema/summary.h"
#include "schema/trace.h"

/* An end of a window, and its mark if it is open. */
static void write_bound(JsonWriter *writer, const char *key, Ticks value, const char *mark,
                        bool excluded) {
    write_ticks(writer, key, value);
    if (excluded)
        write_bool(writer, mark, true);
}

static void write_window(JsonWriter *writer, const char *key, Span window) {
    write_object(writer, key);
    write_bound(writer, "earliest", instant_floor(window.first), "earliest_excluded",
                instant_is_between_ticks(window.first));
    write_bound(writer, "latest", instant_ceiling(window.last), "latest_excluded",
                instant_is_between_ticks(window.last));
    write_object_end(writer);
}

void write_windows(JsonWriter *writer, const char *key, Spans windows) {
    write_array(writer, key);
    for (uint32_t at = 0; at < windows.count; at++)
        write_window(writer, NULL, windows.items[at]);
    write_array_end(writer);
}

static void write_allowed_output(JsonWriter *writer, const AllowedOutput *output) {
    write_object(writer, NULL);
    write_string(writer, "action", output->action);
    write_windows(writer, "windows", output->windows);
    write_object_end(writer);
}

void write_allowed(JsonWriter *writer, const Allowed *allowed) {
    write_object(writer, "allowed");
    write_array(writer, "outputs");
    for (uint32_t at = 0; at < allowed->outputs.count; at++)
        write_allowed_output(writer, &allowed->outputs.items[at]);
    write_array_end(writer);
    write_bound(writer, "silence", instant_ceiling(allowed->silence), "silence_excluded",
                instant_is_between_ticks(allowed->silence));
    if (allowed->from > 0 || allowed->until != TICKS_NEVER) {
        write_object(writer, "listed");
        write_ticks(writer, "earliest", allowed->from);
        write_ticks(writer, "latest", allowed->until);
        write_object_end(writer);
    }
    write_object_end(writer);
}

static void write_possible_state(JsonWriter *writer, const PossibleState *state) {
    write_object(writer, NULL);
    write_object(writer, "locations");
    for (uint32_t at = 0; at < state->locations.count; at++)
        write_string(writer, state->locations.items[at].process,
                     state->locations.items[at].location);
    write_object_end(writer);
    write_object(writer, "variables");
    for (uint32_t at = 0; at < state->variables.count; at++)
        write_integer(writer, state->variables.items[at].name, state->variables.items[at].value);
    write_object_end(writer);
    write_object(writer, "clocks");
    for (uint32_t at = 0; at < state->clocks.count; at++)
        write_window(writer, state->clocks.items[at].name, state->clocks.items[at].range);
    write_object_end(writer);
    write_object_end(writer);
}

static void write_possible_states(JsonWriter *writer, const PossibleStates *states) {
    write_array(writer, "possible_states");
    for (uint32_t at = 0; at < states->list.count; at++)
        write_possible_state(writer, &states->list.items[at]);
    write_array_end(writer);
    if (states->has_more)
        write_bool(writer, "possible_states_truncated", true);
    if (states->is_approximate)
        write_bool(writer, "possible_states_approximate", true);
}

static void write_missed(JsonWriter *writer, const Missed *missed) {
    write_object(writer, "missed");
    write_object(writer, "deadlines");
    for (uint32_t at = 0; at < missed->deadlines.count; at++)
        write_string(writer, missed->deadlines.items[at].process,
                     missed->deadlines.items[at].location);
    write_object_end(writer);
    write_indices(writer, "edges", missed->edges);
    write_object_end(writer);
}

void write_judgement_members(JsonWriter *writer, const Judgement *judgement) {
    write_string(writer, "verdict", verdict_name(judgement->verdict));
    if (judgement->step == NO_INDEX)
        write_null(writer, "step");
    else
        write_integer(writer, "step", judgement->step);
    write_string(writer, "reason", judgement->reason);
    if (!judgement->allowed)
        return;
    write_allowed(writer, judgement->allowed);
    write_possible_states(writer, &judgement->allowed->before);
    write_missed(writer, &judgement->allowed->missed);
}

void write_status_members(JsonWriter *writer, const TestStatus *status) {
    write_judgement_members(writer, &status->judgement);
    write_rank(writer, "rank", status->rank);
    write_move(writer, "move", status->move);
    if (status->state)
        write_state(writer, "state", status->state);
}

void write_judgement(JsonWriter *writer, const char *key, const Judgement *judgement) {
    write_object(writer, key);
    write_judgement_members(writer, judgement);
    write_object_end(writer);
}

void write_status(JsonWriter *writer, const char *key, const TestStatus *status) {
    write_object(writer, key);
    write_status_members(writer, status);
    write_object_end(writer);
}

void write_move(JsonWriter *writer, const char *key, const Move *move) {
    if (!move) {
        write_null(writer, key);
        return;
    }
    write_object(writer, key);
    if (move->kind == MOVE_SEND) {
        write_string(writer, "kind", "send");
        write_string(writer, "action", move->action);
        write_ticks(writer, "delay", move->delay);
        write_bound(writer, "latest", move->latest, "latest_excluded", move->latest_excluded);
        if (move->warning)
            write_string(writer, "warning", move->warning);
    } else {
        write_string(writer, "kind", "wait");
        write_ticks(writer, "delay", move->delay);
        write_array(writer, "expect");
        for (uint32_t at = 0; at < move->expect.count; at++)
            write_string(writer, NULL, move->expect.items[at]);
        write_array_end(writer);
    }
    write_object_end(writer);
}

void write_state(JsonWriter *writer, const char *key, const TesterState *state) {
    if (!state) {
        write_null(writer, key);
        return;
    }
    write_object(writer, key);
    write_location_id(writer, "location", state->location);
    write_object(writer, "clocks");
    for (uint32_t at = 0; at < state->clocks.count; at++)
        write_ticks(writer, state->clocks.items[at].name, state->clocks.items[at].value);
    write_object_end(writer);
    write_object_end(writer);
}
