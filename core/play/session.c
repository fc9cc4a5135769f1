#include "core/play/session.h"

#include "core/policy/fault.h"
#include "core/policy/replay.h"

struct Session {
    Monitor *monitor;
    Policy *policy;
    uint32_t step_count;
    uint32_t policy_step; /* at which the policy came to its verdict, or NO_INDEX */
    bool aims_at_fault;
};

Session *session_of(Task *task, Monitor *monitor, Policy *policy) {
    Session *session = NEW(task, Session);
    *session = (Session){.monitor = monitor, .policy = policy, .policy_step = NO_INDEX};
    return session;
}

static Session *session_for_fault(Task *task, const Strategy *strategy, SessionOptions options) {
    const FaultAim *aim = strategy->aim;
    Monitor *monitor = monitor_new(task, (Oracle){.specification = aim->specification},
                                   options.tolerance, options.start);
    bool is_bound_given = options.attempts != 0 && options.attempts != ATTEMPTS_DEFAULT;
    uint32_t attempts = is_bound_given ? options.attempts : LIMIT_FAULT_ATTEMPTS;
    Session *session =
        session_of(task, monitor,
                   aim->script ? replay_policy_new(task, aim->script, monitor)
                               : fault_policy_new(task, strategy, monitor, attempts));
    session->aims_at_fault = true;
    return session;
}

Session *session_new_with(Task *task, const Strategy *strategy, SessionOptions options) {
    if (strategy->aim)
        return session_for_fault(task, strategy, options);
    Oracle oracle = {.specification.system = strategy->system,
                     .product = strategy->product,
                     .tester = strategy->tester,
                     .exact = strategy->exact};
    Monitor *monitor = monitor_new(task, oracle, options.tolerance, options.start);
    return session_of(task, monitor,
                      attempts_policy_new(task, strategy, monitor, options.attempts));
}

Session *session_new(Task *task, const Strategy *strategy, Ticks tolerance) {
    return session_new_with(task, strategy, (SessionOptions){.tolerance = tolerance});
}

Session *session_new_at(Task *task, const Strategy *strategy, Ticks tolerance,
                        const TesterState *start) {
    return session_new_with(task, strategy, (SessionOptions){tolerance, start, 0});
}

void session_step(Session *session, Step step) {
    Policy *policy = session->policy;
    monitor_step(session->monitor, step);
    uint32_t index = session->step_count++;
    if (!monitor_is_following(session->monitor))
        return;
    Verdict before = policy->verdict;
    policy->methods->observe(policy, step);
    if (policy->verdict != before)
        session->policy_step = policy->verdict == VERDICT_RUNNING ? NO_INDEX : index;
}

/* A step that the monitor can neither follow nor blame takes back a policy's pass. */
static bool policy_decides(const Session *session) {
    Verdict judged = monitor_verdict(session->monitor);
    return judged == VERDICT_RUNNING ||
           (judged == VERDICT_INCONCLUSIVE && session->policy->verdict == VERDICT_INCONCLUSIVE);
}

Verdict session_verdict(const Session *session) {
    return policy_decides(session) ? session->policy->verdict : monitor_verdict(session->monitor);
}

Monitor *session_monitor(const Session *session) {
    return session->monitor;
}

const Policy *session_policy(const Session *session) {
    return session->policy;
}

bool session_has_given_up(const Session *session) {
    if (!session->aims_at_fault)
        return policy_decides(session) && session->policy->has_given_up;
    /* A step that leaves the monitor able to fail is one that a correct system may take. */
    return session_verdict(session) == VERDICT_INCONCLUSIVE &&
           (policy_decides(session) || monitor_can_fail(session->monitor));
}

Judgement session_judgement(Task *task, Session *session) {
    const Policy *policy = session->policy;
    if (!policy_decides(session))
        return monitor_judgement(task, session->monitor);
    return (Judgement){policy->verdict, session->policy_step,
                       policy->methods->explain(task, policy, session->policy_step), NULL};
}

const Move *session_move(Task *task, Session *session) {
    return session->policy->methods->move(task, session->policy);
}

TestStatus session_status(Task *task, Session *session) {
    TestStatus status = {.judgement = session_judgement(task, session), .rank = RANK_NONE};
    if (status.judgement.verdict == VERDICT_RUNNING) {
        status.rank = session->policy->rank;
        Move *move = COPY_ARRAY(task, session_move(task, session), 1);
        if (move->kind == MOVE_SEND)
            move->warning =
                monitor_warning(task, session->monitor, (Step){move->delay, move->action});
        status.move = move;
    }
    const Point *point = monitor_point(session->monitor);
    if (point && monitor_is_following(session->monitor))
        status.state = point_state(task, point);
    return status;
}
