#include "launch/snapshot.h"

#include "base/proc.h"
#include "base/sort.h"
#include "base/table.h"
#include "host/memory.h"
#include "report/symbols/image.h"
#include "wire/patch_plan.h"
#include "wire/thread_card.h"

#include <elfutils/libdwfl.h>
#include <string.h>
#include <sys/uio.h>

enum {
    MOST_FRAMES = 64,
    MOST_MODULES = 1024,
    MOST_CARDS = 1 << 22
};

typedef struct {
    Record *record;
    pid_t pid;
    pid_t live_tid; // the main thread may have ended, and then shows no memory
    Dwfl *session;
    Dwfl_Module *jostle;
    uintptr_t first_card_pointer;
    uintptr_t first_code_pointer;
    PatchedCode *patched; // copied, plans and all
    bool is_past_copy;    // which has no unwind tables, so the next frames are guesses
    Table cards;          // by tid
    Table objects;        // by address: the index in the record, plus 1
    Keyed *threads;       // tids, by thread number
    size_t thread_count;
    Trace trace;
} Snapshot;

static bool read_memory(const Snapshot *snapshot, uintptr_t address, void *buffer, size_t size) {
    return process_vm_readv(snapshot->live_tid, &(struct iovec){buffer, size}, 1,
                            &(struct iovec){(void *)address, size}, 1, 0) == (ssize_t)size;
}

static Place place_of(Snapshot *snapshot, Dwarf_Addr address) {
    Dwfl_Module *module = dwfl_addrmodule(snapshot->session, address);
    const char *path =
        module ? dwfl_module_info(module, NULL, NULL, NULL, NULL, NULL, NULL, NULL) : NULL;
    Dwarf_Addr bias, start, end;
    struct stat file;
    if (!path || !dwfl_module_getelf(module, &bias))
        return (Place){.offset = address};
    dwfl_module_info(module, NULL, &start, &end, NULL, NULL, NULL, NULL);
    if (address < start || address >= end)
        return (Place){.offset = address};
    return (Place){keep_text(&snapshot->record->region, path),
                   stat(path, &file) == 0 ? module_stamp_of(&file) : 0, address - bias};
}

static int find_cards(Dwfl_Module *module, void **data, const char *path, Dwarf_Addr start,
                      void *context) {
    (void)data, (void)start;
    Snapshot *snapshot = context;
    int count =
        text_starts_with(path_base_name(path), "libjostle") ? dwfl_module_getsymtab(module) : 0;
    for (int i = 0; i < count; i++) {
        GElf_Sym symbol;
        GElf_Addr address;
        const char *name = dwfl_module_getsym_info(module, i, &symbol, &address, NULL, NULL, NULL);
        if (name && strcmp(name, THREAD_CARDS_SYMBOL) == 0) {
            snapshot->jostle = module;
            snapshot->first_card_pointer = address;
        }
        if (name && strcmp(name, PATCHED_CODE_SYMBOL) == 0)
            snapshot->first_code_pointer = address;
    }
    return snapshot->jostle ? DWARF_CB_ABORT : DWARF_CB_OK;
}

static const PatchPlan *read_plan(Snapshot *snapshot, uintptr_t address) {
    PatchPlan header;
    if (!read_memory(snapshot, address, &header, sizeof header) ||
        !patch_plan_is_whole(&header, header.size))
        return NULL;
    PatchPlan *plan = (PatchPlan *)KEEP(&snapshot->record->region, char, header.size);
    return read_memory(snapshot, address, plan, header.size) ? plan : NULL;
}

static void read_patched_code(Snapshot *snapshot) {
    uintptr_t next = 0;
    read_memory(snapshot, snapshot->first_code_pointer, &next, sizeof next);
    for (int i = 0; next && i < MOST_MODULES; i++) {
        PatchedCode *code = KEEP(&snapshot->record->region, PatchedCode, 1);
        if (!read_memory(snapshot, next, code, sizeof *code))
            return;
        next = (uintptr_t)code->next;
        code->plan = read_plan(snapshot, (uintptr_t)code->plan);
        code->next = snapshot->patched;
        snapshot->patched = code;
    }
}

static void read_cards(Snapshot *snapshot) {
    dwfl_getmodules(snapshot->session, find_cards, snapshot, 0);
    uintptr_t next = 0;
    read_memory(snapshot, snapshot->first_card_pointer, &next, sizeof next);
    for (int i = 0; next && i < MOST_CARDS; i++) {
        ThreadCard *card = KEEP(&snapshot->record->region, ThreadCard, 1);
        if (!read_memory(snapshot, next, card, sizeof *card))
            return;
        if (card->tid && card->role < ROLE_COUNT && card->object_kind < OBJECT_KIND_COUNT)
            must_succeed(table_put(&snapshot->cards, (uint64_t)card->tid, card));
        next = (uintptr_t)card->next;
    }
}

