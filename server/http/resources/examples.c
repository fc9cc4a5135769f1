/* /v1/examples: each folder of examples/ that has a specification.json and a purpose.json. */
#include <string.h>

#include "server/http/assets.h"
#include "server/http/resources/collections.h"
#include "server/http/resources/models.h"
#include "server/store/name_search.h"

static const Asset *find_file(Exchange *exchange, const char *example, const char *name) {
    return assets_find(&example_assets, task_format(exchange->task, "%s/%s", example, name));
}

/* NULL if there is no such example. */
static const Node *find_specification(Exchange *exchange, const char *example) {
    const Asset *asset = find_file(exchange, example, "specification.json");
    if (!asset || !find_file(exchange, example, "purpose.json"))
        return NULL;
    return parse_own_text(exchange, asset->bytes, "", new_diagnostics(exchange));
}

static const char *member_text(const Node *object, const char *key, const char *otherwise) {
    Node member = node_member(object, key);
    node_string(&member, &otherwise);
    return otherwise;
}

static void write_heading(JsonWriter *writer, const char *example, const Node *specification) {
    write_string(writer, "id", example);
    write_string(writer, "name", member_text(specification, "name", example));
    write_string(writer, "description", member_text(specification, "description", ""));
    write_string(writer, "format", member_text(specification, "format", "json"));
}

/* The server opens no path, so a `source_file` becomes the `source` that a client can post. */
static void write_standalone(Exchange *exchange, JsonWriter *writer, const Node *specification) {
    write_object(writer, "specification");
    for (Node member = node_first(specification); member.value; member = node_next(&member)) {
        const char *name = NULL;
        const Asset *file = strcmp(member.key, "source_file") == 0 && node_string(&member, &name)
                                ? find_file(exchange, exchange->id, name)
                                : NULL;
        if (file)
            write_string(writer, "source", file->bytes);
        else
            write_node(writer, member.key, &member);
    }
    write_object_end(writer);
}

void example_read(Exchange *exchange) {
    const Node *specification = find_specification(exchange, exchange->id);
    if (!specification)
        exchange_refuse(exchange, STATUS_NOT_FOUND, "there is no example \"%s\"", exchange->id);
    const char *purpose = find_file(exchange, exchange->id, "purpose.json")->bytes;
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_heading(&writer, exchange->id, specification);
    write_standalone(exchange, &writer, specification);
    write_node(&writer, "purpose",
               parse_own_text(exchange, purpose, "", new_diagnostics(exchange)));
    write_object_end(&writer);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}

void example_list(Exchange *exchange) {
    PageRequest request = page_request(exchange);
    NameSearch *search = name_search_new(exchange->task, request.search);
    JsonWriter writer = exchange_writer(exchange);
    write_object(&writer, NULL);
    write_array(&writer, "items");
    size_t at = (size_t)request.cursor;
    for (uint32_t count = 0; at < example_assets.count; at++) {
        const char *path = example_assets.items[at].path;
        size_t length = strcspn(path, "/");
        if (strcmp(path + length, "/specification.json") != 0)
            continue;
        const char *example = task_substring(exchange->task, path, length);
        const Node *specification = find_specification(exchange, example);
        if (!specification)
            continue;
        const char *name = member_text(specification, "name", example);
        if (search && !name_search_matches(search, name, strlen(name)))
            continue;
        if (count++ == request.limit)
            break;
        write_object(&writer, NULL);
        write_heading(&writer, example, specification);
        write_object_end(&writer);
    }
    write_page_end(&writer, at < example_assets.count ? (int64_t)at : 0);
    exchange_reply_json(exchange, STATUS_OK, &writer);
}
