// The check of a plain access that conflicts with nothing and finds room in its granule. It takes no
// lock and makes no call, so patched code can run it with only the general registers saved.
//
// Two threads may change a granule at once and lose a cell. That can hide a race, but not invent one.
#pragma once

#include "runtime/check/race/annex.h"
#include "runtime/check/race/context.h"
#include "runtime/check/race/shadow.h"
#include "runtime/state/points.h"

// Non-zero once some granule has dropped a cell for lack of room.
extern uint64_t cells_dropped __attribute__((visibility("hidden")));

ALWAYS_INLINE bool cells_change(Cell *cells, size_t index, Cell before, Cell after,
                                bool is_contested) {
    if (index == LAST_CELL || is_contested)
        return COMPARE_EXCHANGE(cells[index], before, after);
    STORE_RELAXED(cells[index], after);
    return true;
}

// Makes room in a full granule at the least loss.
ALWAYS_INLINE bool cells_squeeze_in(Cell *cells, Cell fresh, const VectorClock *clock) {
    size_t best = CELLS, best_worth = SIZE_MAX;
    Cell best_cell = 0;
    for (size_t i = 0; i < CELLS; i++) {
        Cell old = LOAD_RELAXED(cells[i]);
        if (!(old & CELL_BYTES))
            continue;
        // Two accesses of one epoch can share a cell, at the price of a wrong line for some bytes.
        if (!((old ^ fresh) & (CELL_EPOCH | CELL_WRITE | CELL_ATOMIC)))
            return cells_change(cells, i, old, old | (fresh & CELL_BYTES), false);
        size_t worth = (old & CELL_WRITE ? 2 : 0) + !cell_precedes(old, clock);
        if (worth < best_worth) {
            best = i;
            best_worth = worth;
            best_cell = old;
        }
    }
    if (!LOAD_RELAXED(cells_dropped))
        STORE_RELAXED(cells_dropped, 1);
    return best < CELLS && cells_change(cells, best, best_cell, fresh, false);
}

ALWAYS_INLINE bool cells_cover(const Cell *cells, Cell fresh) {
    Cell last = LOAD_RELAXED(cells[LAST_CELL]);
    const Annex *annex = annex_in(last);
    if (UNLIKELY(annex) && (annex->shared_bytes & fresh))
        return false;
    if (cell_covers(LOAD_RELAXED(cells[0]), fresh) || cell_covers(LOAD_RELAXED(cells[1]), fresh) ||
        cell_covers(LOAD_RELAXED(cells[2]), fresh) || cell_covers(last, fresh))
        return true;
    if (LIKELY(!annex))
        return false;
    // The array may be freed meanwhile, but stays readable.
    uint32_t count = LOAD_ACQUIRE(annex->count);
    const Cell *more = LOAD_ACQUIRE(annex->cells);
    for (uint32_t i = 0; more && i < count && annex->cells == more; i++)
        if (cell_covers(LOAD_RELAXED(more[i]), fresh))
            return true;
    return false;
}

ALWAYS_INLINE bool cells_record(Cell *cells, Cell fresh, const VectorClock *clock,
                                bool is_contested) {
    Cell bytes = fresh & CELL_BYTES, twin_cell = 0, home_cell = 0;
    size_t twin = CELLS, home = CELLS;
#pragma GCC unroll 4
    for (size_t i = 0; i < CELLS; i++) {
        Cell old = LOAD_RELAXED(cells[i]);
        if (!old) {
            home = home == CELLS ? i : home;
        } else if (cells_are_twins(old, fresh) && (old & CELL_BYTES)) {
            twin = i;
            twin_cell = old;
        } else if (!(old & bytes)) {
            if (i == LAST_CELL && annex_in(old) && (annex_in(old)->bytes & bytes))
                return false;
        } else if (!cell_precedes(old, clock)) {
            if ((old | fresh) & CELL_WRITE)
                return false;
        } else if (cell_supersedes(fresh, old)) {
            Cell rest = cell_without(old, bytes);
            if (!rest && !home_cell) {
                home = i;
                home_cell = old;
            } else if (!cells_change(cells, i, old, rest, is_contested)) {
                return false;
            }
        }
    }
    if (twin < CELLS)
        return cells_change(cells, twin, twin_cell, twin_cell | bytes, is_contested) &&
               (!home_cell || cells_change(cells, home, home_cell, 0, is_contested));
    bool is_first = home == 0 && !home_cell;
    if (is_first)
        shadow_prepare_next(cells);
    if (LIKELY(home < CELLS)) // two first accesses would otherwise both take the same empty cell
        return cells_change(cells, home, home_cell, fresh, is_contested || is_first);
    return LOAD_RELAXED(annexes_are_spent) && cells_squeeze_in(cells, fresh, clock);
}

