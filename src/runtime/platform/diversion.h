// Calls that only `jostle explore` or the race detector needs to see. Each exported name is a single
// jump, which leads straight to the real function in a process that has neither.
#pragma once

#include "base/arch.h"

typedef struct {
    const char *name;
    void **slot; // where the jump leads
    void **real;
    void *stand_in;
    void *at_least; // where it leads in that process in place of the real function, or NULL
} Diversion;

// Begins the definition of what stands in for `name`.
#define DIVERT(Result, name, ...) DIVERT_AT_LEAST(NULL, Result, name, __VA_ARGS__)

#define DIVERT_AT_LEAST(at_least, Result, name, ...)                                               \
    static Result divert_##name(__VA_ARGS__);                                                      \
    __attribute__((used)) void *diversion_slot_##name = (void *)divert_##name;                     \
    static void *real_##name;                                                                      \
    __attribute__((used, section("jostle_diversions"),                                             \
                   aligned(sizeof(void *)))) static Diversion diversion_of_##name = {              \
        #name, &diversion_slot_##name, &real_##name, (void *)divert_##name, (void *)(at_least)};   \
    ARCH_DEFINE_JUMP(name, diversion_slot_##name);                                                 \
    static Result divert_##name(__VA_ARGS__)

// For a name with a version in libjostle.map: an earlier version that means the same.
#define DIVERT_VERSION(name, version)                                                              \
    ARCH_DEFINE_JUMP(jostle_earlier_##name, diversion_slot_##name);                                \
    __asm__(".symver jostle_earlier_" #name ", " #name "@" version ", remove")

// The function that `name` stands in for.
#define REAL(name) ((__typeof__(&divert_##name))diversion_target(&diversion_of_##name))

void *diversion_target(const Diversion *diversion);

// Looks all of them up now, since that cannot be done in a signal handler.
void diversions_resolve(bool keep_diverting);

// Diverts this one after all.
void diversion_resume(const char *name);
