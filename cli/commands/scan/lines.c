#include "commands/scan/lines.h"

#include "commands/scan/expression.h"
#include "lists/lines.h"
#include "lists/utf8.h"

/* Signatures are chosen as by ClamAV 1.4, whose results the tests compare. */
enum { FUNCTIONALITY_LEVEL = 216 };

/* ---- Fields ---------------------------------------------------------------------------------- */

/* Gives the number of fields, which may be more than the `room` that they were stored in. */
static size_t split(hl_chunk line, char separator, hl_chunk *fields, size_t room)
{
    const char *end = line.bytes + line.length;
    size_t count = 0;
    for (const char *at = line.bytes, *stop = NULL; stop != end; at = stop + (stop < end)) {
        stop = memchr(at, separator, (size_t)(end - at));
        stop = stop ? stop : end;
        if (count++ < room)
            fields[count - 1] = hl_trim(hl_between(at, stop));
    }
    return count;
}

bool scan_read_number(hl_chunk digits, uint64_t *number)
{
    enum { MOST_DIGITS = 19 };
    *number = 0;
    for (size_t i = 0; i < digits.length; i++) {
        if (!hl_is_digit(digits.bytes[i]) || i == MOST_DIGITS)
            return false;
        *number = *number * 10 + (uint64_t)(digits.bytes[i] - '0');
    }
    return digits.length > 0;
}

static bool read_range(hl_chunk range, uint64_t *least, uint64_t *most)
{
    hl_chunk ends[2];
    return split(range, '-', ends, 2) == 2 && scan_read_number(ends[0], least) &&
           scan_read_number(ends[1], most);
}

static bool read_target(hl_chunk field, scan_signature *signature)
{
    uint64_t target = SCAN_TARGET_ANY;
    bool read = hl_is(field, "*") || scan_read_number(field, &target);
    signature->target = target <= SCAN_TARGET_JAVA ? (uint32_t)target : SCAN_TARGET_UNUSED;
    return read;
}

/* ---- What a signature needs ------------------------------------------------------------------ */

static scan_fate fate_by_level(uint64_t least, uint64_t most)
{
    bool fits = least <= FUNCTIONALITY_LEVEL && most >= FUNCTIONALITY_LEVEL;
    return fits ? SCAN_USED : SCAN_OTHER_LEVEL;
}

static scan_fate fate_by_target(uint32_t target)
{
    if (target == SCAN_TARGET_HTML)
        return SCAN_NEEDS_HTML;
    if (target == SCAN_TARGET_MAIL)
        return SCAN_NEEDS_MAIL;
    return target == SCAN_TARGET_UNUSED ? SCAN_UNKNOWN_TARGET : SCAN_USED;
}

/* `text` starts with the offset, if there is one. None of these starts is that of a body. */
static scan_fate fate_by_offset(hl_chunk text, uint32_t target)
{
    if (hl_starts_with(text, "$"))
        return SCAN_NEEDS_MACRO;
    if (hl_starts_with(text, "VI"))
        return SCAN_NEEDS_VERSION_INFO;
    bool in_program = hl_starts_with(text, "EP") || hl_starts_with(text, "S");
    bool is_parsed = target == SCAN_TARGET_PE || target == SCAN_TARGET_ELF;
    return in_program && !is_parsed ? SCAN_NEEDS_OTHER_PROGRAM : SCAN_USED;
}

static scan_fate fate_by_subsignature(hl_chunk text, uint32_t target)
{
    if (hl_holds(text, '/'))
        return SCAN_NEEDS_PCRE;
    if (hl_starts_with(text, "fuzzy_img#"))
        return SCAN_NEEDS_IMAGE_HASH;
    return hl_holds(text, '#') ? SCAN_NEEDS_BYTE_COMPARISON : fate_by_offset(text, target);
}

static scan_fate fate_by_condition(hl_chunk key)
{
    if (hl_starts_with(key, "IconGroup"))
        return SCAN_NEEDS_ICON;
    bool container = hl_is(key, "Container") || hl_is(key, "Intermediates");
    return container ? SCAN_NEEDS_CONTAINER : SCAN_NEEDS_OTHER_CONDITION;
}

/* The first reason counts. */
static void decide(scan_signature *signature, scan_fate fate)
{
    if (signature->fate == SCAN_USED)
        signature->fate = fate;
}

