#include "host/printable.h"

#include "host/memory.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

// Returns the length of the character at `text`, or 0 if it is not valid UTF-8.
static size_t decode(const char *text, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] >= 0xf8 ? 0 : bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (length == 0 || bytes[0] < 0xc0)
        return 0;
    *code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3fU);
    }
    bool is_surrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code >= least[length] && *code <= 0x10ffff && !is_surrogate ? length : 0;
}

static bool is_control(uint32_t code) {
    bool reorders_text = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return code < ' ' || (code >= 0x7f && code < 0xa0) || reorders_text || code == 0xfffe ||
           code == 0xffff; // which XML forbids
}

void print_safely(FILE *out, const char *text) {
    while (*text) {
        uint32_t code;
        size_t length = decode(text, &code);
        if (length && !is_control(code)) {
            fwrite(text, 1, length, out);
            text += length;
        } else {
            fprintf(out, "\\x%02x", (unsigned char)*text++);
        }
    }
}

char *keep_as_utf8(Region *region, const char *text) {
    return keep_bytes_as_utf8(region, text, &(size_t){strlen(text)});
}

char *keep_bytes_as_utf8(Region *region, const char *text, size_t *size) {
    Builder builder;
    FILE *out = builder_open(&builder);
    for (const char *end = text + *size; text < end;) {
        uint32_t code;
        size_t length = decode(text, &code);
        if (length)
            fwrite(text, 1, length, out);
        else
            fputs("\xef\xbf\xbd", out);
        text += length ? length : 1;
    }
    char *kept = builder_keep(&builder, region);
    *size = builder.size;
    return kept;
}

static void write_quoted(FILE *out, const char *word) {
    static const char harmless[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                   "0123456789_-+=.,/:@%";
    if (*word && !word[strspn(word, harmless)]) {
        fputs(word, out);
        return;
    }
    fputc('\'', out);
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\''", out);
        else
            fputc(*word, out);
    }
    fputc('\'', out);
}

char *keep_command_line(Region *region, char *const *arguments) {
    Builder builder;
    FILE *out = builder_open(&builder);
    for (size_t i = 0; arguments[i]; i++) {
        fputs(i ? " " : "", out);
        write_quoted(out, arguments[i]);
    }
    return builder_keep(&builder, region);
}

char *keep_replay_command(Region *region, const char *path) {
    return keep_command_line(region, (char *[]){"jostle", "replay", (char *)path, NULL});
}

void complain(const char *format, ...) {
    char *line;
    va_list arguments;
    va_start(arguments, format);
    must_succeed(vasprintf(&line, format, arguments) >= 0);
    va_end(arguments);
    fputs("jostle: ", stderr);
    print_safely(stderr, line);
    fputc('\n', stderr);
    fflush(stderr);
    free(line);
}
