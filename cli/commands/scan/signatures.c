#include "commands/scan/signatures.h"

#include <stdlib.h>

#define APPEND(items, count, capacity, item)                                                       \
    ((items) = cli_grow(items, &(capacity), (count) + 1, sizeof *(items)),                         \
     (items)[(count)++] = (item))

scan_span scan_store(scan_signatures *signatures, hl_chunk text)
{
    scan_span span = {cli_output_length(&signatures->text), text.length};
    cli_put(&signatures->text, text.bytes, text.length);
    return span;
}

void scan_signatures_add(scan_signatures *signatures, scan_signature signature, bool siteless)
{
    if (siteless)
        APPEND(signatures->siteless, signatures->siteless_count, signatures->siteless_capacity,
               (uint32_t)signatures->count);
    signature.first_pattern = (uint32_t)signatures->patterns[scan_form_of(&signature)].count;
    APPEND(signatures->items, signatures->count, signatures->capacity, signature);
    signatures->fates[signature.fate]++;
}

void scan_signatures_add_pattern(scan_signatures *signatures, hl_chunk offset, hl_chunk body)
{
    scan_pattern pattern = {scan_store(signatures, offset), (uint32_t)signatures->count - 1};
    if (offset.length > 0)
        pattern.text.length += scan_store(signatures, hl_chunk_of(":")).length;
    pattern.text.length += scan_store(signatures, body).length;
    scan_signature *signature = &signatures->items[pattern.signature];
    scan_patterns *patterns = &signatures->patterns[scan_form_of(signature)];
    APPEND(patterns->items, patterns->count, patterns->capacity, pattern);
    signature->pattern_count++;
}

/* ---- Ignored names --------------------------------------------------------------------------- */

void scan_signatures_ignore(scan_signatures *signatures, hl_chunk name)
{
    scan_span span = scan_store(signatures, name);
    APPEND(signatures->ignored, signatures->ignored_count, signatures->ignored_capacity, span);
}

static int compare_names(const void *left, const void *right)
{
    return cli_compare(*(const hl_chunk *)left, *(const hl_chunk *)right);
}

static void skip_ignored(scan_signatures *signatures)
{
    size_t count = signatures->ignored_count;
    hl_chunk *names = cli_allocate(count, sizeof *names);
    for (size_t i = 0; i < count; i++)
        names[i] = scan_text_at(signatures, signatures->ignored[i]);
    qsort(names, count, sizeof *names, compare_names);
    for (size_t i = 0; i < signatures->count && count > 0; i++) {
        scan_signature *signature = &signatures->items[i];
        hl_chunk name = scan_text_at(signatures, signature->name);
        if (bsearch(&name, names, count, sizeof *names, compare_names)) {
            signatures->fates[signature->fate]--;
            signatures->fates[signature->fate = SCAN_IGNORED]++;
        }
    }
    free(names);
}

/* ---- Wildcards ------------------------------------------------------------------------------- */

static char *describe_failure(const scan_signatures *signatures, const scan_patterns *patterns,
                              const hayrake_error *error)
{
    if (error->pattern >= patterns->count)
        return cli_format("%s", error->message);
    const scan_signature *at = &signatures->items[patterns->items[error->pattern].signature];
    char *place =
        at->line > 0 ? cli_format("%s:%u", at->path, at->line) : cli_format("-e %s", at->path);
    char *message =
        at->expression.length == 0
            ? cli_format("%s: %s", place, error->message)
            : cli_format("%s: subsignature %u: %s", place,
                         (unsigned)(error->pattern - at->first_pattern), error->message);
    free(place);
    return message;
}

static char *compile(const scan_signatures *signatures, scan_patterns *patterns)
{
    const char **texts = cli_allocate(patterns->count, sizeof *texts);
    size_t *lengths = cli_allocate(patterns->count, sizeof *lengths);
    for (size_t i = 0; i < patterns->count; i++) {
        texts[i] = scan_text_at(signatures, patterns->items[i].text).bytes;
        lengths[i] = patterns->items[i].text.length;
    }
    hayrake_wildcard_options options = {.size = sizeof options, .flags = HAYRAKE_PROGRAM_OFFSETS};
    hayrake_error error;
    hayrake_status status = hayrake_wildcards_compile(texts, lengths, patterns->count, &options,
                                                      &patterns->wildcards, &error);
    free(texts);
    free(lengths);
    return status == HAYRAKE_OK ? NULL : describe_failure(signatures, patterns, &error);
}

char *scan_signatures_compile(scan_signatures *signatures)
{
    char *fault = NULL;
    for (size_t form = 0; form < SCAN_FORMS && !fault; form++)
        if (signatures->patterns[form].count > 0)
            fault = compile(signatures, &signatures->patterns[form]);
    hayrake_wildcards_free(signatures->patterns[SCAN_NOWHERE].wildcards);
    signatures->patterns[SCAN_NOWHERE].wildcards = NULL;
    skip_ignored(signatures);
    return fault;
}

void scan_signatures_report_skipped(const scan_signatures *signatures)
{
    static const char *const REASONS[SCAN_FATES] = {
        [SCAN_NEEDS_HTML] = "for normalised HTML (target 3)",
        [SCAN_NEEDS_MAIL] = "for parsed mail (target 4)",
        [SCAN_UNKNOWN_TARGET] = "for an unknown target",
        [SCAN_OTHER_LEVEL] = "for another functionality level than that of ClamAV 1.4",
        [SCAN_NEEDS_OTHER_PROGRAM] =
            "with an entry-point or section offset, for a target other than PE (1) or ELF (6)",
        [SCAN_NEEDS_VERSION_INFO] = "for the version information of a program (VI)",
        [SCAN_NEEDS_PCRE] = "with a regular expression (PCRE)",
        [SCAN_NEEDS_BYTE_COMPARISON] = "with a byte comparison",
        [SCAN_NEEDS_MACRO] = "with or for a macro",
        [SCAN_NEEDS_ICON] = "with a group of icons",
        [SCAN_NEEDS_IMAGE_HASH] = "with the fuzzy hash of an image",
        [SCAN_NEEDS_CONTAINER] = "for a type of container (Container, Intermediates)",
        [SCAN_NEEDS_OTHER_CONDITION] = "with a condition other than Target, Engine and FileSize",
        [SCAN_IGNORED] = "named in a list of ignored signatures",
    };
    for (size_t fate = SCAN_USED + 1; fate < SCAN_FATES; fate++) {
        size_t count = signatures->fates[fate];
        if (count > 0)
            cli_note("skipped %zu signature%s %s", count, cli_plural(count), REASONS[fate]);
    }
}

void scan_signatures_free(scan_signatures *signatures)
{
    for (size_t form = 0; form < SCAN_FORMS; form++) {
        hayrake_wildcards_free(signatures->patterns[form].wildcards);
        free(signatures->patterns[form].items);
    }
    for (size_t i = 0; i < signatures->path_count; i++)
        free(signatures->paths[i]);
    free(signatures->paths);
    free(signatures->items);
    free(signatures->siteless);
    free(signatures->ignored);
    cli_output_free(&signatures->text);
}
