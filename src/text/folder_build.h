/* Builds a folder from the options. */
#ifndef HR_FOLDER_BUILD_H
#define HR_FOLDER_BUILD_H

#include "automaton/automaton.h"
#include "text/folder.h"

enum { HR_DEFAULT_MAX_IGNORED = 32 };

typedef struct {
    uint32_t flags, max_ignored;
    const hr_strings *ignored, *map_from, *map_to, *word_characters;
    bool has_allowed;
} hr_fold_options;

/* Checks and reads the options. On failure nothing is held. */
hayrake_status hr_folder_init(hr_folder *folder, const hr_fold_options *options,
                              const hayrake_allocator *allocator, hayrake_error *error);
void hr_folder_free(hr_folder *folder, const hayrake_allocator *allocator);
size_t hr_folder_memory(const hr_folder *folder);

#endif
