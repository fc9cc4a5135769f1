/* Files that are built into the program. server/embed.cmake makes the tables. */
#ifndef TACTUS_HTTP_ASSETS_H
#define TACTUS_HTTP_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *path;
    const char *bytes; /* followed by a terminator */
    size_t size;
    const char *tag; /* for an ETag header, quotes included */
} Asset;

typedef struct {
    const Asset *items; /* in the order of their paths */
    size_t count;
} AssetTable;

extern const AssetTable console_assets, example_assets, openapi_assets, schema_assets;

/* NULL if there is none. */
const Asset *assets_find(const AssetTable *table, const char *path);

const char *asset_content_type(const Asset *asset);

#endif
