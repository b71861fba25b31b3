#include "base/region.h"

#include "base/sys.h"

#include <string.h>

// AddressSanitizer cannot see into a chunk unless it is told.
#ifdef JOSTLE_SANITIZED
#include <sanitizer/asan_interface.h>
#define GAP 1
#else
#define ASAN_POISON_MEMORY_REGION(address, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(address, size) ((void)0)
#define GAP 0
#endif

enum {
    FIRST_CHUNK_SIZE = 32 * 1024,
    LARGEST_STEP = 8 * 1024 * 1024,
    ALIGNMENT = 16,
    SPARE_CHUNKS = 8
};

typedef struct RegionChunk {
    struct RegionChunk *next;
    size_t size;
    size_t used;
} RegionChunk;

// A little freed memory is kept, since mapping it again costs far more than most uses of it.
static RegionChunk *spares[SPARE_CHUNKS];

static RegionChunk *take_spare(void) {
    RegionChunk *chunk = NULL;
    for (size_t i = 0; !chunk && i < SPARE_CHUNKS; i++)
        chunk = LOAD_RELAXED(spares[i]) ? EXCHANGE(spares[i], NULL) : NULL;
    return chunk;
}

static bool keep_spare(RegionChunk *chunk) {
    if (chunk->size != FIRST_CHUNK_SIZE)
        return false;
    memset(chunk + 1, 0, chunk->used - sizeof *chunk);
    for (size_t i = 0; i < SPARE_CHUNKS; i++) {
        RegionChunk *none = NULL;
        if (COMPARE_EXCHANGE(spares[i], none, chunk))
            return true;
    }
    return false;
}

static size_t aligned(size_t size) {
    return (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
}

static RegionChunk *add_chunk(Region *region, size_t needed) {
    size_t step = region->chunks ? min_u64(region->chunks->size * 2, LARGEST_STEP) : 0;
    size_t header = aligned(sizeof(RegionChunk));
    size_t size = max_u64(max_u64(step, FIRST_CHUNK_SIZE), header + needed);
    RegionChunk *chunk = size == FIRST_CHUNK_SIZE ? take_spare() : NULL;
    chunk = chunk ? chunk : sys_map(size);
    if (chunk) {
        *chunk = (RegionChunk){region->chunks, size, header};
        region->chunks = chunk;
        ASAN_POISON_MEMORY_REGION((char *)chunk + header, size - header);
    }
    return chunk;
}

void *region_alloc(Region *region, size_t size) {
    RegionChunk *chunk = region->chunks;
    size_t span = aligned(size + GAP);
    if (!chunk || chunk->size - chunk->used < span)
        chunk = add_chunk(region, span);
    if (!chunk) {
        region->failed = true;
        return NULL;
    }
    char *memory = (char *)chunk + chunk->used;
    chunk->used += span;
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

void *region_extend(Region *region, void *items, size_t count, size_t item_size) {
    // Capacities are powers of two, so the array is full exactly when its count is one.
    if (count & (count - 1))
        return items;
    void *grown = region_alloc(region, (count ? count * 2 : 1) * item_size);
    if (grown && count)
        memcpy(grown, items, count * item_size);
    return grown;
}

char *region_text(Region *region, const char *text, size_t length) {
    char *copy = region_alloc(region, length + 1);
    if (copy)
        memcpy(copy, text, length);
    return copy;
}

void region_free(Region *region) {
    for (RegionChunk *chunk = region->chunks, *next; chunk; chunk = next) {
        next = chunk->next;
        ASAN_UNPOISON_MEMORY_REGION(chunk, chunk->size);
        if (!keep_spare(chunk))
            sys_unmap(chunk, chunk->size);
    }
    *region = (Region){0};
}
