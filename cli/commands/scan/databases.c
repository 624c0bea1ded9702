#include "commands/scan/databases.h"

#include "commands/scan/lines.h"
#include "platform/files.h"

#include <stdlib.h>

/* ---- Kinds of file --------------------------------------------------------------------------- */

typedef enum { SIGNATURES, UNWANTED, IGNORED_NAMES, PACKED, UNSUPPORTED } use;

typedef struct {
    const char *suffixes; /* each ends in a blank */
    use use;
    const char *holds;
} kind;

static const kind KINDS[] = {
    {".ndb .ldb .db .sdb ", SIGNATURES, "signatures"},
    {".ndu .ldu ", UNWANTED, "signatures of potentially unwanted applications"},
    {".ign2 .ign ", IGNORED_NAMES, "names of ignored signatures"},
    {".cvd .cld .cud ", PACKED, "packed databases"},
    {".hdb .hsb .hdu .hsu ", UNSUPPORTED, "hash signatures"},
    {".mdb .msb .mdu .msu ", UNSUPPORTED, "hash signatures of PE sections"},
    {".imp ", UNSUPPORTED, "hash signatures of PE import tables"},
    {".fp .sfp ", UNSUPPORTED, "hashes of allowed files"},
    {".cdb .zmd .rmd ", UNSUPPORTED, "container metadata signatures"},
    {".cbc ", UNSUPPORTED, "bytecode signatures"},
    {".pdb .gdb .wdb ", UNSUPPORTED, "phishing URL signatures"},
    {".idb ", UNSUPPORTED, "icon signatures"},
    {".yar .yara ", UNSUPPORTED, "YARA rules"},
    {".ioc ", UNSUPPORTED, "OpenIOC indicators"},
    {".crb .cat ", UNSUPPORTED, "Authenticode certificate rules"},
    {".ftm ", UNSUPPORTED, "file type magic rules"},
    {".pwdb ", UNSUPPORTED, "archive passwords"},
    {".cfg ", UNSUPPORTED, "engine configuration settings"},
    {".info ", UNSUPPORTED, "database information records"},
};

#define HOW_TO_UNPACK "run `sigtool --unpack` on it in an empty folder, and pass that folder"
#define IS_PACKED "this is a packed database; " HOW_TO_UNPACK
#define PACKED_MAGIC "ClamAV-VDB:"

/* NULL if ClamAV has no such suffix. */
static const kind *kind_of(const char *path)
{
    const char *suffix = strrchr(cli_last_name(path), '.');
    for (size_t i = 0; suffix && i < sizeof KINDS / sizeof *KINDS; i++)
        for (hl_chunk rest = hl_chunk_of(KINDS[i].suffixes); rest.length > 0;)
            if (hl_same_in_any_case(hl_take_until(&rest, " "), suffix))
                return &KINDS[i];
    return NULL;
}

/* ---- A file ---------------------------------------------------------------------------------- */

/* NAME or NAME:MD5 in .ign2, and FILE:LINE:NAME in the older .ign. */
static void ignore(scan_signatures *signatures, hl_file *file, hl_chunk line, size_t number)
{
    hl_chunk first = hl_take_until(&line, ":");
    hl_chunk second = hl_take_until(&line, ":");
    if (second.length > 0 && line.length == 0)
        hl_warn(file, HL_SYNTAX, number,
                "a name with a hash is not supported, so that signature stays in use; leave out "
                "the hash");
    else
        scan_signatures_ignore(signatures, hl_trim(line.length > 0 ? line : first));
}

/* The lines decide, so signatures are read under any name. Where they are none, the suffix says
 * best what they are. */
static bool refuse(hl_file *file, size_t line, const char *fault)
{
    const kind *known = kind_of(file->path);
    if (!known || known->use != UNSUPPORTED)
        return hl_fail(file, HL_SYNTAX, line, "%s", fault);
    return hl_fail(file, HL_FOREIGN, line, "%s (%s) are not supported; pass an .ndb or .ldb file",
                   known->holds, strrchr(file->path, '.'));
}

