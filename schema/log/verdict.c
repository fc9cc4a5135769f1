#include "schema/log/verdict.h"

#include <inttypes.h>
#include <string.h>

#include "core/game/judged.h"
#include "core/monitor/power.h"
#include "core/policy/passive.h"
#include "schema/status.h"
#include "schema/trace.h"

static const TesterState *read_start(Task *task, const Node *node, const Strategy *strategy) {
    if (!node->value)
        return NULL;
    TesterState *state = NEW(task, TesterState);
    if (!strategy)
        node_error(node, "only a strategy has states; give the whole trace");
    else if (!strategy->exact)
        node_error(node, "the strategy is not exact, so it has no states; give the whole trace");
    else
        read_state(task, node, strategy->tester, state);
    return state;
}

static Session *start_session(Task *task, LogJudge judge, SessionOptions options) {
    Oracle oracle = {.specification = judge.specification};
    Session *session = judge.strategy
                           ? session_new_with(task, judge.strategy, options)
                           : session_of(task, monitor_new(task, oracle, judge.tolerance, NULL),
                                        passive_policy_new(task));
    if (judge.time_unit != NO_TIME_UNIT)
        monitor_set_time_unit(session_monitor(session), judge.time_unit);
    return session;
}

typedef struct {
    Task *task;
    LogReader *log;
    LogVerdict verdict;
    bool is_in_step;
} Following;

static void keep_step(Following *following, Step step) {
    if (!following->verdict.trace)
        return;
    step.action = step.action ? task_string(following->task, step.action) : NULL;
    VECTOR_PUSH(following->task, following->verdict.trace->steps, step);
}

/* The deciding step is always the one at which the verdict last changed. */
static void follow(void *context) {
    Following *following = context;
    Session *session = following->verdict.session;
    Verdict before = session ? session_verdict(session) : VERDICT_RUNNING;
    for (Step step; log_next(following->log, &step);) {
        keep_step(following, step);
        following->is_in_step = true;
        session_step(session, step);
        following->is_in_step = false;
        Verdict now = session_verdict(session);
        if (now != before)
            following->verdict.line = now == VERDICT_RUNNING ? 0 : log_line(following->log);
        before = now;
    }
}

LogVerdict log_judge(Task *task, LogReader *log, LogJudge judge, const char **stage) {
    SessionOptions options = {.tolerance = judge.tolerance,
                              .start = read_start(task, &log_heading(log)->state, judge.strategy),
                              .attempts = read_attempts(&log_heading(log)->attempts)};
    Following following = {.task = task, .log = log, .verdict.log = log};
    if (judge.keeps_trace)
        following.verdict.trace = NEW(task, Trace);
    if (stage)
        *stage = "/state";
    if (!log_has_faults(log))
        following.verdict.session = start_session(task, judge, options);
    if (stage)
        *stage = "/trace";
    log_expect(log,
               judge.strategy ? strategy_alphabet(judge.strategy)
                              : &judge.specification.whole->alphabet,
               judge.time_unit);
    Failure failure;
    if (!failure_catch(follow, &following, &failure)) {
        size_t length = strlen(failure.message);
        if (following.is_in_step && log_line(log))
            snprintf(failure.message + length, sizeof failure.message - length,
                     ", at line %" PRIu64 " of the log", log_line(log));
        failure_pass_on(&failure);
    }
    return log_has_faults(log) ? (LogVerdict){.log = log} : following.verdict;
}

void write_log_verdict_members(JsonWriter *writer, const LogVerdict *verdict, bool with_move) {
    Task *task = writer->text.task;
    if (with_move) {
        TestStatus status = session_status(task, verdict->session);
        write_status_members(writer, &status);
    } else {
        Judgement judgement = session_judgement(task, verdict->session);
        write_judgement_members(writer, &judgement);
    }
    if (verdict->line)
        write_integer(writer, "line", (int64_t)verdict->line);
    else if (log_has_lines(verdict->log))
        write_null(writer, "line");
    if (log_options(verdict->log)->ignore_unknown)
        write_integer(writer, "ignored", (int64_t)log_ignored(verdict->log));
    if (verdict->trace)
        write_trace(writer, "trace", verdict->trace);
}
