// The run sheet: memory shared by `jostle explore` and every process of one run. The command writes a
// plan into it, and the run writes back what it did, so that all of that survives a crash.
//
// Each process that has something to schedule takes a lane, and is scheduled on its own.
#pragma once

#include "base/clock.h"
#include "wire/step.h"

#define SHEET_VARIABLE "JOSTLE_SHEET"

enum {
    SHEET_VERSION = 1,
    SHEET_LANES = 128,
    SHEET_STEPS = 1 << 21,
    SHEET_RECORD_BYTES = 32 << 20,
    SHEET_LESSONS = 512,
    SHEET_SPIN_SITES = 16,
    STEER_TARGETS = 16,
    MOST_POINTS = 2048,
};

typedef enum {
    STRATEGY_PLAIN, // each thread runs until it blocks, and then the oldest that can
    STRATEGY_RANDOM,
    STRATEGY_PCT,
    STRATEGY_POS,
    STRATEGY_HOLD, // holds every thread back at some sites, until nothing else can run
    STRATEGY_MEET, // holds one thread at a site while another is let through a gate
} Strategy;

typedef struct {
    uint32_t sites[STEER_TARGETS];   // places, or the sites of calls that take or wait; 0 if unused
    uint64_t objects[STEER_TARGETS]; // if any are set, a hold applies only to these
    bool only_while_holding;
    uint32_t gate;
    uint32_t arrivals_to_skip;
    uint32_t burst; // steps that the thread let through gets; 0 for as many as it can take
} Steering;

// "Run this thread until it has taken `until` steps in all."
typedef struct {
    uint32_t lane; // a lane's key
    uint32_t thread;
    uint32_t until;
} Turn;

// The value of a thread's `ordinal`-th choice. Choices that are not listed take 0.
typedef struct {
    uint32_t lane;
    uint32_t thread;
    uint32_t ordinal;
    uint32_t value;
} Choice;

static inline int choices_compare(const Choice *a, const Choice *b) {
    if (a->lane != b->lane)
        return a->lane < b->lane ? -1 : 1;
    if (a->thread != b->thread)
        return a->thread < b->thread ? -1 : 1;
    return (a->ordinal > b->ordinal) - (a->ordinal < b->ordinal);
}

// An instruction before which threads may be switched.
typedef struct {
    uint32_t module; // a hash of its name
    uint32_t offset; // one past a byte of the instruction
} CodePoint;

static inline bool code_points_are_same(CodePoint a, CodePoint b) {
    return a.module == b.module && a.offset == b.offset;
}

typedef struct {
    Strategy strategy; // takes over where the script ends
    uint64_t seed;     // of the strategy
    Steering steering;
    uint32_t expected_steps;
    uint32_t step_limit;
    uint32_t fault_limit;
    bool sleepers_overtake; // may the strategy wake one while a thread is ready?
    bool ordered_sleeps;    // may anything?
    bool is_patient;        // waits in real time for whatever the outside world might do
    bool weighs_steps;      // slow steps count for more towards the step limit
    bool looks_twice;       // lets real time pass before it calls anything a livelock
    bool must_finish; // so it goes on past the room in the trace, and an endless loop is a finding
    bool stops_at_findings;
    bool stops_for_debugger;
    bool fails_at_exit;     // so that is where the debugger should come in
    uint32_t describe_from; // sends a record for each step from this one on; UINT32_MAX for none

    uint32_t point_count; // how many of the search's points apply
    bool has_every_point; // every visit to one is a step, however many there are
    bool ignores_memory;
    uint32_t turn_count;
    uint32_t choice_count;
    bool is_strict; // a turn that cannot be taken ends the run as diverged

    bool is_exhaustive;
    bool sleeps_are_global; // the program has timed waits, which a sleeper may not pass
    uint32_t asleep_from;   // the index in the trace at which `asleep` takes effect
    ThreadSet asleep;
} Plan;

typedef enum {
    END_NATURAL,
    END_FINDING,
    END_STUCK,      // in a way that --ignore keeps from being a finding
    END_STEP_LIMIT, // or it was plainly going to loop for ever
    END_DIVERGED,
    END_COVERED, // only threads that are asleep could go on
} RunEnding;

// Why a run may not repeat.
typedef enum {
    OUTSIDE_PROCESS,
    OUTSIDE_THREAD,
    OUTSIDE_TIMER,
    OUTSIDE_INPUT,
    OUTSIDE_BUSY_THREAD,
    OUTSIDE_COUNT
} Outside;

typedef struct {
    uint32_t key; // the same for this process in every run
    uint32_t lineage;
    char program[1024];
} Lane;

// Zeroed before each run.
typedef struct {
    uint32_t ending; // a RunEnding
    int32_t crash_signal;
    int32_t stopped_pid; // for the debugger
    uint32_t outside;    // a set of Outside
    uint32_t lane_count;
    uint32_t step_count; // may exceed SHEET_STEPS
    uint32_t record_bytes;
    uint32_t lesson_count;
    uint32_t found_point_count;
    uint32_t drawing_programs; // that were started within the run and asked for random bytes
    bool has_timed_waits;
    bool has_private_names;
    bool is_stagnant; // it ended with every thread that could run proven to change nothing
    Nanos virtual_time;
    Nanos last_progress; // in real time; updated now and then
    ThreadSet has_pending;
    Step pending[THREAD_SET_SIZE]; // in an exhaustive run, each thread's next step
} Tracks;

typedef struct {
    uint32_t version;
    int32_t control_fd;      // on which the loaded process takes orders to fork
    int32_t processor;       // that the runs are pinned to, or -1
    uint64_t processors[16]; // that the program is told it has
    bool has_server;
    uint32_t run;    // counts them, so that a straggler knows that its own is over
    int32_t top_pid; // of the run

    // What earlier runs have taught. It changes how long a run takes, never what it does.
    bool blocks_unseen; // or spins, so the holder needs close watching
    uint32_t spin_site_count;
    uintptr_t spin_sites[SHEET_SPIN_SITES];

    Plan plan;
    Tracks tracks;
    uintptr_t lessons[SHEET_LESSONS]; // return addresses that the loaded process should learn
    CodePoint points[MOST_POINTS];
    CodePoint found_points[MOST_POINTS];
    Lane lanes[SHEET_LANES];
    Turn turns[SHEET_STEPS];
    Choice choices[SHEET_STEPS / 8];
    Step steps[SHEET_STEPS];
    char records[SHEET_RECORD_BYTES]; // each is a uint32_t length and an encoded Record
} Sheet;

// A run's named semaphores and shared memory begin with this, then the session's name in
// hexadecimal and a dash.
#define PRIVATE_NAME_PREFIX "jostle-"

// False if there is no room.
bool sheet_add_record(Sheet *sheet, const void *bytes, size_t size);
