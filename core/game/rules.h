/* Rules: a strategy as a table, for people to read. Sessions do not need it. */
#ifndef TACTUS_GAME_RULES_H
#define TACTUS_GAME_RULES_H

#include "core/game/strategy.h"

typedef enum {
    RULE_GOAL,  /* the purpose is met */
    RULE_SEND,  /* send `action` at once */
    RULE_DELAY, /* wait until `until` holds, then send `action` */
    RULE_WAIT,  /* wait until `until` holds: time, or a hidden step, then lowers the rank */
    RULE_AWAIT, /* wait for one of the outputs in `expect`, while one can come */
} RuleKind;

typedef struct {
    Conjunction zone;
    Rank rank;
    RuleKind kind;
    const char *action;
    Condition until;
    Strings expect;
} Rule;

typedef VECTOR(Rule) Rules;

/* The rules of one location of the tester, by ascending rank, allocated in `task`. Their zones are
 * disjoint, and together hold the states that have a rank. With an exact tester and no tolerance,
 * they give the moves that sessions give. Costs the location's ranks times the zones of its edges'
 * targets. */
Rules rules_of_location(Task *task, const Strategy *strategy, uint32_t location);

#endif
