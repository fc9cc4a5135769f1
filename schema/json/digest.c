#include "schema/json/digest.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "schema/stored/format.h"

static uint64_t digest_of_text(const char *text) {
    return stored_checksum(text, strlen(text));
}

static uint64_t digest_of_pair(uint64_t first, uint64_t second) {
    uint64_t words[] = {htole64(first), htole64(second)};
    return stored_checksum(words, sizeof words);
}

static uint64_t digest_of_number(Task *task, const Node *node) {
    /* Adding 0 turns -0 into 0. */
    double number = strtod(node_text(task, node), NULL) + 0.0;
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static uint64_t digest_of(Task *task, const Node *node) {
    task_check(task);
    NodeType type = node_type(node);
    uint64_t sum = 0;
    if (type == NODE_OBJECT) {
        for (Node member = node_first(node); member.value; member = node_next(&member))
            sum += digest_of_pair(digest_of_text(member.key), digest_of(task, &member));
        return digest_of_pair('{', sum);
    }
    if (type == NODE_ARRAY) {
        for (uint32_t at = 0; at < node_count(node); at++) {
            Node item = node_item(node, at);
            sum = digest_of_pair(sum, digest_of(task, &item));
        }
        return digest_of_pair('[', sum);
    }
    const char *string = NULL;
    if (type == NODE_STRING && node_string(node, &string))
        return digest_of_pair('"', digest_of_text(string));
    return type == NODE_NUMBER ? digest_of_pair('0', digest_of_number(task, node))
                               : digest_of_text(node_text(task, node));
}

const char *node_digest(Task *task, const Node *node) {
    Task *scratch = task_child(task);
    uint64_t digest = digest_of(scratch, node);
    task_delete(scratch);
    return task_format(task, "%016" PRIx64, digest);
}
