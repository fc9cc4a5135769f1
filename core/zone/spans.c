#include "core/zone/spans.h"

#include <string.h>

void spans_add(Task *task, Spans *spans, Span span) {
    if (span_is_empty(span))
        return;
    VECTOR_RESERVE(task, *spans, (size_t)spans->count + 1);
    Span *items = spans->items;
    uint32_t start = 0;
    while (start < spans->count && items[start].last + 1 < span.first)
        start++;
    uint32_t end = start;
    for (; end < spans->count && items[end].first <= span.last + 1; end++) {
        span.first = instant_min(span.first, items[end].first);
        span.last = instant_max(span.last, items[end].last);
    }
    memmove(items + start + 1, items + end, (spans->count - end) * sizeof *items);
    items[start] = span;
    spans->count = spans->count + 1 - (end - start);
}

Span spans_first_gap(const Spans *spans, Span span) {
    for (uint32_t at = 0; at < spans->count; at++) {
        Span member = spans->items[at];
        if (member.first > span.first)
            return (Span){span.first, instant_min(span.last, member.first - 1)};
        span.first = instant_max(span.first, member.last + 1);
    }
    return span;
}

Span spans_around(const Spans *spans, Instant instant) {
    for (uint32_t at = 0; at < spans->count; at++)
        if (spans->items[at].first <= instant && instant <= spans->items[at].last)
            return spans->items[at];
    return SPAN_EMPTY;
}
