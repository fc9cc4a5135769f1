#include "core/play/online.h"

#include "core/monitor/power.h"

struct OnlineTest {
    Task *task, *round;
    Specification specification;
    Ticks tolerance;
    OnlineOptions options;
    Policy *policy;
};

OnlineTest *online_test_new(Task *task, Specification specification, Ticks tolerance,
                            OnlineOptions options) {
    OnlineTest *test = NEW(task, OnlineTest);
    *test = (OnlineTest){
        .task = task, .specification = specification, .tolerance = tolerance, .options = options};
    return test;
}

Session *online_test_begin(OnlineTest *test) {
    task_delete(test->round);
    test->round = NULL;
    test->round = task_child(test->task);
    Monitor *monitor = monitor_new(test->round, (Oracle){.specification = test->specification},
                                   test->tolerance, NULL);
    if (test->options.unit)
        monitor_set_time_unit(monitor, test->options.unit);
    if (test->policy)
        online_policy_start_afresh(test->policy, monitor);
    else
        test->policy =
            online_policy_new(test->task, test->specification.whole, monitor, test->options);
    return session_of(test->round, monitor, test->policy);
}

const Taken *online_test_coverage(const OnlineTest *test) {
    return test->policy ? online_policy_coverage(test->policy) : NULL;
}
