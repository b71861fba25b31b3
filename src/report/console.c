#include "report/console.h"

#include "host/memory.h"
#include "host/printable.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Console console_on(FILE *out) {
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    bool is_terminal = isatty(fileno(out)) && !(terminal && strcmp(terminal, "dumb") == 0);
    return (Console){out, is_terminal, .has_colour = is_terminal && !(no_colour && *no_colour)};
}

void console_clear_status(Console *console) {
    if (console->shows_status) {
        fputs("\r\033[K", console->out);
        fflush(console->out);
    }
    console->shows_status = false;
}

static void print(Console *console, Style style, const char *format, va_list arguments) {
    static const char *const codes[] = {[STYLE_BOLD] = "1",
                                        [STYLE_FAINT] = "2",
                                        [STYLE_NOTE] = "1;36",
                                        [STYLE_WARNING] = "1;35",
                                        [STYLE_ERROR] = "1;31"};
    char *text;
    must_succeed(vasprintf(&text, format, arguments) >= 0);
    console_clear_status(console);
    bool styled = console->has_colour && style != STYLE_PLAIN;
    if (styled)
        fprintf(console->out, "\033[%sm", codes[style]);
    print_safely(console->out, text);
    if (styled)
        fputs("\033[0m", console->out);
    free(text);
}

#define PRINT_ARGUMENTS(console, style, format)                                                    \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        print(console, style, format, arguments);                                                  \
        va_end(arguments);                                                                         \
    } while (0)

void console_print(Console *console, Style style, const char *format, ...) {
    PRINT_ARGUMENTS(console, style, format);
}

void console_end_line(Console *console) {
    console_clear_status(console);
    fputc('\n', console->out);
}

void console_line(Console *console, const char *format, ...) {
    PRINT_ARGUMENTS(console, STYLE_PLAIN, format);
    console_end_line(console);
}

void console_status(Console *console, const char *format, ...) {
    PRINT_ARGUMENTS(console, STYLE_FAINT, format);
    fflush(console->out);
    console->shows_status = true;
}

void console_progress(Console *console, bool is_milestone, const char *format, ...) {
    if (console->is_terminal) {
        PRINT_ARGUMENTS(console, STYLE_FAINT, format);
        console->shows_status = true;
    } else if (is_milestone) {
        PRINT_ARGUMENTS(console, STYLE_PLAIN, format);
        console_end_line(console);
    }
    fflush(console->out);
}

void console_lines(Console *console, const char *indent, const char *text) {
    while (text && *text) {
        size_t length = strcspn(text, "\n");
        console_line(console, "%s%.*s", indent, (int)length, text);
        text += length + (text[length] == '\n');
    }
}

void console_paragraph(Console *console, const char *indent, const char *text) {
    for (size_t room = CONSOLE_WIDTH - strlen(indent); *text;) {
        size_t length = strlen(text);
        const char *space = length > room ? memrchr(text, ' ', room) : NULL;
        length = space ? (size_t)(space - text) : length;
        console_line(console, "%s%.*s", indent, (int)length, text);
        text += length + (text[length] == ' ');
    }
}
