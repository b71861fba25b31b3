#include "grade/spec.h"

#include "explore/output_check.h"
#include "host/memory.h"
#include "host/printable.h"
#include "host/words.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_BUILD_TIME (60 * SECOND)

enum {
    DEFAULT_MEGABYTES = 1024,
    DEFAULT_PROCESSES = 128,
    LONGEST_KEY = 32,
    MOST_SLIPS = 2,
    MOST_POINTS_OF_A_TEST = 1000000
};

typedef struct {
    Spec *spec;
    Test *test;
    Options *search; // as explore will read the test's options
    const Setting *setting;
    const char *option; // of explore, that the key stands for
} Target;

// Each setter returns NULL, or what is wrong.
typedef const char *Setter(Target target);

static const char *takes(Target target, const char *what) {
    return keep_format(&target.spec->region, "%s takes %s, not '%s'", target.setting->key, what,
                       target.setting->value.data);
}

// `value` is NULL for a switch.
static const char *add_option(Target target, const char *name, const char *value) {
    Region *region = &target.spec->region;
    char buffer[512];
    Text error = TEXT_IN(buffer);
    if (!options_set(target.search, name, value, "", &error))
        return keep_format(region, "%s%s", target.setting->key, buffer + strlen(name));
    Words *options = &target.test->options;
    *APPEND(region, options->items, options->count) =
        keep_format(region, "--%s%s%s", name, value ? "=" : "", value ? value : "");
    return NULL;
}

static const char *set_option(Target target) {
    return add_option(target, target.option, target.setting->value.data);
}

static const char *set_pattern(Target target) {
    const char *fault = output_pattern_fault(&target.spec->region, target.setting->value.data);
    return fault ? keep_format(&target.spec->region, "the pattern is wrong: %s", fault)
                 : set_option(target);
}

static const char *read_yes_or_no(Target target, bool *is_yes) {
    static const char *const answers[] = {"no", "yes", "false", "true", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        if (strcasecmp(target.setting->value.data, answers[i]) == 0) {
            *is_yes = i % 2;
            return NULL;
        }
    }
    return takes(target, "yes or no");
}

static const char *set_races(Target target) {
    bool is_on = false;
    const char *fault = read_yes_or_no(target, &is_on);
    return fault ? fault : add_option(target, target.option, is_on ? "on" : "off");
}

static const char *set_switch(Target target) {
    bool is_on = false;
    const char *fault = read_yes_or_no(target, &is_on);
    return fault || !is_on ? fault : add_option(target, target.option, NULL);
}

static const char *set_runs_forever(Target target) {
    return read_yes_or_no(target, &target.test->runs_forever);
}

// Of the kinds that leave a run going, only the listed ones count.
static const char *set_fail_on(Target target) {
    static const Kind optional[] = {KIND_DATA_RACE, KIND_MISUSE, KIND_UNCHECKED_WAKEUP};
    const char *value = target.setting->value.data;
    if (strcmp(value, level_names[LEVEL_NEVER]) != 0 && !set_option(target))
        return NULL;
    if (add_option(target, "ignore", value))
        return takes(target, "error, warning, note, or kinds such as deadlock, data-race");
    target.test->options.items[target.test->options.count - 1] =
        strstr(value, kind_names[KIND_UNCHECKED_WAKEUP]) ? "--fail-on=note" : "--fail-on=warning";
    for (size_t i = 0; i < COUNT_OF(optional); i++)
        if (!strstr(value, kind_names[optional[i]]))
            add_option(target, "ignore", kind_names[optional[i]]);
    return NULL;
}

static const char *read_count(Target target, uint64_t *count) {
    const char *cursor = target.setting->value.data;
    return text_read_number(&cursor, 10, count) && !*cursor && *count - 1 < UINT32_MAX
               ? NULL
               : takes(target, "a whole number above 0");
}

static const char *set_memory(Target target) {
    return read_count(target, &target.test->limits.memory_megabytes);
}

static const char *set_processes(Target target) {
    return read_count(target, &target.test->limits.processes);
}

static const char *set_build_timeout(Target target) {
    uint64_t seconds = 0;
    const char *fault = read_count(target, &seconds);
    target.spec->build_limits.time = seconds * SECOND;
    return fault;
}

