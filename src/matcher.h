/* A matcher is its source, which is all that the caller gave, and the tables built from that. */
#ifndef HR_MATCHER_H
#define HR_MATCHER_H

#include "automaton/automaton.h"
#include "scan/finder.h"
#include "simd/simd.h"
#include "storage.h"
#include "text/folder.h"

enum { HR_OPTION_LISTS = HAYRAKE_LIST_MAP_TO + 1 };

typedef struct {
    uint32_t flags, max_ignored; /* as given */
    hr_strings patterns;
    hr_strings labels;  /* none, or one for each pattern */
    hr_bytes has_label; /* with labels, a bit for each: an empty label is not a missing one */
    hr_strings lists[HR_OPTION_LISTS];
} hr_source;

struct hayrake_matcher {
    hayrake_allocator allocator;
    const hr_kernels *kernels;
    hr_source source;
    hr_strings keys;          /* what the automaton holds, if that is not the patterns themselves */
    hr_bytes towards_allowed; /* with allowed phrases, a bit for each state on the way to one */
    hr_folder folder;         /* no section: it is quickly made from the source */
    hr_automaton automaton;
    hr_filter filter;
    hr_storage storage; /* of the image that the arrays lie in, if it was loaded from one */
};

HR_INLINE const hr_strings *hr_keys(const hayrake_matcher *matcher)
{
    return matcher->keys.offsets.count ? &matcher->keys : &matcher->source.patterns;
}

HR_INLINE hayrake_method hr_planned_method(const hayrake_matcher *matcher)
{
    return hr_first_method(&matcher->filter);
}

HR_INLINE hr_tables hr_tables_of(const hayrake_matcher *layer)
{
    return (hr_tables){&layer->automaton, &layer->filter, layer->kernels, &layer->allocator};
}

/* Every array of a matcher, so that freeing, measuring and saving need not name them. Apart from
 * these it holds only the two shapes and the source's two numbers. */
typedef enum { HR_SOURCE, HR_KEYS, HR_TRIE, HR_LINKS, HR_TABLE, HR_FILTER, HR_PARTS } hr_part;

typedef struct {
    size_t at; /* the offset of its HR_ARRAY in the matcher */
    size_t item_size;
    hr_part part;
} hr_section;

extern const hr_section hr_sections[];
extern const size_t hr_section_count;

/* A section's HR_ARRAY; `count` is still in items. */
hr_bytes hr_section_array(const hayrake_matcher *matcher, const hr_section *section);

/* An empty matcher, with its kernels picked. */
hayrake_status hr_new_matcher(const hayrake_allocator *allocator, hayrake_matcher **matcher,
                              hayrake_error *error);

/* Builds everything else from matcher->source. After a failure the caller frees the matcher. */
hayrake_status hr_build_tables(hayrake_matcher *matcher, hayrake_error *error);

#endif