/* What a line gives away under any name of its file, or NULL. */
static const char *foreign_line(hl_chunk line)
{
    bool is_rule = hl_starts_with(line, "rule ") &&
                   (hl_mentions(line, " {") || !(hl_holds(line, ':') || hl_holds(line, '=')));
    if (is_rule || hl_starts_with(line, "import \""))
        return "YARA rules are not supported; pass an .ndb or .ldb file";
    if (hl_starts_with(line, "ClamBC") && hl_holds(line, '|'))
        return "bytecode signatures are not supported; pass an .ndb or .ldb file";
    return hl_starts_with(line, PACKED_MAGIC) ? IS_PACKED : NULL;
}

bool scan_parse_file(scan_signatures *signatures, hl_file *file)
{
    /* These two are not text. */
    const kind *known = kind_of(file->path);
    if (hl_starts_with((hl_chunk){file->bytes, file->length}, PACKED_MAGIC))
        return refuse(file, 1, IS_PACKED);
    if (known && known->use == UNSUPPORTED && memchr(file->bytes, '\0', file->length))
        return refuse(file, 0, NULL);
    if (!hl_convert(file, NULL))
        return false;

    bool only_names = known && known->use == IGNORED_NAMES;
    bool any = false;
    for (hl_lines lines = hl_lines_of(hl_text(file)); hl_next_line(&lines);) {
        hl_chunk line = hl_trim(lines.line);
        if (line.length == 0 || line.bytes[0] == '#')
            continue;
        const char *fault = only_names ? NULL : foreign_line(line);
        if (only_names)
            ignore(signatures, file, line, lines.number);
        else if (!fault)
            fault = scan_add_line(signatures, line, file->path, lines.number);
        if (fault)
            return refuse(file, lines.number, fault);
        any = true;
    }
    /* A failed download must not make every file OK. */
    return any || only_names || refuse(file, 0, "the file holds no signatures");
}

static bool load_file(scan_signatures *signatures, const char *path)
{
    hl_file file;
    if (cli_list_file_read(&file, path))
        scan_parse_file(signatures, &file);
    bool good = cli_list_file_report(&file);
    hl_file_free(&file);
    return good;
}

/* ---- A folder -------------------------------------------------------------------------------- */

typedef struct {
    scan_signatures *signatures;
    const char *folder;
} listing;

static void note_entry(const char *name, hr_file_kind file_kind, void *context)
{
    const listing *self = context;
    if (file_kind == HR_FOLDER || !kind_of(name))
        return;
    scan_signatures *set = self->signatures;
    bool separated = cli_is_separator(self->folder[strlen(self->folder) - 1]);
    set->paths = cli_grow(set->paths, &set->path_capacity, set->path_count + 1, sizeof *set->paths);
    set->paths[set->path_count++] = cli_format("%s%s%s", self->folder, separated ? "" : "/", name);
}

static int by_path(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static bool load_entry(scan_signatures *signatures, const char *path)
{
    const kind *known = kind_of(path);
    if (known->use == SIGNATURES || known->use == IGNORED_NAMES)
        return load_file(signatures, path);
    if (known->use == UNWANTED)
        cli_note("skipped %s: %s are used only if their file is named with -f", path, known->holds);
    else
        cli_warn("skipped %s: %s are not supported%s", path, known->holds,
                 known->use == PACKED ? "; " HOW_TO_UNPACK : "");
    return true;
}

/* As `clamscan -d`: the files with a known suffix, and not the folders inside. */
static bool load_folder(scan_signatures *signatures, const char *folder)
{
    size_t first = signatures->path_count;
    hr_errno failure = cli_list_folder(folder, note_entry, &(listing){signatures, folder});
    if (failure) {
        cli_error("%s: %s", folder, cli_errno_text(failure));
        return false;
    }
    if (signatures->path_count > first)
        qsort(signatures->paths + first, signatures->path_count - first, sizeof(char *), by_path);
    bool any = false;
    for (size_t i = first; i < signatures->path_count; i++) {
        if (!load_entry(signatures, signatures->paths[i]))
            return false;
        any |= kind_of(signatures->paths[i])->use == SIGNATURES;
    }
    if (!any)
        cli_error("%s: the folder holds no .ndb, .ldb or .db file, so no usable signature", folder);
    return any;
}

bool scan_load(scan_signatures *signatures, const char *path)
{
    hr_file_facts facts;
    bool is_folder =
        strcmp(path, "-") != 0 && hr_path_describe(path, &facts) == 0 && facts.kind == HR_FOLDER;
    return is_folder ? load_folder(signatures, path) : load_file(signatures, path);
}
