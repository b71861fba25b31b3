// Takes the records of a session and makes the reports that the options ask for.
#pragma once

#include "collect/outputs.h"
#include "order/hierarchy.h"
#include "report/results.h"

// What is known about the run in progress.
typedef struct {
    uint64_t seed;
    pid_t top_pid;
    Nanos began;
    Nanos delay_spent;
    bool was_entered;  // the library reported from inside the top process
    bool has_ended;    // the top process has had its last word
    bool end_is_known; // so a fault signal that kills it needs no finding of its own
} RunState;

typedef struct {
    const Options *options;
    const char *command;
    Outputs outputs;
    Results results;
    LockGraph graph;
    Hierarchy hierarchy;
    size_t edges_judged; // against the hierarchy
    RunState run;
} Collector;

// False, after saying why, if the log cannot be opened or a file that the options name is wrong.
bool collector_open(Collector *collector, const Options *options, const char *command);

void collector_begin_run(Collector *collector, uint64_t seed, pid_t top_pid);

// Prints a finding at once, if it is new.
Reply collector_take(Collector *collector, const Record *record);

// Adds the record's lock orders to the graph, and prints what goes against --order. collector_take
// does so by itself.
void collector_take_orders(Collector *collector, const Record *record, uint64_t process);

// Prints the cycles that several processes make together. Call it once, when all have been heard.
void collector_judge_orders(Collector *collector);

void collector_print(Collector *collector, const Finding *finding, const char *remark);

// A child's crash is only a note if the command succeeded all the same, as in a death test.
void collector_end_run(Collector *collector, bool command_failed);

// Where the text about this process goes.
Console *collector_console(Collector *collector, pid_t pid);

// Reports each name given to --watch that no library turned out to have.
void collector_check_watches(Collector *collector, const char *program);

// Writes the report files, the summary if asked, and what the files of the options had no use for.
void collector_finish(Collector *collector, bool with_summary);

bool collector_fails(const Collector *collector);

void collector_close(Collector *collector);
