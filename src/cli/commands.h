// The subcommands. Each takes the arguments after its name and returns the exit status.
#pragma once

#include <stdbool.h>

int command_run(char **arguments);
int command_explore(char **arguments);
int command_replay(char **arguments);
int command_compare(char **arguments);
int command_report(char **arguments);
int command_grade(char **arguments);
int command_cc(char **arguments, bool is_cxx);

// Not for users: a preloaded library starts it when it has something to report.
int command_collect(char **arguments);

// Not for users: a preloaded library starts it to learn how to patch a file.
int command_rewrite(char **arguments);

// Not for users: `grade` starts it in the sandbox.
int command_examine(char **arguments);
