#include "runtime/platform/glibc.h"
#include "suite.h"

#include <string.h>

enum {
    FLAGS_OFFSET_SINCE_2_41 = 28
};

static void set_flags(void *cond, uint32_t flags) {
    memcpy((char *)cond + FLAGS_OFFSET_SINCE_2_41, &flags, sizeof flags);
}

static void destroy_as_since_2_41(cnd_t *cond) {
    set_flags(cond, GLIBC_COND_DESTROYED);
}

TEST(a_conditions_flags_are_found_in_either_layout) {
    pthread_cond_t cond = {0};
    set_flags(&cond, GLIBC_COND_MONOTONIC);
    glibc_find_cond_flags(destroy_as_since_2_41);
    CU_ASSERT_EQUAL(glibc_cond_flags(&cond), GLIBC_COND_MONOTONIC);

    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    pthread_cond_init(&cond, &attributes);
    glibc_find_cond_flags(cnd_destroy);
    CU_ASSERT_EQUAL(glibc_cond_flags(&cond), GLIBC_COND_SHARED);
}
