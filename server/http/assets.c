#include "server/http/assets.h"

#include <string.h>

#include "core/base/vector.h"

const Asset *assets_find(const AssetTable *table, const char *path) {
    for (size_t i = 0; i < table->count; i++)
        if (strcmp(table->items[i].path, path) == 0)
            return &table->items[i];
    return NULL;
}

const char *asset_content_type(const Asset *asset) {
    static const struct {
        const char *ending, *type;
    } types[] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".txt", "text/plain; charset=utf-8"},
        {".json", "application/json"},
        {".yaml", "application/yaml"},
        {".svg", "image/svg+xml"},
        {".png", "image/png"},
        {".woff2", "font/woff2"},
    };
    const char *ending = strrchr(asset->path, '.');
    for (size_t i = 0; ending && i < COUNT_OF(types); i++)
        if (strcmp(ending, types[i].ending) == 0)
            return types[i].type;
    return "application/octet-stream";
}
