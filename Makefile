# make          build build/bin/jostle and build/lib/libjostle.so; installs nothing
# make demo     install what is missing, build, and catch two bugs
# make test     install what is missing, build, and run the unit and end-to-end tests
# make install  copy the build to PREFIX (/usr/local) under DESTDIR; also uninstall, dist and deb
# make lint     formatting, clang-tidy, and both compilers with -Werror
# make test-real, make bench    Debian's programs under Jostle; speed beside the peers

VERSION := 0.1.0
BUILD ?= build
CFLAGS ?= -O2 -g

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes
COMMON_FLAGS := -std=gnu11 -D_GNU_SOURCE -DJOSTLE_VERSION='"$(VERSION)"' -Isrc -Iinclude $(WARNINGS)
# A wrapper finds its caller through its own frame, which a sibling call would give up. Cancellation
# unwinds through the wrappers. Fortified string calls would abort the user's program.
LIBRARY_FLAGS := -fPIC -fvisibility=hidden -fno-optimize-sibling-calls -fno-plt \
	-fdata-sections -fasynchronous-unwind-tables -fno-stack-protector -U_FORTIFY_SOURCE
# Lazy binding would run the loader on a thread's stack, which may be the smallest legal one. Sorting
# packs the small variables together, so that a forked run has few pages to copy.
LIBRARY_LINK := -shared -Wl,-soname,libjostle.so,-z,now,-z,defs,-z,nodelete,--sort-section=alignment \
	-Wl,--version-script=src/runtime/libjostle.map
COMMAND_LIBRARIES := -ldw -lelf -lZydis -ljansson -linih -l:libstdc++.so.6

sources_in = $(sort $(shell find $(1) -name '*.c'))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

SHARED_OBJECTS := $(call objects_of,$(call sources_in,src/base src/wire))
SYNC_OBJECTS := $(call objects_of,$(call sources_in,src/sync))
RUNTIME_OBJECTS := $(call objects_of,$(call sources_in,src/runtime) src/sync/wait_queue.c)
HOST_OBJECTS := $(call objects_of,$(call sources_in,src/host src/launch src/report src/order src/formats src/collect \
	src/rewrite src/explore src/compare src/grade))
TRIAL_OBJECTS := $(call objects_of,$(wildcard src/trials/*.c))
CLI_OBJECTS := $(call objects_of,$(call sources_in,src/cli))

COMMAND := $(BUILD)/bin/jostle
LIBRARY := $(BUILD)/lib/libjostle.so
HOOKS := $(BUILD)/lib/libjostle-hooks.a $(BUILD)/lib/jostle-gcc.specs
SYNC := $(BUILD)/lib/libjostle-sync.a
TRIALS := $(addprefix $(BUILD)/lib/,jostle/checks jostle/timings libjostle-trials.a)
HEADERS := $(addprefix $(BUILD)/,$(shell find include -name '*.h'))
PACKAGES := CC='$(CC)' sh tests/setup/packages.sh

.PHONY: all clean check-packages
all: $(COMMAND) $(LIBRARY) $(HOOKS) $(SYNC) $(TRIALS) $(HEADERS)

check-packages:
	@$(PACKAGES) check build

$(TRIAL_OBJECTS) $(BUILD)/obj/src/trials/subjects/users.o: PART_FLAGS := -fPIC
$(SYNC_OBJECTS): PART_FLAGS := -fPIC -fvisibility=hidden
$(SHARED_OBJECTS) $(RUNTIME_OBJECTS): PART_FLAGS := $(LIBRARY_FLAGS)
# It runs between two of the program's instructions, with only the general registers saved.
$(BUILD)/obj/src/runtime/intercept/memory/probe_quickly.o: PART_FLAGS += -mgeneral-regs-only

$(BUILD)/obj/%.o: %.c Makefile | check-packages
	@mkdir -p $(@D)
	@echo '  CC  $<'
	@$(CC) $(COMMON_FLAGS) $(CPPFLAGS) $(CFLAGS) $(PART_FLAGS) -MMD -MP -c $< -o $@

$(LIBRARY): $(RUNTIME_OBJECTS) $(SHARED_OBJECTS) src/runtime/libjostle.map
	@mkdir -p $(@D)
	@echo '  LD  $@'
	@$(CC) $(CFLAGS) $(LDFLAGS) $(LIBRARY_LINK) $(filter %.o,$^) -o $@

$(COMMAND): $(CLI_OBJECTS) $(HOST_OBJECTS) $(SHARED_OBJECTS)
	@mkdir -p $(@D)
	@echo '  LD  $@'
	@$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--export-dynamic-symbol=jostle_is_the_command $^ \
		$(COMMAND_LIBRARIES) -o $@

$(BUILD)/lib/libjostle-hooks.a: $(BUILD)/obj/src/hooks/names.o
$(SYNC): $(SYNC_OBJECTS)
$(BUILD)/lib/libjostle-trials.a: $(TRIAL_OBJECTS) $(BUILD)/obj/src/trials/subjects/users.o
$(BUILD)/%.a:
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/lib/jostle/timings: $(TRIAL_OBJECTS) $(BUILD)/obj/src/trials/subjects/reference.o $(SYNC)
	@mkdir -p $(@D)
	@echo '  LD  $@'
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

# Annotations would hide the primitives' own code from the search, and more laps only lengthen it.
$(BUILD)/lib/jostle/checks: $(TRIAL_OBJECTS) $(SYNC) $(BUILD)/obj/src/trials/subjects/reference.o
	@mkdir -p $(@D)
	@echo '  LD  $@'
	@$(CC) $(COMMON_FLAGS) $(CPPFLAGS) -O1 -g -DJOSTLE_NO_ANNOTATIONS -DJOSTLE_SPIN_LAPS=0 $(LDFLAGS) \
		$(TRIAL_OBJECTS) src/trials/subjects/reference.c $(call sources_in,src/sync) -o $@

$(BUILD)/lib/%.specs: src/hooks/%.specs
	@install -D -m 644 $< $@

$(BUILD)/include/%: include/%
	@install -D -m 644 $< $@

clean:
	rm -rf $(BUILD)

include src/package/package.mk
include tests/tests.mk

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