static int add_frame(Dwfl_Frame *frame, void *context) {
    Snapshot *snapshot = context;
    Dwarf_Addr pc;
    bool is_exact;
    if (!dwfl_frame_pc(frame, &pc, &is_exact))
        return DWARF_CB_ABORT;
    pc -= !is_exact;
    if (snapshot->is_past_copy && !place_of(snapshot, pc).module)
        return DWARF_CB_ABORT;
    for (const PatchedCode *code = snapshot->patched; code; code = code->next)
        snapshot->is_past_copy |= patched_code_to_original(code, &pc, &(uintptr_t){0});
    Trace *trace = &snapshot->trace;
    if (!snapshot->jostle || dwfl_addrmodule(snapshot->session, pc) != snapshot->jostle) {
        trace->frames[trace->count++] = place_of(snapshot, pc);
        return trace->count < MOST_FRAMES ? DWARF_CB_OK : DWARF_CB_ABORT;
    }
    // What lies inside a wrapper is Jostle's doing: only glibc, with none of the program's code.
    bool only_glibc = true;
    for (uint32_t i = 0; i < trace->count; i++)
        only_glibc &= !trace->frames[i].module || module_is_glibc(trace->frames[i].module) ||
                      trace->frames[i].module[0] == '[';
    if (only_glibc)
        trace->count = 0;
    return DWARF_CB_OK;
}

static uint32_t object_index(Snapshot *snapshot, const ThreadCard *card) {
    uintptr_t index = (uintptr_t)table_get(&snapshot->objects, card->object);
    if (!index) {
        RawObject *object = must(record_add_object(snapshot->record));
        *object = (RawObject){.kind = card->object_kind, .home = place_of(snapshot, card->object)};
        index = snapshot->record->finding.object_count;
        must_succeed(table_put(&snapshot->objects, card->object, (void *)index));
    }
    return (uint32_t)index - 1;
}

static bool add_thread(Snapshot *snapshot, pid_t tid, const char *label) {
    snapshot->trace = (Trace){KEEP(&snapshot->record->region, Place, MOST_FRAMES), 0};
    snapshot->is_past_copy = false;
    dwfl_getthread_frames(snapshot->session, tid, add_frame, snapshot);
    const ThreadCard *card = table_get(&snapshot->cards, (uint64_t)tid);
    uint32_t object = card && card->object ? object_index(snapshot, card) : NO_INDEX;
    *(RawStep *)must(record_add_step(snapshot->record)) = (RawStep){
        .role = card ? card->role : ROLE_RUNS,
        .thread = card                   ? card->number
                  : tid == snapshot->pid ? 0
                                         : NO_INDEX,
        .object = object,
        .peer = card ? card->peer : NO_INDEX,
        .routine = card && card->routine ? place_of(snapshot, card->routine) : (Place){0},
        .process = label,
        .trace = snapshot->trace,
    };
    return snapshot->trace.count > 0;
}

static bool stop_at_first(const Mapping *mapping, void *context) {
    (void)mapping, (void)context;
    return true;
}

static bool list_thread(pid_t tid, void *context) {
    Snapshot *snapshot = context;
    if (proc_each_mapping(tid, stop_at_first, NULL)) {
        snapshot->live_tid = tid;
        APPEND(&snapshot->record->region, snapshot->threads, snapshot->thread_count)->item =
            (void *)(intptr_t)tid;
    }
    return false;
}

// False if the stacks could not be read.
static bool snapshot_process(Record *record, pid_t pid, const char *label) {
    static const Dwfl_Callbacks callbacks = {.find_elf = dwfl_linux_proc_find_elf,
                                             .find_debuginfo = dwfl_standard_find_debuginfo};
    Snapshot snapshot = {.record = record, .pid = pid, .session = must(dwfl_begin(&callbacks))};
    proc_each_id(keep_format(&record->region, "/proc/%d/task", pid), list_thread, &snapshot);
    dwfl_linux_proc_report(snapshot.session, snapshot.live_tid);
    dwfl_report_end(snapshot.session, NULL, NULL);
    dwfl_linux_proc_attach(snapshot.session, snapshot.live_tid, false);
    read_cards(&snapshot);
    read_patched_code(&snapshot);
    for (size_t i = 0; i < snapshot.thread_count; i++) {
        const ThreadCard *card = table_get(&snapshot.cards, (uintptr_t)snapshot.threads[i].item);
        snapshot.threads[i].key = card ? card->number : (int64_t)NO_INDEX + (int64_t)i;
    }
    sort_keyed(snapshot.threads, snapshot.thread_count);
    bool any = snapshot.thread_count == 0;
    for (size_t i = 0; i < snapshot.thread_count; i++)
        any |= add_thread(&snapshot, (pid_t)(intptr_t)snapshot.threads[i].item, label);
    table_clear(&snapshot.cards);
    table_clear(&snapshot.objects);
    dwfl_end(snapshot.session);
    return any;
}

void snapshot_timeout(Record *record, Family family, Nanos limit) {
    bool has_stacks = true;
    for (const Relative *one = family.members; one < family.members + family.count; one++) {
        const char *label = keep_format(&record->region, "process %d (%s)", one->pid, one->name);
        has_stacks &= snapshot_process(record, one->pid, family.count > 1 ? label : NULL);
    }
    record->type = RECORD_FINDING;
    record->finding.reason = REASON_TIMEOUT;
    record->finding.detail =
        keep_format(&record->region, "still running after %g s%s", (double)limit / (double)SECOND,
                    has_stacks ? "" : "; stacks are missing where ptrace was refused");
}
