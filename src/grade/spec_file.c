#include "grade/spec_file.h"

#include "grade/folder.h"
#include "host/memory.h"
#include "host/printable.h"
#include "host/text_file.h"
#include "host/whole_file.h"
#include "host/words.h"

#include <ctype.h>
#include <errno.h>
#include <glob.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_LINE = 64 * 1024,
    ROOM_FOR_FILES = 64 << 20
};

typedef struct {
    Region *region;
    const char *path;
    char *cursor;
    unsigned line;
    const char *section;
    bool continues; // the current line adds to the last value
    bool has_failed;
    Setting *settings;
    size_t count;
} Reader;

static bool fail(Reader *reader, const char *fault) {
    if (!reader->has_failed)
        complain("%s:%u: %s", reader->path, reader->line, fault);
    reader->has_failed = true;
    return false;
}

static char *as_key(Region *region, const char *text, size_t length) {
    char *key = text_trim(must(region_text(region, text, length)));
    for (char *at = key; *at; at++)
        *at = (char)(*at == '_' || *at == ' ' ? '-' : tolower((unsigned char)*at));
    return key;
}

static bool add(Reader *reader, const char *key, const char *value) {
    for (const Setting *other = reader->settings; other < reader->settings + reader->count; other++)
        if (strcmp(other->section, reader->section) == 0 && strcmp(other->key, key) == 0)
            return fail(reader, keep_format(reader->region, "'%s' is already at line %u",
                                            *key ? key : reader->section, other->line));
    *APPEND(reader->region, reader->settings, reader->count) = (Setting){
        reader->section, key, {keep_text(reader->region, value), strlen(value)}, reader->line};
    return true;
}

// inih would cut a long name short, and say nothing of an empty section.
static void open_section(Reader *reader, const char *line) {
    const char *end = strrchr(line, ']');
    char *name =
        end ? text_trim(must(region_text(reader->region, line + 1, (size_t)(end - line - 1)))) : "";
    if (strcasecmp(name, ASSIGNMENT_SECTION) == 0)
        reader->section = ASSIGNMENT_SECTION;
    else if (strncasecmp(name, "test", strlen("test")) == 0 &&
             isblank((unsigned char)name[strlen("test")]))
        reader->section = keep_format(reader->region, "test %s", text_trim(name + strlen("test")));
    else
        fail(reader,
             keep_format(reader->region, "%s is neither [assignment] nor [test NAME]", line));
    if (!reader->has_failed)
        add(reader, "", "");
}

static bool holds_lines(const Setting *setting) {
    return *setting->key && spec_kind_of(setting->key) != VALUE_WORDS;
}

// An indented line goes on from the last, unless it is plainly a key or a section of its own.
static bool is_continuation(Reader *reader, const char *line) {
    if (!reader->count || !holds_lines(&reader->settings[reader->count - 1]))
        return false;
    const char *key = as_key(reader->region, line, strcspn(line, "="));
    bool is_key = strchr(line, '=') && (spec_kind_of(key) != VALUE_UNKNOWN ||
                                        (strlen(key) > strlen("runs") && spec_nearest_key(key)));
    return !is_key && strncasecmp(line, "[test ", strlen("[test ")) != 0;
}

static char *give_line(char *buffer, int size, void *context) {
    Reader *reader = context;
    size_t indent = strspn(reader->cursor, " \t");
    char *line = reader->has_failed ? NULL : text_file_next_line(&reader->cursor, &reader->line);
    if (!line)
        return NULL;
    reader->continues = indent && is_continuation(reader, line);
    if (!reader->continues && *line == '[') {
        open_section(reader, line);
        line = "";
    }
    if (snprintf(buffer, (size_t)size, "%s%s\n", reader->continues ? " " : "", line) >= size)
        fail(reader, "the line is too long; put the text in a file");
    return reader->has_failed ? NULL : buffer;
}

static int take_pair(void *context, const char *section, const char *name, const char *value) {
    (void)section;
    Reader *reader = context;
    Region *region = reader->region;
    if (reader->continues) {
        Bytes *last = &reader->settings[reader->count - 1].value;
        last->data = keep_format(region, "%s%s%s", last->data, last->size ? "\n" : "", value);
        last->size = strlen(last->data);
        return true;
    }
    const char *key = as_key(region, name, strlen(name)), *meant = spec_nearest_key(key);
    if (spec_kind_of(key) == VALUE_UNKNOWN)
        return fail(
            reader,
            meant ? keep_format(region, "unknown key '%s'; did you mean '%s'?", name, meant)
                  : keep_format(region, "unknown key '%s'; jostle grade --help lists them", name));
    if (!reader->section)
        return fail(reader, keep_format(region, "%s comes before any [section]", name));
    char *text = keep_text(region, value);
    if (spec_kind_of(key) == VALUE_WORDS)
        text[strcspn(text, ";#")] = '\0';
    return add(reader, key, spec_kind_of(key) == VALUE_WORDS ? text_trim(text) : text);
}

// What to put before a name that the spec gives.
static const char *folder_for(const Reader *reader, const char *name) {
    int length = name[0] == '/' ? 0 : (int)(path_base_name(reader->path) - reader->path);
    return keep_format(reader->region, "%.*s", length, reader->path);
}

