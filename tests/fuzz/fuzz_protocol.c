/* The adapter protocol: a simulator reads the input as all that a tester says, through the same
 * wire and parser as a tester uses. A line that parses must print as one that means the same. */
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "server/run/device.h"
#include "server/run/protocol.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/models.h"

static const char *reprint(Task *task, Bytes line) {
    Message message;
    if (message_parse(task_substring(task, line.start, line.size), line.size, &message))
        return NULL;
    Text text = {.task = task};
    message_print(&text, &message);
    return task_substring(task, text.bytes, text.length - 1);
}

static void close_descriptor(void *descriptor) {
    close(*(int *)descriptor);
}

static int closing_with(Task *task, int descriptor) {
    fuzzing_require(descriptor >= 0, "a file opens");
    task_defer(task, close_descriptor, COPY_ARRAY(task, &descriptor, 1));
    return descriptor;
}

static void serve(Task *task, Bytes input) {
    const char *once = reprint(task, input);
    const char *twice = once ? reprint(task, bytes_of_string(once)) : NULL;
    fuzzing_require(!once || memchr(input.start, '\n', input.size) ||
                        (twice && strcmp(once, twice) == 0),
                    "a printed line reads the same");

    int said = closing_with(task, memfd_create("said", 0));
    fuzzing_require(pwrite(said, input.start, input.size, 0) == (ssize_t)input.size, "room for it");
    const char *specification =
        "{'inputs':['go'],'outputs':['done'],'clocks':['x'],'automata':[{'name':'M','initial':'A',"
        "'locations':[{'name':'A'},{'name':'B','invariant':'x < 3'}],'edges':[{'from':'A','to':'B',"
        "'action':'go','update':'x = 0'},{'from':'B','to':'A','action':'done','guard':'x > 1'}]}]}";
    Device device = {.specification.whole = models_model(task, specification, NULL)};
    device_serve(task, &device, said, closing_with(task, open("/dev/null", O_WRONLY)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzzing_run(serve, data, size);
}
