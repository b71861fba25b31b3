#include "report/sentence.h"

#include "host/memory.h"
#include "report/stacks.h"

Sentence sentence_at(const Finding *finding, const Deed *first) {
    Sentence sentence = {first, first};
    while (step_opens_pair(finding, sentence.last))
        sentence.last++;
    return sentence;
}

const char *sentence_predicate(Region *region, Sentence sentence) {
    Builder builder;
    FILE *out = builder_open(&builder);
    for (const Deed *hold = sentence.first; hold < sentence.last; hold++) {
        const SourceFrame *sites[2];
        stacks_part(hold->stack, sentence.last->stack, sites);
        fprintf(out, "%s, %s at %s, ", hold->action,
                hold->role == ROLE_INITIALISES_ONCE ? "begun" : "taken",
                frame_location(region, sites[0]));
    }
    fprintf(out, "%s%s", sentence.first < sentence.last ? "and " : "", sentence.last->action);
    return builder_keep(&builder, region);
}

const SourceFrame *sentence_site(Sentence sentence) {
    const SourceFrame *sites[2] = {NULL, stack_site(sentence.last->stack)};
    if (sentence.first < sentence.last)
        stacks_part(sentence.last[-1].stack, sentence.last->stack, sites);
    return sites[1];
}