static const char *set_points(Target target) {
    const char *text = target.setting->value.data;
    char *end;
    target.test->points = strtod(text, &end);
    return *text && !*end && !text[strspn(text, "0123456789.")] &&
                   target.test->points <= MOST_POINTS_OF_A_TEST
               ? NULL
               : takes(target, "a number such as 10 or 2.5");
}

static const char *set_command(Target target) {
    const char *command = target.test->command = target.setting->value.data;
    return command[strspn(command, " \t\n")] ? NULL : takes(target, "a command");
}

static const char *set_input(Target target) {
    target.test->input = target.setting->value;
    return NULL;
}

static const char *set_title(Target target) {
    target.spec->title = target.setting->value.data;
    return NULL;
}

static const char *set_build(Target target) {
    target.spec->build = target.setting->value.size ? target.setting->value.data : NULL;
    return NULL;
}

static const char *set_files(Target target) {
    target.spec->files = target.setting->value;
    return NULL;
}

static const char *set_shown(Target target) {
    Words *shown = &target.spec->shown;
    bool is_good = words_split(&target.spec->region, target.setting->value.data, ",", shown);
    for (size_t i = 0; i < shown->count; i++)
        is_good &= shown->items[i][0] == '/';
    return is_good ? NULL : takes(target, "absolute paths");
}

static const struct Key {
    const char *name;
    ValueKind kind;
    bool is_the_assignments; // the others belong to a test, or to all tests
    Setter *set;
    const char *option;
} keys[] = {
    {"title", VALUE_TEXT, true, set_title, NULL},
    {"build", VALUE_TEXT, true, set_build, NULL},
    {"build-timeout", VALUE_WORDS, true, set_build_timeout, NULL},
    {"files", VALUE_FILES, true, set_files, NULL},
    {"show", VALUE_WORDS, true, set_shown, NULL},
    {"command", VALUE_TEXT, false, set_command, NULL},
    {"points", VALUE_WORDS, false, set_points, NULL},
    {"stdin", VALUE_INPUT, false, set_input, NULL},
    {"stdin-file", VALUE_INPUT_FILE, false, set_input, NULL},
    {"expect-output", VALUE_TEXT, false, set_option, "expect-output"},
    {"expect-output-file", VALUE_TEXT_FILE, false, set_option, "expect-output"},
    {"expect-pattern", VALUE_TEXT, false, set_pattern, "expect-pattern"},
    {"expect-status", VALUE_WORDS, false, set_option, "expect-status"},
    {"check", VALUE_TEXT, false, set_option, "check"},
    {"runs-forever", VALUE_WORDS, false, set_runs_forever, NULL},
    {"fail-on", VALUE_WORDS, false, set_fail_on, "fail-on"},
    {"ignore", VALUE_WORDS, false, set_option, "ignore"},
    {"runs", VALUE_WORDS, false, set_option, "runs"},
    {"seed", VALUE_WORDS, false, set_option, "seed"},
    {"faults", VALUE_WORDS, false, set_option, "faults"},
    {"races", VALUE_WORDS, false, set_races, "races"},
    {"ordered-sleeps", VALUE_WORDS, false, set_switch, "ordered-sleeps"},
    {"max-steps", VALUE_WORDS, false, set_option, "max-steps"},
    {"total-steps", VALUE_WORDS, false, set_option, "total-steps"},
    {"timeout", VALUE_WORDS, false, set_option, "timeout"},
    {"budget", VALUE_WORDS, false, set_option, "budget"},
    {"max-file-size", VALUE_WORDS, false, set_option, "max-file-size"},
    {"memory", VALUE_WORDS, false, set_memory, NULL},
    {"processes", VALUE_WORDS, false, set_processes, NULL},
};

static const struct Key *find_key(const char *name) {
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (strcmp(keys[i].name, name) == 0)
            return &keys[i];
    return NULL;
}

ValueKind spec_kind_of(const char *key) {
    const struct Key *known = find_key(key);
    return known ? known->kind : VALUE_UNKNOWN;
}

