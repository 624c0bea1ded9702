#include "input/patterns/removal.h"

#include "base/status.h"
#include "input/patterns/source.h"

#include <stdlib.h>

typedef struct {
    const hayrake_matcher *matcher;
    bool *unwanted; /* by id */
} removal;

/* ---- Labels ---------------------------------------------------------------------------------- */

/* Whether `label` is one of `names`; each that it is becomes `found`. */
static bool is_among(hl_chunk label, cli_texts names, bool *found)
{
    bool among = false;
    for (size_t i = 0; label.bytes && i < names.count; i++)
        if (hl_is(label, names.items[i]))
            among = found[i] = true;
    return among;
}

static void report_unknown(void (*report)(const char *format, ...), const char *option,
                           cli_texts names, const bool *found, hl_chunk example)
{
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        if (found[i])
            continue;
        if (!example.bytes)
            report("%s: no pattern has the label \"%s\", or any other; add a TAB and a label to "
                   "each row, or pass --label-column",
                   option, name);
        else
            report("%s: no pattern has the label \"%s\" (the first is \"%.*s\"); %s", option, name,
                   HL_EXCERPT(example),
                   strchr(name, ',') ? "repeat the option for each label"
                                     : "`hayrake count --by-label --zeros` lists them");
    }
}

static void choose_by_label(const removal *self, cli_texts only, cli_texts except)
{
    bool *found = cli_allocate(only.count + except.count, sizeof *found);
    hl_chunk example = {0};
    for (uint32_t id = 0; id < hayrake_pattern_count(self->matcher); id++) {
        hl_row row = cli_row_of(self->matcher, id);
        bool wanted = is_among(row.label, only, found) || only.count == 0;
        bool excepted = is_among(row.label, except, found + only.count);
        self->unwanted[id] |= row.pattern.bytes && (excepted || !wanted);
        example = example.bytes ? example : row.label;
    }
    report_unknown(cli_fatal, "--only-label", only, found, example);
    report_unknown(cli_warn, "--except-label", except, found + only.count, example);
    free(found);
}

/* ---- Lists of patterns to remove ------------------------------------------------------------- */

/* How well a pattern that folds as a row does fits it. Only the best go, so that under -i removing
 * `it` spares `IT`, and with stars removing `cat` spares `cat*`, if the list has both. */
enum { NO_FIT, FOLDS_ALIKE = 1, SAME_RULES = 2, SAME_SPELLING = 4 };

typedef struct {
    const removal *removal;
    hl_row row;
    bool has_rules; /* the row says what they are */
    bool starred;   /* and they must be so */
    int best;
    bool marking; /* the best fit is known */
} search;

static int fit_of(const search *self, hl_row pattern)
{
    bool same_spelling = hl_same(pattern.pattern, self->row.pattern);
    bool same_edges = ((pattern.rules ^ self->row.rules) & HAYRAKE_RULE_WORD) == 0;
    if ((self->row.label.bytes && !hl_same(pattern.label, self->row.label)) ||
        (!same_spelling && (pattern.rules & HAYRAKE_RULE_CASE)) || (self->starred && !same_edges))
        return NO_FIT;
    return FOLDS_ALIKE + (self->has_rules && pattern.rules == self->row.rules ? SAME_RULES : 0) +
           (same_spelling ? SAME_SPELLING : 0);
}

static int on_pattern(uint32_t id, void *context)
{
    search *self = context;
    int fit = fit_of(self, cli_row_of(self->removal->matcher, id));
    self->best = fit > self->best ? fit : self->best;
    self->removal->unwanted[id] |= self->marking && fit == self->best;
    return 0;
}

static bool choose_row(const removal *self, hl_row row, const hl_options *options)
{
    search best = {self, row, .has_rules = row.rules != 0 || options->stars,
                   .starred =
                       options->stars && (row.rules & HAYRAKE_RULE_WORD) != HAYRAKE_RULE_WORD};
    for (int pass = 0; pass < 2 && (pass == 0 || best.best != NO_FIT); pass++) {
        best.marking = pass == 1;
        cli_check(hayrake_lookup(self->matcher, row.pattern.bytes, row.pattern.length,
                                 HAYRAKE_EQUAL, on_pattern, &best));
    }
    return best.best != NO_FIT;
}

static void choose_by_list(const removal *self, const char *path, const hl_options *options,
                           const hayrake_options *folding)
{
    hl_list list;
    cli_list_read_side(&list, path, options);
    hl_drop_folded(&list, folding);
    for (size_t i = 0; i < list.count && hl_is_good(&list.file); i++) {
        hl_row row = hl_row_at(&list, i);
        hl_chunk written = row.spelling.bytes ? row.spelling : row.pattern;
        if (choose_row(self, row, options))
            continue;
        if (row.label.bytes)
            hl_fail(
                &list.file, HL_PATTERN, row.line,
                "cannot remove \"%.*s\": no such pattern has the label \"%.*s\"; delete the row, "
                "or only its label to remove the pattern under any",
                HL_EXCERPT(written), HL_EXCERPT(row.label));
        else
            hl_fail(&list.file, HL_PATTERN, row.line,
                    "cannot remove \"%.*s\": it is not among the patterns, or is removed already; "
                    "mend or delete the row",
                    HL_EXCERPT(written));
    }
    cli_list_file_require(&list.file);
    hl_free(&list);
}

hayrake_matcher *cli_remove_unwanted(hayrake_matcher *matcher, const cli_pattern_request *request,
                                     const hl_options *options, const hayrake_options *folding)
{
    bool by_label = request->only_labels.count + request->except_labels.count > 0;
    if (!by_label && request->remove_paths.count == 0)
        return matcher;
    size_t count = hayrake_pattern_count(matcher);
    removal self = {matcher, cli_allocate(count, sizeof(bool))};
    if (by_label)
        choose_by_label(&self, request->only_labels, request->except_labels);
    for (size_t i = 0; i < request->remove_paths.count; i++)
        choose_by_list(&self, request->remove_paths.items[i], options, folding);

    uint32_t *ids = cli_allocate(count, sizeof *ids);
    hayrake_changes changes = {.size = sizeof changes, .removed = ids};
    for (uint32_t id = 0; id < count; id++)
        if (self.unwanted[id])
            ids[changes.removed_count++] = id;
    hayrake_matcher *edited;
    hayrake_error error;
    if (hayrake_edit(matcher, &changes, &edited, &error) != HAYRAKE_OK)
        cli_fail_with(&error);
    hayrake_free(matcher);
    free(self.unwanted);
    free(ids);
    return edited;
}
