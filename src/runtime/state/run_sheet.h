// This process's side of the run sheet, under `jostle explore`.
#pragma once

#include "wire/sheet.h"

#include <limits.h>

// NULL under `jostle run`.
extern Sheet *sheet __attribute__((visibility("hidden")));

// Maps the sheet that the environment names, if it names one.
void run_sheet_attach(void);

// This process is the top of a new run.
void run_sheet_begin_run(void);

// This process's lane, taken at the first call; SHEET_LANES if none is left.
uint32_t run_sheet_lane(void);

// Differs between the programs that a run starts, so that they do not all draw the same numbers.
uint32_t run_sheet_salt(void);

// The number of entries that this process has added to the trace.
uint32_t run_sheet_entries(void);

void run_sheet_add_step(Step step);
bool run_sheet_add_record(const void *bytes, size_t size);
void run_sheet_note_outside(Outside cause);

// Ends this process if its run is over, so that it cannot write into the next one.
void run_sheet_leave_if_over(void);

// Ends every process of the run, after stopping for the debugger if the plan asks.
_Noreturn void run_sheet_end(RunEnding ending);

// Does nothing unless the plan asks.
void run_sheet_stop_for_debugger(void);

void run_sheet_after_fork(void);

// Runs must not meet in each other's named semaphores or shared memory, or in what one left behind.
// False outside `jostle explore`.
bool run_sheet_private_name(const char *name, char buffer[NAME_MAX]);
