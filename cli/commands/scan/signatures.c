#include "commands/scan/signatures.h"

#include "base/utf8.h"

#include <stdlib.h>

/* Signatures are chosen as by ClamAV 1.4, whose results the tests compare. */
enum { FUNCTIONALITY_LEVEL = 216 };

enum { NAME, TARGET, OFFSET, BODY, MIN_LEVEL, MAX_LEVEL, FIELDS };

/* ---- Fields ---------------------------------------------------------------------------------- */

/* Leaves `*number` alone if the field is empty. */
static bool read_number(cli_chunk field, uint32_t *number)
{
    uint32_t value = 0;
    for (size_t i = 0; i < field.length; i++) {
        if (!cli_is_digit(field.bytes[i]) || i == 9)
            return false;
        value = value * 10 + (uint32_t)(field.bytes[i] - '0');
    }
    *number = field.length > 0 ? value : *number;
    return true;
}

/* Whether `offset` is `shape`, where # is a number, with an optional shift. */
static bool has_shape(cli_chunk offset, const char *shape)
{
    const char *at = offset.bytes;
    const char *end = at + offset.length;
    for (; *shape; shape++) {
        if (at == end || (*shape == '#' ? !cli_is_digit(*at) : *at != *shape))
            return false;
        do
            at++;
        while (*shape == '#' && at < end && cli_is_digit(*at));
    }
    uint32_t shift = 0;
    return at == end || (*at == ',' && at + 1 < end &&
                         read_number((cli_chunk){at + 1, (size_t)(end - at - 1)}, &shift));
}

static bool needs_parsed_file(cli_chunk offset)
{
    static const char *const SHAPES[] = {"EP+#", "EP-#", "S#+#", "SE#", "SL+#", "VI", "$#$"};
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++)
        if (has_shape(offset, SHAPES[i]))
            return true;
    return false;
}

static cli_signature_fate fate_of(uint32_t target, cli_chunk offset)
{
    if (target == CLI_TARGET_HTML)
        return CLI_SKIPPED_HTML;
    if (target == CLI_TARGET_MAIL)
        return CLI_SKIPPED_MAIL;
    if (target == CLI_TARGET_TEXT)
        return CLI_SKIPPED_TEXT;
    if (target == CLI_TARGET_UNUSED || target > CLI_TARGET_JAVA)
        return CLI_SKIPPED_TARGET;
    return needs_parsed_file(offset) ? CLI_SKIPPED_OFFSET : CLI_SIGNATURE_USED;
}

/* Gives the number of fields, which may be more than were stored. */
static size_t split(cli_chunk line, char separator, cli_chunk fields[FIELDS])
{
    const char *end = line.bytes + line.length;
    size_t count = 0;
    for (const char *at = line.bytes, *stop = NULL; stop != end; at = stop + (stop < end)) {
        stop = memchr(at, separator, (size_t)(end - at));
        stop = stop ? stop : end;
        if (count++ < FIELDS)
            fields[count - 1] = hl_trim((cli_chunk){at, (size_t)(stop - at)});
    }
    return count;
}

/* ---- Lines ----------------------------------------------------------------------------------- */

/* These give what is wrong, or NULL. */
static const char *add_fields(cli_signatures *signatures, const cli_chunk fields[FIELDS],
                              cli_signature signature)
{
    uint32_t min_level = 0;
    uint32_t max_level = UINT32_MAX;
    if (fields[NAME].length == 0)
        return "the signature has no name";
    if (!read_number(fields[MIN_LEVEL], &min_level) || !read_number(fields[MAX_LEVEL], &max_level))
        return "the fields after the body are functionality levels, and must be numbers";
    if (min_level > FUNCTIONALITY_LEVEL || max_level < FUNCTIONALITY_LEVEL) {
        signatures->counts[CLI_SKIPPED_LEVEL]++; /* its syntax may be another release's too */
        return NULL;
    }
    bool any_target = cli_same(fields[TARGET], cli_chunk_of("*"));
    if (!any_target &&
        (fields[TARGET].length == 0 || !read_number(fields[TARGET], &signature.target)))
        return "the target must be a number, such as 0 for any file";

    cli_output *text = &signatures->text;
    cli_chunk offset = needs_parsed_file(fields[OFFSET]) ? cli_chunk_of("*") : fields[OFFSET];
    signature.name = cli_output_length(text);
    signature.name_length = fields[NAME].length;
    signature.length = offset.length + 1 + fields[BODY].length;
    cli_put(text, fields[NAME].bytes, fields[NAME].length);
    cli_put(text, offset.bytes, offset.length);
    cli_put_char(text, ':');
    cli_put(text, fields[BODY].bytes, fields[BODY].length);

    cli_signature_fate fate = fate_of(signature.target, fields[OFFSET]);
    cli_signature_array *to = fate == CLI_SIGNATURE_USED ? &signatures->used : &signatures->skipped;
    to->items = cli_grow(to->items, &to->capacity, to->count + 1, sizeof *to->items);
    to->items[to->count++] = signature;
    signatures->counts[fate]++;
    return NULL;
}

static const char *add_named(cli_signatures *signatures, cli_chunk name, cli_chunk body,
                             cli_signature place)
{
    static const char SUFFIX[] = " (Clam)"; /* of the names in old databases */
    if (cli_ends_with(name, SUFFIX))
        name.length -= strlen(SUFFIX);
    cli_chunk fields[FIELDS] = {name, cli_chunk_of("0"), cli_chunk_of("*"), body};
    return add_fields(signatures, fields, place);
}