/* For one whose syntax is not checked, since it may be another release's or another engine's. */
static const char *count_as_skipped(scan_signatures *signatures, scan_fate fate)
{
    signatures->fates[fate]++;
    return NULL;
}

/* ---- Body signatures ------------------------------------------------------------------------- */

enum { NAME, TARGET, OFFSET, BODY, MIN_LEVEL, MAX_LEVEL, BODY_FIELDS };

static const char *add_body(scan_signatures *signatures, const hl_chunk fields[BODY_FIELDS],
                            scan_signature signature)
{
    uint64_t least = 0;
    uint64_t most = UINT64_MAX;
    if (fields[NAME].length == 0)
        return "the signature has no name";
    if ((fields[MIN_LEVEL].length > 0 && !scan_read_number(fields[MIN_LEVEL], &least)) ||
        (fields[MAX_LEVEL].length > 0 && !scan_read_number(fields[MAX_LEVEL], &most)))
        return "the fields after the body are functionality levels, and must be numbers";
    if (fate_by_level(least, most) != SCAN_USED)
        return count_as_skipped(signatures, SCAN_OTHER_LEVEL);
    if (!read_target(fields[TARGET], &signature))
        return "the target must be a number, such as 0 for any file";
    if (fields[OFFSET].length == 0)
        return "the offset is empty; write * for anywhere";

    scan_fate by_offset = fate_by_offset(fields[OFFSET], signature.target);
    decide(&signature, fate_by_target(signature.target));
    decide(&signature, by_offset);
    signature.name = scan_store(signatures, fields[NAME]);
    scan_signatures_add(signatures, signature, false);
    bool foreign = by_offset == SCAN_NEEDS_MACRO || by_offset == SCAN_NEEDS_VERSION_INFO;
    scan_signatures_add_pattern(signatures, foreign ? hl_chunk_of("*") : fields[OFFSET],
                                fields[BODY]);
    return NULL;
}

static const char *add_named(scan_signatures *signatures, hl_chunk name, hl_chunk body,
                             scan_signature signature)
{
    static const char SUFFIX[] = " (Clam)"; /* of the names in old databases */
    if (hl_ends_with(name, SUFFIX))
        name.length -= strlen(SUFFIX);
    hl_chunk fields[BODY_FIELDS] = {name, hl_chunk_of("0"), hl_chunk_of("*"), body};
    return add_body(signatures, fields, signature);
}

/* ---- Logical signatures ---------------------------------------------------------------------- */

enum { CONDITIONS = 1, EXPRESSION, SUBSIGNATURES };
enum { LOGICAL_FIELDS = SUBSIGNATURES + SCAN_MOST_SUBSIGNATURES };

/* ClamAV calls them the target description block. */
static const char *read_conditions(hl_chunk conditions, scan_signature *signature)
{
    bool has_target = false;
    while (conditions.length > 0 && signature->fate != SCAN_OTHER_LEVEL) {
        hl_chunk value = hl_take_until(&conditions, ",");
        hl_chunk key = hl_trim(hl_take_until(&value, ":"));
        uint64_t least = 0;
        uint64_t most = 0;
        if (hl_is(key, "Target")) {
            if (!read_target(hl_trim(value), signature))
                return "Target must be a number, such as 0 for any file";
            has_target = true;
        } else if (hl_is(key, "Engine")) {
            if (!read_range(value, &least, &most))
                return "Engine must be a range of functionality levels, such as 51-255";
            decide(signature, fate_by_level(least, most));
        } else if (hl_is(key, "FileSize")) {
            if (!read_range(value, &signature->least_size, &signature->most_size))
                return "FileSize must be a range of bytes, such as 0-4096";
        } else if (value.length > 0) {
            decide(signature, fate_by_condition(key));
        } else {
            return "expected conditions such as Engine:51-255,Target:0 after the name";
        }
    }
    if (!has_target && signature->fate != SCAN_OTHER_LEVEL)
        return "the conditions lack a target; add Target:0 for any file";
    decide(signature, fate_by_target(signature->target));
    return NULL;
}

