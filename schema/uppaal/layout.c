#include "schema/uppaal/layout.h"

#include <math.h>
#include <stdlib.h>

#include "schema/json/writer.h"

typedef struct {
    int32_t x, y;
} Point;

static bool read_coordinate(const Element *element, const char *name, int32_t *coordinate) {
    const char *text = xml_attribute(element, name);
    char *end = NULL;
    double value = text ? strtod(text, &end) : NAN;
    if (end == text || !(fabs(value) < INT32_MAX))
        return false;
    *coordinate = (int32_t)lround(value);
    return true;
}

static bool read_point(const Element *element, Point *point) {
    return element && read_coordinate(element, "x", &point->x) &&
           read_coordinate(element, "y", &point->y);
}

static void write_point(JsonWriter *writer, const char *key, Point point) {
    write_object(writer, key);
    write_integer(writer, "x", point.x);
    write_integer(writer, "y", point.y);
    write_object_end(writer);
}

static void write_nails(JsonWriter *writer, const Element *element, const Element *branchpoint) {
    Point point;
    bool is_open = read_point(branchpoint, &point);
    if (is_open) {
        write_array(writer, "nails");
        write_point(writer, NULL, point);
    }
    for (const Element *child = element->first_child; child; child = child->next) {
        if (!xml_is(child, "nail") || !read_point(child, &point))
            continue;
        if (!is_open)
            write_array(writer, "nails");
        is_open = true;
        write_point(writer, NULL, point);
    }
    if (is_open)
        write_array_end(writer);
}

static void write_labels(JsonWriter *writer, const LayoutLabel *labels) {
    bool is_open = false;
    for (const LayoutLabel *label = labels; label->key; label++) {
        Point point;
        if (!read_point(label->element, &point))
            continue;
        if (!is_open)
            write_object(writer, "labels");
        is_open = true;
        write_point(writer, label->key, point);
    }
    if (is_open)
        write_object_end(writer);
}

const char *element_layout(const Reader *reader, const Element *element, const Element *branchpoint,
                           const LayoutLabel *labels) {
    JsonWriter writer = {.text = {.task = reader->scratch}};
    write_object(&writer, NULL);
    Point point;
    if (read_point(element, &point)) {
        write_integer(&writer, "x", point.x);
        write_integer(&writer, "y", point.y);
    }
    if (xml_attribute(element, "color"))
        write_string(&writer, "color", xml_attribute(element, "color"));
    write_nails(&writer, element, branchpoint);
    write_labels(&writer, labels);
    bool has_members = writer.after_value;
    write_object_end(&writer);
    const char *layout = has_members ? task_string(reader->task, writer.text.bytes) : NULL;
    task_free(reader->scratch, writer.text.bytes);
    return layout;
}