static const char *beside_spec(const Reader *reader, const char *name) {
    return keep_format(reader->region, "%s%s", folder_for(reader, name), name);
}

// Only the name is a pattern: the spec's folder may be called "CS 101 [fall]".
static const char *pattern_beside_spec(const Reader *reader, const char *name) {
    Builder builder;
    FILE *out = builder_open(&builder);
    for (const char *at = folder_for(reader, name); *at; at++)
        fprintf(out, "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
    fputs(name, out);
    return builder_keep(&builder, reader->region);
}

static const char *pack_file(Packer *packer, const char *path) {
    char real[PATH_MAX];
    const char *source = realpath(path, real) ? real : path;
    return folder_pack(packer, source, path_base_name(*path_base_name(path) ? path : source));
}

static bool pack_files(Reader *reader, Bytes *value) {
    Words names;
    Builder builder;
    Packer packer = {reader->region, builder_open(&builder), .room = ROOM_FOR_FILES};
    const char *fault =
        words_split(reader->region, value->data, ",", &names) ? NULL : "a quote is not closed";
    for (size_t i = 0; !fault && i < names.count; i++) {
        glob_t found = {0};
        int status = glob(pattern_beside_spec(reader, names.items[i]), 0, NULL, &found);
        must_succeed(status != GLOB_NOSPACE);
        if (status != 0)
            fault = pack_file(&packer, beside_spec(reader, names.items[i]));
        for (size_t j = 0; !fault && j < found.gl_pathc; j++)
            fault = pack_file(&packer, found.gl_pathv[j]);
        globfree(&found);
    }
    value->data = builder_keep(&builder, reader->region);
    value->size = builder.size;
    return !fault || fail(reader, fault);
}

static void drop_carriage_returns(Bytes *text) {
    char *out = text->data;
    for (const char *at = text->data; *at; at++)
        if (!text_starts_with(at, "\r\n"))
            *out++ = *at;
    *out = '\0';
    text->size = (size_t)(out - text->data);
}

// Input that is not text stays as it is.
static bool load_file(Reader *reader, Bytes *value, bool may_be_binary) {
    const char *path = beside_spec(reader, value->data);
    if (!(value->data = whole_file_read(reader->region, path, &value->size)))
        return fail(reader,
                    keep_format(reader->region, "cannot read %s: %s", path, strerror(errno)));
    bool has_wide_mark =
        text_starts_with(value->data, "\xff\xfe") || text_starts_with(value->data, "\xfe\xff");
    if (may_be_binary && !has_wide_mark && strlen(value->data) != value->size)
        return true;
    if (!(value->data = text_file_read(reader->region, path, &value->size)))
        return false;
    drop_carriage_returns(value);
    return true;
}

static void drop_enclosing_quotes(Bytes *value) {
    char quote = value->data[0];
    if ((quote == '"' || quote == '\'') &&
        strchr(value->data + 1, quote) == value->data + value->size - 1) {
        *value = (Bytes){value->data + 1, value->size - 2};
        value->data[value->size] = '\0';
    }
}

static bool complete(Reader *reader, Setting *setting) {
    ValueKind kind = spec_kind_of(setting->key);
    reader->line = setting->line;
    if (kind != VALUE_FILES)
        drop_enclosing_quotes(&setting->value);
    if (kind == VALUE_INPUT && setting->value.size)
        setting->value = (Bytes){keep_format(reader->region, "%s\n", setting->value.data),
                                 setting->value.size + 1};
    if (kind == VALUE_INPUT_FILE || kind == VALUE_TEXT_FILE)
        return load_file(reader, &setting->value, kind == VALUE_INPUT_FILE);
    return kind != VALUE_FILES || pack_files(reader, &setting->value);
}

// It is no error, since the programs may print the same bytes.
static void doubt_encoding(const Reader *reader, const Setting *setting) {
    const char *text = setting->value.data;
    if (text_starts_with(setting->key, "expect-") &&
        strcmp(text, keep_as_utf8(reader->region, text)) != 0)
        complain("%s:%u: the text of %s is not UTF-8, so output in UTF-8 will not match it",
                 reader->path, setting->line, setting->key);
}

bool spec_read(Spec *spec, const char *path) {
    size_t size;
    Reader reader = {&spec->region, path, .cursor = text_file_read(&spec->region, path, &size)};
    if (!reader.cursor)
        return false;
    // A semicolon is at home in a command and in expected output.
    ini_allow_inline_comments = false;
    ini_allow_multiline = ini_stop_on_first_error = true;
    ini_max_line = ini_initial_alloc = LONGEST_LINE;
    if (ini_parse_stream(give_line, &reader, take_pair, &reader) != 0)
        fail(&reader, "expected KEY = VALUE, or a [section]");
    for (size_t i = 0; !reader.has_failed && i < reader.count; i++) {
        reader.has_failed = !complete(&reader, &reader.settings[i]);
        if (!reader.has_failed)
            doubt_encoding(&reader, &reader.settings[i]);
    }
    return !reader.has_failed && spec_build(spec, path, reader.settings, reader.count);
}
