// jostle cc, jostle c++: the compiler, with hooks before every access and atomic operation.
#include "base/text.h"
#include "cli/commands.h"
#include "host/memory.h"
#include "host/printable.h"
#include "host/words.h"
#include "launch/program.h"
#include "wire/binary.h"
#include "wire/status.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char help[] =
    "usage: jostle cc ARGUMENTS\n"
    "       jostle c++ ARGUMENTS\n"
    "\n"
    "Compiles and links as cc or c++ would, with hooks that tell Jostle of every memory access\n"
    "and of each atomic operation's memory order. The program then looks for data races\n"
    "whenever it runs, by itself or under jostle run or jostle explore.\n"
    "\n"
    "JOSTLE_CC and JOSTLE_CXX name another compiler, which must be gcc or clang.\n"
    "\n"
    "  jostle cc -g -O2 queue.c -o queue\n"
    "  make CC='jostle cc' CXX='jostle c++'\n"
    "  CC='jostle cc' JOSTLE_CC=clang cmake -B build\n";

static bool has_any(char *const *arguments, const char *const *words) {
    for (; *arguments; arguments++)
        for (const char *const *word = words; *word; word++)
            if (strcmp(*arguments, *word) == 0)
                return true;
    return false;
}

#define HAS_ANY(arguments, ...) has_any(arguments, (const char *const[]){__VA_ARGS__, NULL})

// A call with no input only asks something, as `cc --version` does.
static bool has_input(char *const *arguments) {
    for (; *arguments; arguments++)
        if ((*arguments)[0] != '-' || strcmp(*arguments, "-") == 0 ||
            text_starts_with(*arguments, "-l"))
            return true;
    return false;
}

static bool is_clang(const char *path) {
    char resolved[PATH_MAX];
    return strstr(path_base_name(path), "clang") ||
           (realpath(path, resolved) && strstr(path_base_name(resolved), "clang"));
}

// Given to the driver, -fsanitize=thread would link the sanitizer's own runtime.
static void add_hooks(Region *region, Words *command, bool for_clang,
                      const char *library_directory) {
    if (for_clang)
        WORDS_ADD(region, command, "--start-no-unused-arguments", "-fsanitize=thread",
                  "-fno-sanitize-link-runtime", "-fno-sanitize-thread-func-entry-exit", "-mllvm",
                  "-tsan-instrument-read-before-write", "--end-no-unused-arguments");
    else
        WORDS_ADD(region, command,
                  keep_format(region, "-specs=%s/jostle-gcc.specs", library_directory));
}

int command_cc(char **arguments, bool is_cxx) {
    if (!arguments[0] || (!arguments[1] && strcmp(arguments[0], "--help") == 0))
        return fputs(help, arguments[0] ? stdout : stderr) < 0 || !arguments[0] ? STATUS_OWN_FAILURE
                                                                                : 0;
    if (HAS_ANY(arguments, "-static", "-static-pie")) {
        complain("a statically linked program cannot be watched; leave out -static");
        return STATUS_OWN_FAILURE;
    }
    const char *variable = is_cxx ? "JOSTLE_CXX" : "JOSTLE_CC", *chosen = getenv(variable);
    const char *compiler = chosen && *chosen ? chosen : is_cxx ? "c++" : "cc";
    char buffer[PATH_MAX];
    Text path = TEXT_IN(buffer);
    if (binary_find(compiler, getenv("PATH"), &path) != 0) {
        complain("%s: not found; %s names the compiler", compiler, variable);
        return STATUS_NOT_FOUND;
    }
    Region region = {0};
    Words command = {0};
    const char *directory = program_find_libraries(&region);
    if (!directory)
        return STATUS_OWN_FAILURE;
    const char *library = program_find_library(&region);
    bool links = has_input(arguments) &&
                 !HAS_ANY(arguments, "-c", "-S", "-E", "-M", "-MM", "-fsyntax-only", "-r");

    WORDS_ADD(&region, &command, compiler);
    if (has_input(arguments)) {
        add_hooks(&region, &command, is_clang(buffer), directory);
        WORDS_ADD(&region, &command, keep_format(&region, "-I%s/../include", directory));
    }
    // First, so that its wrappers come before the C library and any allocator.
    if (links)
        WORDS_ADD(&region, &command, "-Wl,--push-state,--no-as-needed,--whole-archive",
                  keep_format(&region, "%s/libjostle-hooks.a", directory), library,
                  "-Wl,--pop-state", "-Xlinker", "-rpath", "-Xlinker", directory);
    for (; *arguments; arguments++)
        if (strcmp(*arguments, "-fsanitize=thread") != 0)
            WORDS_ADD(&region, &command, *arguments);
    execv(buffer, (char *const *)words_terminate(&region, &command));
    complain("cannot run %s: %s", compiler, strerror(errno));
    return STATUS_CANNOT_WATCH;
}
