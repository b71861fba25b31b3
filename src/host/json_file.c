#include "host/json_file.h"

#include "host/memory.h"
#include "host/printable.h"
#include "host/text_file.h"
#include "host/whole_file.h"

json_t *json_file_read(const char *path, const char *what) {
    Region region = {0};
    size_t size;
    json_error_t error;
    const char *bytes = text_file_read(&region, path, &size);
    json_t *value = bytes ? json_loadb(bytes, size, JSON_ALLOW_NUL, &error) : NULL;
    if (bytes && !value)
        complain("%s is damaged, or is not a %s: line %d: %s", path, what, error.line, error.text);
    region_free(&region);
    return value;
}

void json_print(FILE *out, const json_t *value, size_t flags) {
    must_succeed(json_dumpf(value, out, JSON_INDENT(2) | flags) == 0);
    fputc('\n', out);
}

int json_file_write(const char *path, const json_t *value) {
    Region region = {0};
    Builder builder;
    json_print(builder_open(&builder), value, 0);
    const char *bytes = builder_keep(&builder, &region);
    int error = whole_file_write(path, bytes, builder.size);
    region_free(&region);
    return error;
}
