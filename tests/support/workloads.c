#include "tests/support/workloads.h"

Sources counter_workload(Task *task, int goal) {
    const char *specification = task_format(
        task,
        "{\"name\":\"counter\",\"inputs\":[\"go\"],\"outputs\":[\"ok\"],\"clocks\":[\"x\"],"
        "\"declarations\":\"const int N = %d; int[0,N] n = 0;\",\"automata\":[{\"name\":\"M\","
        "\"initial\":\"Idle\",\"locations\":[{\"name\":\"Idle\"},"
        "{\"name\":\"Busy\",\"invariant\":\"x <= 2\"}],\"edges\":["
        "{\"from\":\"Idle\",\"to\":\"Busy\",\"action\":\"go\",\"guard\":\"n < N\","
        "\"update\":\"x = 0\"},"
        "{\"from\":\"Busy\",\"to\":\"Idle\",\"action\":\"ok\",\"guard\":\"x >= 1\","
        "\"update\":\"n = n + 1\"}]}]}",
        goal);
    return (Sources){specification, "{\"reach\":\"n == N\"}"};
}

Sources endless_workload(void) {
    return (Sources){
        "{\"inputs\":[\"go\"],\"outputs\":[],\"declarations\":\"int[0,2000000000] n = 0; "
        "int next() { int[0,5000] i; int[0,2000000000] m = n; "
        "for (i = 0; i < 5000; i++) { m = n + i % 2; } return m; }\","
        "\"automata\":[{\"name\":\"M\",\"initial\":\"A\",\"locations\":[{\"name\":\"A\"}],"
        "\"edges\":[{\"from\":\"A\",\"to\":\"A\",\"action\":\"go\",\"update\":\"n = next()\"}]}]}",
        "{\"reach\":\"n == 2000000000\"}"};
}

Sources uppaal_workload(void) {
    return (Sources){
        "{\"format\":\"uppaal\",\"inputs\":[\"press\"],\"outputs\":[\"light\"],"
        "\"environment\":[\"User\"],\"source\":\"<nta><declaration>chan press, light;</declaration>"
        "<template><name>Lamp</name><declaration>clock x;</declaration>"
        "<location id='a'><name>Off</name></location>"
        "<location id='b'><name>Warm</name><label kind='invariant'>x &lt;= 2</label></location>"
        "<location id='c'><name>On</name></location><init ref='a'/>"
        "<transition><source ref='a'/><target ref='b'/>"
        "<label kind='synchronisation'>press?</label><label kind='assignment'>x = 0</label>"
        "</transition><transition><source ref='b'/><target ref='c'/>"
        "<label kind='synchronisation'>light!</label></transition></template>"
        "<template><name>User</name><declaration>clock y;</declaration>"
        "<location id='d'/><init ref='d'/><transition><source ref='d'/><target ref='d'/>"
        "<label kind='guard'>y &gt;= 1</label><label kind='synchronisation'>press!</label>"
        "</transition><transition><source ref='d'/><target ref='d'/>"
        "<label kind='guard'>y &gt;= 2</label><label kind='synchronisation'>light?</label>"
        "</transition></template><system>system Lamp, User;</system></nta>\"}",
        "{\"reach\":\"Lamp.On\"}"};
}

const char *workload_request(Task *task, Sources sources) {
    return task_format(task, "{\"specification\":%s,\"purpose\":%s}", sources.specification,
                       sources.purpose);
}
