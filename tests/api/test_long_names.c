/* Names of any length are taken and kept, and every list can still be read. */
#include "tests/support/testing.h"

#include <string.h>

#include "server/limits.h"
#include "tests/api/client.h"
#include "tests/unit/store_fixture.h"

enum { COUNT = 5 };

static void a_list_cuts_a_name_that_its_item_has_whole(void **state) {
    enum { NAME_BYTES = 300000 };
    TestProcess *process = process_new(*state);
    process_start(process, NULL);
    Client *client = client_new(*state, process);
    const char *body = client_format(client, "{'reach': 'true', 'name': '%0*d'}", NAME_BYTES, 0);
    for (int at = 0; at < COUNT; at++)
        client_expect(client, 201, "POST", "/v1/purposes", body);
    Answer list = client_expect(client, 200, "GET", "/v1/purposes", NULL);
    assert_int_equal(json_array_size(answer_find(list, "items")), COUNT);
    assert_int_equal(strlen(answer_text(list, "items/0/name")), LIMIT_LISTED_NAME_BYTES);
    const char *path = client_format(client, "/v1/purposes/%s", answer_text(list, "items/0/id"));
    assert_int_equal(strlen(answer_text(client_expect(client, 200, "GET", path, NULL), "name")),
                     NAME_BYTES);
    process_stop(process);
}

/* Warnings, errors and summaries repeat the names within a model. */
static void a_page_of_large_items_ends_early_and_loses_none(void **state) {
    Fixture *fixture = fixture_new(*state);
    const char *warnings = long_text(*state, LIMIT_PAGE_BYTES / 2);
    for (int at = 0; at < COUNT; at++)
        store_add_document(fixture->store, COLLECTION_PURPOSES,
                           &(DocumentRecord){.warnings = warnings, .text = "{}"});
    uint32_t listed = 0;
    PageRequest request = {.limit = COUNT};
    do {
        Page page = store_list(*state, fixture->store, COLLECTION_PURPOSES, request);
        assert_in_range(page.records.count, 1, 2);
        listed += page.records.count;
        request.cursor = page.next;
    } while (request.cursor);
    assert_int_equal(listed, COUNT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(a_list_cuts_a_name_that_its_item_has_whole),
        TASK_TEST(a_page_of_large_items_ends_early_and_loses_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
