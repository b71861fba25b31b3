// Where text for people goes. Everything that passes through here is made safe for a terminal.
#pragma once

#include "wire/kinds.h"

#include <stdio.h>

enum {
    CONSOLE_WIDTH = 100
};

typedef enum {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_FAINT,
    STYLE_NOTE,
    STYLE_WARNING,
    STYLE_ERROR
} Style;

typedef struct {
    FILE *out;
    bool is_terminal;
    bool has_colour;
    bool shows_status;
    bool prints_suppressions;
} Console;

Console console_on(FILE *out);

void console_print(Console *console, Style style, const char *format, ...) PRINTF_LIKE(3, 4);
void console_end_line(Console *console);

// A whole plain line.
void console_line(Console *console, const char *format, ...) PRINTF_LIKE(2, 3);

// Each line of `text`, which may be NULL, after an indent.
void console_lines(Console *console, const char *indent, const char *text);

// Words after an indent, with line breaks between them.
void console_paragraph(Console *console, const char *indent, const char *text);

// A line that the next text replaces; only for a terminal.
void console_status(Console *console, const char *format, ...) PRINTF_LIKE(2, 3);
void console_clear_status(Console *console);

// A status on a terminal. Elsewhere it would pile up, so only a milestone gets a line.
void console_progress(Console *console, bool is_milestone, const char *format, ...)
    PRINTF_LIKE(3, 4);

static inline Style style_of_level(Level level) {
    return (Style)(STYLE_NOTE + level);
}

static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}
