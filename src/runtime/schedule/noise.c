#include "runtime/schedule/noise.h"

#include "runtime/emit/channel.h"
#include "runtime/state/settings.h"

typedef struct {
    Nanos allowance;       // may be spent at once, so that a short run is shaken too
    uint32_t share;        // in percent: how much of the time since may be spent on top
    Nanos longest;         // delay
    uint32_t odds_divisor; // of a point's weight, at a site that is no longer new
    uint32_t longest_calm; // in points
} Profile;

// The delays are part of the time since, so a share of 100 would be no bound at all.
static const Profile profiles[NOISE_COUNT] = {
    [NOISE_LIGHT] = {40 * MILLISECOND, 6, 3 * MILLISECOND, 8, 256},
    [NOISE_HEAVY] = {500 * MILLISECOND, 80, 12 * MILLISECOND, 2, 16},
};

// The chance, in 64, of a pause at a site's first visit.
static const uint32_t weights[POINT_COUNT] = {
    [POINT_BEFORE_LOCK] = 14,   [POINT_BEFORE_TAKE] = 28,     [POINT_BEFORE_WAIT] = 28,
    [POINT_BEFORE_JOIN] = 8,    [POINT_BEFORE_SIGNAL] = 24,   [POINT_BEFORE_ONCE] = 8,
    [POINT_BEFORE_DESTROY] = 8, [POINT_BEFORE_INTERRUPT] = 8, [POINT_BEFORE_OTHER] = 8,
    [POINT_BEFORE_ACCESS] = 32, [POINT_AFTER_LOCK] = 6,       [POINT_AFTER_UNLOCK] = 12,
    [POINT_AFTER_WAIT] = 12,    [POINT_AFTER_BARRIER] = 12,   [POINT_AFTER_SIGNAL] = 8,
    [POINT_AFTER_CREATE] = 16,  [POINT_THREAD_START] = 24,
};
enum {
    NESTED_LOCK_WEIGHT = 40,
    WEIGHT_SCALE = 64,
    DELAY_OCTAVES = 5,
    CALM_WHEN_SPENT = 4096
};

// The least that any sleep takes, so that a budget too small for one is not asked again and again.
#define SHORTEST_DELAY (60 * MICROSECOND)

static bool is_starting;
static Nanos started; // 0 until the budget is open
static Nanos allowance;
static Nanos spent;

bool noise_start(void) {
    if (settings.options.noise == NOISE_OFF || LOAD_RELAXED(is_starting) ||
        EXCHANGE(is_starting, true))
        return false;
    Nanos light = profiles[NOISE_LIGHT].allowance;
    // The session's budget is for light noise: many short processes must not each spend in full.
    allowance = settings.options.noise == NOISE_LIGHT ? channel_ask_allowance(light)
                                                      : profiles[NOISE_HEAVY].allowance;
    STORE_RELEASE(started, clock_now());
    return true;
}

static Nanos budget_left(const Profile *profile, bool novel) {
    Nanos earned = (clock_now() - started) / 100 * profile->share;
    // Hot sites leave half of everything for the sites that the program has yet to reach.
    Nanos total = (allowance + earned) / (novel ? 1 : 2);
    return total - min_u64(total, LOAD_RELAXED(spent));
}

static uint32_t count_visit(Stack *site) {
    uint32_t visits = site ? LOAD_RELAXED(site->visits) : NOISE_NOVEL_VISITS;
    if (visits < NOISE_NOVEL_VISITS)
        STORE_RELAXED(site->visits, visits + 1);
    return visits;
}

Nanos noise_choose(const Event *event, Point point) {
    Thread *thread = event->thread;
    if (!LOAD_ACQUIRE(started)) {
        thread->calm = settings.options.noise == NOISE_OFF ? INT64_MAX : CALM_WHEN_SPENT;
        return 0;
    }
    const Profile *profile = &profiles[settings.options.noise];
    Random *random = &thread->noise;
    if (point <= POINT_BEFORE_OTHER)
        thread->site_visits = count_visit(event->site);
    bool novel = thread->site_visits < NOISE_NOVEL_VISITS;
    thread->calm = novel ? 0 : (int64_t)random_below(random, profile->longest_calm);

    bool nested = (point == POINT_BEFORE_LOCK || point == POINT_BEFORE_TAKE) && thread->holds.count;
    uint32_t divisor = novel ? 1 + thread->site_visits / 4 : profile->odds_divisor;
    // Drawn before the clock is read, so that a seed makes the same choices however fast it runs.
    bool pauses = random_below(random, (uint64_t)WEIGHT_SCALE * divisor) <
                  (nested ? NESTED_LOCK_WEIGHT : weights[point]);
    Nanos octave = profile->longest >> (random_below(random, DELAY_OCTAVES) + (novel ? 0 : 3));
    Nanos delay = octave / 2 + random_below(random, octave / 2);
    bool yields = random_one_in(random, novel ? 8 : 2);
    if (!pauses)
        return 0;
    Nanos left = budget_left(profile, novel);
    if (left < SHORTEST_DELAY) {
        thread->calm = CALM_WHEN_SPENT;
        return 0;
    }
    Nanos pause = yields ? NOISE_YIELD : min_u64(delay, left);
    ADD_RELAXED(spent, pause);
    return pause;
}

void noise_pause(Nanos pause) {
    Nanos began = clock_now();
    if (pause == NOISE_YIELD)
        sys_yield();
    else
        clock_sleep(pause);
    // On a busy machine even a yield can take milliseconds, and that counts too.
    Nanos taken = clock_now() - began;
    ADD_RELAXED(spent, taken - min_u64(taken, pause));
}

Nanos noise_spent(void) {
    return LOAD_RELAXED(spent);
}

void noise_after_fork(void) {
    is_starting = false;
    started = 0;
    spent = 0;
}