static const char *add_logical(scan_signatures *signatures, hl_chunk line, scan_signature signature)
{
    hl_chunk fields[LOGICAL_FIELDS];
    line.length -= hl_ends_with(line, ";");
    size_t count = split(line, ';', fields, LOGICAL_FIELDS);
    if (count <= SUBSIGNATURES)
        return "expected NAME;CONDITIONS;EXPRESSION;SUBSIGNATURE...";
    if (fields[NAME].length == 0)
        return "the signature has no name";
    const char *fault = read_conditions(fields[CONDITIONS], &signature);
    if (fault)
        return fault;
    for (size_t i = SUBSIGNATURES; i < count && i < LOGICAL_FIELDS; i++)
        decide(&signature, fate_by_subsignature(fields[i], signature.target));
    if (signature.fate != SCAN_USED)
        return count_as_skipped(signatures, signature.fate);

    scan_expression_facts facts = scan_examine_expression(fields[EXPRESSION]);
    if (facts.fault)
        return facts.fault;
    if (facts.subsignatures > count - SUBSIGNATURES)
        return "the expression names a subsignature that the line lacks; they are numbered from 0";
    if (facts.subsignatures < count - SUBSIGNATURES)
        return "the expression leaves out the last subsignature; they are numbered from 0";
    signature.enough_sites = facts.enough_sites;
    signature.name = scan_store(signatures, fields[NAME]);
    signature.expression = scan_store(signatures, fields[EXPRESSION]);
    scan_signatures_add(signatures, signature, facts.holds_without_sites);
    for (size_t i = SUBSIGNATURES; i < count; i++)
        scan_signatures_add_pattern(signatures, hl_chunk_of(""), fields[i]);
    return NULL;
}

/* ---- Any line -------------------------------------------------------------------------------- */

/* The digits of MD5, SHA-1 or SHA-256. */
static bool is_hash(hl_chunk field)
{
    for (size_t i = 0; i < field.length; i++)
        if (!hl_is_digit(field.bytes[i]) && (unsigned)(hl_lower(field.bytes[i]) - 'a') >= 6)
            return false;
    return field.length == 32 || field.length == 40 || field.length == 64;
}

/* HASH:SIZE:NAME or SIZE:HASH:NAME, and perhaps levels. A body signature may be named by a hash
 * too, but has an offset where these have a name. */
static bool is_hash_signature(const hl_chunk *fields, size_t count)
{
    if (count < 3 || !(is_hash(fields[0]) || is_hash(fields[1])) || fields[OFFSET].length == 0)
        return false;
    hl_chunk third = fields[OFFSET];
    bool is_offset = hl_is(third, "*") || hl_is_digit(third.bytes[0]) ||
                     hl_starts_with(third, "EOF-") || hl_holds(third, '+') ||
                     hl_starts_with(third, "EP-") || hl_is(third, "VI") ||
                     (third.length <= 4 && hl_starts_with(third, "SE"));
    return count == 3 || !is_offset;
}

static scan_signature placed_at(const char *path, uint32_t line)
{
    return (scan_signature){.enough_sites = 1, .line = line, .path = path, .most_size = UINT64_MAX};
}

const char *scan_add_line(scan_signatures *signatures, hl_chunk line, const char *path,
                          uint32_t number)
{
    scan_signature signature = placed_at(path, number);
    /* The name of a body signature may hold a semicolon, but no pattern does. */
    if (split(line, ';', NULL, 0) > SUBSIGNATURES || hl_mentions(line, ";Target:") ||
        hl_mentions(line, ";Engine:"))
        return add_logical(signatures, line, signature);
    hl_chunk fields[BODY_FIELDS] = {0};
    size_t count = split(line, ':', fields, BODY_FIELDS);
    if (is_hash_signature(fields, count))
        return "hash signatures (.hdb, .hsb, .mdb, .msb) are not supported; pass an .ndb or .ldb "
               "file";
    if (count > BODY && count <= BODY_FIELDS)
        return add_body(signatures, fields, signature);
    if (count <= BODY && split(line, '=', fields, BODY_FIELDS) == 2)
        return add_named(signatures, fields[0], fields[1], signature);
    return "expected NAME:TARGET:OFFSET:HEX[:MIN_LEVEL[:MAX_LEVEL]], NAME=HEX or "
           "NAME;CONDITIONS;EXPRESSION;SUBSIGNATURE...";
}

const char *scan_add_typed(scan_signatures *signatures, const char *typed)
{
    hl_chunk line = hl_chunk_of(typed);
    if (line.length == 0)
        return "the signature is empty";
    const char *mark = strpbrk(typed, ":=;");
    bool bare = !mark || (hl_starts_with(hl_chunk_of(mark), "::") && !strchr(mark + 2, ':'));
    return bare ? add_named(signatures, line, line, placed_at(typed, 0))
                : scan_add_line(signatures, line, typed, 0);
}