static size_t edit_distance(const char *typed, const char *key) {
    size_t row[LONGEST_KEY + 1], length = strlen(key);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *typed; typed++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (*typed != key[j - 1]);
            diagonal = row[j];
            row[j] = min_u64(replaced, 1 + min_u64(row[j], row[j - 1]));
        }
    }
    return row[length];
}

const char *spec_nearest_key(const char *key) {
    const char *nearest = NULL;
    size_t least = MOST_SLIPS + 1;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        size_t distance = edit_distance(key, keys[i].name);
        nearest = distance < least ? keys[i].name : nearest;
        least = min_u64(least, distance);
    }
    return nearest;
}

static bool is_in(const Setting *setting, const char *section) {
    return strcmp(setting->section, section) == 0;
}

static bool is_set(const char *section, const char *key, const Setting *settings, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (is_in(&settings[i], section) && strcmp(settings[i].key, key) == 0)
            return true;
    return false;
}

// The assignment's settings come first, as defaults.
static bool apply(Spec *spec, Test *test, const char *section, const char *path,
                  const Setting *settings, size_t count) {
    Options search = {0};
    options_reset(&search, FOR_EXPLORE);
    search.timeout = test->timeout;
    search.explore.budget = test->budget;
    for (size_t i = 0; i < 2 * count; i++) {
        const Setting *setting = &settings[i % count];
        const struct Key *key = find_key(setting->key);
        if (!key || !is_in(setting, i < count ? ASSIGNMENT_SECTION : section) ||
            (i < count && is_set(section, key->name, settings, count)))
            continue;
        const char *fault =
            key->is_the_assignments && i >= count
                ? keep_format(&spec->region, "%s belongs under [" ASSIGNMENT_SECTION "]", key->name)
                : key->set((Target){spec, test, &search, setting, key->option});
        if (fault) {
            complain("%s:%u: %s", path, setting->line, fault);
            return false;
        }
    }
    test->timeout = search.timeout;
    test->budget = search.explore.budget;
    return true;
}

static void seal(Spec *spec, const Setting *settings, size_t count) {
    Builder builder;
    FILE *out = builder_open(&builder);
    for (const Setting *setting = settings; setting < settings + count; setting++) {
        parcel_put_text(out, setting->section);
        parcel_put_text(out, setting->key);
        parcel_put(out, setting->value.data, setting->value.size);
    }
    spec->settings.data = builder_keep(&builder, &spec->region);
    spec->settings.size = builder.size;
}

bool spec_build(Spec *spec, const char *path, const Setting *settings, size_t count) {
    const Limits usual = {DEFAULT_BUILD_TIME, DEFAULT_MEGABYTES, DEFAULT_PROCESSES};
    spec->title = "Grades";
    spec->build_limits = usual;
    for (const Setting *opening = settings; opening < settings + count; opening++) {
        if (*opening->key || is_in(opening, ASSIGNMENT_SECTION))
            continue;
        Test *test = APPEND(&spec->region, spec->tests, spec->test_count);
        *test = (Test){opening->section + strlen("test "), .points = 1,
                       .timeout = DEFAULT_TIMEOUT_SECONDS * SECOND,
                       .budget = DEFAULT_BUDGET_SECONDS * SECOND, .limits = usual};
        if (!apply(spec, test, opening->section, path, settings, count))
            return false;
        if (!test->command) {
            complain("%s:%u: [%s] has no command", path, opening->line, opening->section);
            return false;
        }
        spec->build_limits.memory_megabytes =
            max_u64(spec->build_limits.memory_megabytes, test->limits.memory_megabytes);
    }
    if (!spec->test_count)
        complain("%s has no [test NAME] section", path);
    seal(spec, settings, count);
    return spec->test_count > 0;
}

bool spec_rebuild(Spec *spec, Bytes rest) {
    Setting *settings = NULL;
    size_t count = 0;
    for (Bytes section, key, value;
         parcel_take(&rest, &section) && parcel_take(&rest, &key) && parcel_take(&rest, &value);)
        *APPEND(&spec->region, settings, count) = (Setting){section.data, key.data, value, 0};
    return spec_build(spec, "the spec", settings, count);
}

double spec_most_points(const Spec *spec) {
    double points = 0;
    for (size_t i = 0; i < spec->test_count; i++)
        points += spec->tests[i].points;
    return points;
}