// The commonest case of cells_record, in a fraction of its instructions: the only history of these
// bytes is this thread's own, and there is room without the last cell. `kind` and `bytes` repeat
// parts of `fresh`, as constants where they can.
ALWAYS_INLINE bool cells_renew(Cell *cells, Cell fresh, Cell kind, Cell bytes) {
    Cell *spent = NULL, *vacant = NULL, *twin = NULL;
    if (UNLIKELY(LOAD_RELAXED(cells[LAST_CELL])))
        return false;
#pragma GCC unroll 3
    for (Cell *cell = cells + LAST_CELL; cell-- > cells;) {
        Cell old = LOAD_RELAXED(*cell);
        if (old & bytes) {
            if ((old ^ fresh) & CELL_SLOT)
                return false;
            if (!kind && (old & CELL_WRITE))
                continue;
            if (old & CELL_BYTES & ~bytes) {
                STORE_RELAXED(*cell, old & ~bytes);
                continue;
            }
            if (spent)
                STORE_RELAXED(*spent, 0);
            spent = cell;
        } else if (!old && cell > cells) { // the first is claimed by compare-and-swap
            vacant = cell;
        } else if (bytes != CELL_BYTES && cells_are_twins(old, fresh)) {
            twin = cell;
        } else if (!old && !spent && !twin) {
            return false;
        }
    }
    Cell *home = twin ? twin : spent ? spent : vacant;
    if (home)
        STORE_RELAXED(*home, twin ? LOAD_RELAXED(*twin) | bytes : fresh);
    if (twin && spent)
        STORE_RELAXED(*spent, 0);
    return home != NULL;
}

// NULL if the access needs access_check.
ALWAYS_INLINE const CachedContext *quick_context(const Thread *thread, Registers at) {
    if (UNLIKELY(thread->tracker.unsettled.annex || LOAD_RELAXED(*thread->tracker.mail_count)))
        return NULL;
    return UNLIKELY(points_find(at.pc)) ? NULL : context_peek(thread, at);
}

// `kind` is CELL_WRITE or 0. False if the access needs access_check; it may be partly recorded then.
ALWAYS_INLINE bool quick_check(const Thread *thread, uintptr_t address, size_t size, Cell kind,
                               Registers at) {
    const Tracker *tracker = &thread->tracker;
    const CachedContext *context = NULL;
    for (uintptr_t end = address + size; address < end; address = (address | (GRANULE - 1)) + 1) {
        Cell *cells = shadow_find(address);
        if (UNLIKELY(!cells))
            return false;
        Cell fresh = tracker->epoch | kind | cell_bytes(address, end - address);
        if (cells_cover(cells, fresh))
            continue;
        if (!context) {
            if (UNLIKELY(!(context = quick_context(thread, at))))
                return false;
            if (UNLIKELY(context->is_ignored))
                return !annex_in(LOAD_RELAXED(cells[LAST_CELL]));
        }
        if (!cells_record(cells, fresh | context->cell_bits, tracker->clock, context->is_contested))
            return false;
    }
    return true;
}
