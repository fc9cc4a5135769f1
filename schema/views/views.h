/* Views of a strategy: its product, tester, ranks and rules, a page at a time.
 *
 * A page costs what its own locations cost, except that a neighbourhood also takes one pass over
 * all edges. Each function raises FAILURE_INPUT, before it writes anything, if the query is wrong.
 * Scratch space comes from the task of the text. automaton.schema.json, ranks.schema.json and
 * rules.schema.json describe the answers. */
#ifndef TACTUS_SCHEMA_VIEWS_H
#define TACTUS_SCHEMA_VIEWS_H

#include "core/game/strategy.h"
#include "schema/json/writer.h"

/* The strings are the user's, or NULL. */
typedef struct {
    uint32_t limit;       /* locations of an automaton, or items of a list; 0 for all */
    const char *cursor;   /* the "next" of the page before */
    const char *location; /* only the location with this id */
    const char *around;   /* only those within `radius` edges of this one, the nearest first */
    uint32_t radius;
} ViewQuery;

typedef enum { VIEW_PRODUCT, VIEW_TESTER } AutomatonView;

void write_automaton_view(JsonWriter *writer, const Strategy *strategy, AutomatonView view,
                          const ViewQuery *query);
/* The same page in Graphviz's language. */
void print_automaton_dot(Text *text, const Strategy *strategy, AutomatonView view,
                         const ViewQuery *query);

/* {items, next} */
void write_ranks_view(JsonWriter *writer, const Strategy *strategy, const ViewQuery *query);
void write_rules_view(JsonWriter *writer, const Strategy *strategy, const ViewQuery *query);

#endif
