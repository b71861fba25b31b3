// The log and the report files that the options ask for.
#pragma once

#include "base/clock.h"
#include "formats/report.h"
#include "report/console.h"
#include "wire/options.h"

typedef struct {
    const Options *options;
    Console console;
    Nanos next_writing; // of the reports, while the program runs
    bool has_failed;    // to write something, which it has said
} Outputs;

// The text goes to standard error until outputs_open.
Outputs outputs_for(const Options *options);

// False if the log cannot be written.
bool outputs_open(Outputs *outputs);

// Where the text about this process goes.
Console *outputs_console(Outputs *outputs, pid_t pid);

// A server may never end, or be killed along with its collector. Large reports are rewritten less often.
void outputs_write_for_now(Outputs *outputs, Report report);

// A report that is split by process is written for `report.only`, and for each that has a finding.
void outputs_write_all(Outputs *outputs, Report report);

void outputs_close_log(Outputs *outputs);
