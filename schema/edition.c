#include "schema/edition.h"

#include <stdlib.h>
#include <string.h>

/* With a space, which node_text never writes, so that a user's own key is no mark. */
#define MARK "{\"edition\": "

Edition read_edition(const Node *node, Edition otherwise) {
    int64_t edition = otherwise;
    node_integer(node, EDITION_1, EDITION_LATEST, &edition);
    return (Edition)edition;
}

static bool states_edition(Task *task, const char *text) {
    if (!strstr(text, "\"edition\":"))
        return false;
    Diagnostics diagnostics = {.task = task_child(task)};
    Node root;
    bool states = node_parse(diagnostics.task, bytes_of_string(text), "", &diagnostics, &root) &&
                  node_member(&root, "edition").value;
    task_delete(diagnostics.task);
    return states;
}

const char *edition_mark(Task *task, const char *text, Edition edition) {
    if (!text || edition == EDITION_LATEST || strncmp(text, "{\"", 2) != 0 ||
        states_edition(task, text))
        return text;
    return task_format(task, MARK "%d,%s", (int)edition, text + 1);
}

Unmarked edition_unmark(Task *task, const char *marked) {
    char *end = NULL;
    long edition = marked && strncmp(marked, MARK, strlen(MARK)) == 0
                       ? strtol(marked + strlen(MARK), &end, 10)
                       : 0;
    if (!end || *end != ',')
        return (Unmarked){marked, EDITION_LATEST};
    return (Unmarked){task_format(task, "{%s", end + 1), (Edition)edition};
}
