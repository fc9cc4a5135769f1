#include "schema/times.h"

Duration parse_time_unit(const char *text, Place place, Diagnostics *diagnostics) {
    Duration unit = NO_TIME_UNIT;
    if (duration_parse(text, &unit) == TICKS_MALFORMED)
        diagnostics_error(
            diagnostics, place,
            "a time unit is a duration such as \"10ms\", in ns, us, ms, s, min, h or d");
    else if (unit == 0 || unit > LIMIT_TIME_UNIT_SECONDS * DURATION_SECOND)
        diagnostics_error(diagnostics, place,
                          "a time unit must be from 1ns to %s (LIMIT_TIME_UNIT_SECONDS)",
                          duration_text(LIMIT_TIME_UNIT_SECONDS * DURATION_SECOND).digits);
    else
        return unit;
    return NO_TIME_UNIT;
}

Duration read_time_unit(const Node *node) {
    const char *text = "";
    if (node_type(node) != NODE_NUMBER && !node_string(node, &text))
        return NO_TIME_UNIT;
    const Document *document = node->document;
    return parse_time_unit(text, (Place){.pointer = node_pointer(document->task, node)},
                           document->diagnostics);
}

bool read_model_time(const Node *node, Duration unit, Ticks *ticks) {
    const char *text = NULL;
    Duration duration = 0;
    if (node_type(node) != NODE_STRING || !node_string(node, &text) ||
        duration_parse(text, &duration) != TICKS_OK)
        return node_ticks(node, ticks);
    if (unit == NO_TIME_UNIT)
        node_error(
            node,
            "%.40s needs a specification with a \"time_unit\"; or give a number of time units",
            text);
    else
        *ticks = duration_ticks(duration, unit);
    return unit != NO_TIME_UNIT;
}