static const char *add_line(cli_signatures *signatures, cli_chunk line, cli_signature place)
{
    if (cli_starts_with(line, "ClamAV-VDB:"))
        return "this is a packed database; run `sigtool --unpack` and pass its .ndb file";
    cli_chunk fields[FIELDS] = {0};
    if (split(line, ';', fields) > 3)
        return "logical signatures (.ldb) are not supported; pass an .ndb file";
    memset(fields, 0, sizeof fields);
    size_t count = split(line, ':', fields);
    if (count > BODY && count <= FIELDS)
        return add_fields(signatures, fields, place);
    /* The digits of MD5, SHA-1 and SHA-256, before a size and a name. */
    size_t digits = fields[0].length;
    if (count == 3 && (digits == 32 || digits == 40 || digits == 64) && !cli_holds(line, '='))
        return "hash signatures (.hdb, .hsb) are not supported; pass an .ndb file";
    if (count <= BODY && split(line, '=', fields) == 2)
        return add_named(signatures, fields[0], fields[1], place);
    return "expected NAME:TARGET:OFFSET:HEX[:MIN_LEVEL[:MAX_LEVEL]] or NAME=HEX";
}

bool cli_signatures_add(cli_signatures *signatures, const char *typed)
{
    cli_chunk line = cli_chunk_of(typed);
    cli_signature place = {.path = typed};
    const char *fault = line.length == 0       ? "the signature is empty"
                        : strpbrk(typed, ":=") ? add_line(signatures, line, place)
                                               : add_named(signatures, line, line, place);
    if (fault)
        cli_error("-e %s: %s", typed, fault);
    return !fault;
}

bool cli_signatures_parse(cli_signatures *signatures, hl_file *file, const char *path)
{
    if (!hl_convert(file, NULL))
        return false;
    bool any = false;
    for (hl_lines lines = hl_lines_of(hl_text(file)); hl_next_line(&lines);) {
        cli_chunk line = hl_trim(lines.line);
        if (line.length == 0 || line.bytes[0] == '#')
            continue;
        const char *fault =
            add_line(signatures, line, (cli_signature){.path = path, .line = lines.number});
        if (fault)
            return hl_fail(file, HL_SYNTAX, lines.number, "%s", fault);
        any = true;
    }
    /* A failed download must not make every file OK. */
    return any || hl_fail(file, HL_SYNTAX, 0, "the file holds no signatures");
}

bool cli_signatures_read(cli_signatures *signatures, const char *path)
{
    hl_file file;
    if (cli_list_file_read(&file, path))
        cli_signatures_parse(signatures, &file, path);
    bool good = cli_list_file_report(&file);
    hl_file_free(&file);
    return good;
}

/* ---- The set --------------------------------------------------------------------------------- */

static char *describe_failure(const cli_signature_array *array, const hayrake_error *error)
{
    if (error->pattern >= array->count)
        return cli_format("%s", error->message);
    const cli_signature *at = &array->items[error->pattern];
    return at->line > 0 ? cli_format("%s:%u: %s", at->path, at->line, error->message)
                        : cli_format("-e %s: %s", at->path, error->message);
}

static hayrake_wildcards *compile(const cli_signature_array *array, const char *text,
                                  char **message)
{
    const char **patterns = cli_allocate(array->count, sizeof *patterns);
    size_t *lengths = cli_allocate(array->count, sizeof *lengths);
    for (size_t i = 0; i < array->count; i++) {
        patterns[i] = text + array->items[i].name + array->items[i].name_length;
        lengths[i] = array->items[i].length;
    }
    hayrake_wildcard_options options = {.size = sizeof options, .flags = HAYRAKE_ONCE};
    hayrake_wildcards *wildcards;
    hayrake_error error;
    if (hayrake_wildcards_compile(patterns, lengths, array->count, &options, &wildcards, &error))
        *message = describe_failure(array, &error);
    free(patterns);
    free(lengths);
    return wildcards;
}

hayrake_wildcards *cli_signatures_compile(const cli_signatures *signatures, char **message)
{
    if (signatures->skipped.count > 0) {
        hayrake_wildcards *unused = compile(&signatures->skipped, signatures->text.start, message);
        if (!unused)
            return NULL;
        hayrake_wildcards_free(unused);
    }
    return compile(&signatures->used, signatures->text.start, message);
}

void cli_signatures_report_skipped(const cli_signatures *signatures)
{
    static const char *const REASONS[CLI_SIGNATURE_FATES] = {
        [CLI_SKIPPED_HTML] = "for normalised HTML (target 3)",
        [CLI_SKIPPED_MAIL] = "for parsed mail (target 4)",
        [CLI_SKIPPED_TEXT] = "for normalised text (target 7)",
        [CLI_SKIPPED_OFFSET] = "with an entry-point or section offset, which needs a parsed file",
        [CLI_SKIPPED_TARGET] = "for an unknown target",
        [CLI_SKIPPED_LEVEL] = "for another functionality level than that of ClamAV 1.4",
    };
    for (size_t fate = CLI_SKIPPED_HTML; fate < CLI_SIGNATURE_FATES; fate++) {
        size_t count = signatures->counts[fate];
        if (count > 0)
            cli_note("skipped %zu signature%s %s", count, cli_plural(count), REASONS[fate]);
    }
}

void cli_signatures_free(cli_signatures *signatures)
{
    free(signatures->used.items);
    free(signatures->skipped.items);
    cli_output_free(&signatures->text);
}
