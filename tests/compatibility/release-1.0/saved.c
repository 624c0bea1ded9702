/* A matcher for each option of release 1.0, and what it must find.
 *
 *   saved check FOLDER   loads them all in each way, and searches; 1.0 wrote those in saved/
 *   saved write FOLDER   saves them all, over a copy of saved/
 *   saved open FILE      prints why a file does not load */
#include "common.h"

typedef struct {
    const char *name;
    hayrake_strings patterns;
    hayrake_options options;
    const char *text, *found;
} specimen;

static const specimen specimens[] = {
    {"empty", {0}, {0}, "ushers", ""},
    {"plain", STRINGS("he", "she", "he", "\xff"), {0}, "ushe\xff", "1+3:1 2+2:0 2+2:2 4+1:3 "},
    {"labels", STRINGS("a", "b", "c"), {.labels = STRINGS("first", NULL, "")}, "c", "0+1:2 "},
    {"case", STRINGS("Straße"), {.flags = HAYRAKE_IGNORE_CASE}, "a STRASSE", "2+7:0 "},
    {"ascii-case", STRINGS("Hay", "é"), {.flags = HAYRAKE_IGNORE_ASCII_CASE}, "hAY É", "0+3:0 "},
    {"normalize",
     STRINGS("fi", "é"),
     {.flags = HAYRAKE_NORMALIZE},
     "ﬁ e\xcc\x81 e",
     "0+3:0 4+3:1 "},
    {"accents", STRINGS("cafe"), {.flags = HAYRAKE_IGNORE_ACCENTS}, "café", "0+5:0 "},
    {"noise", STRINGS("敏感"), {.flags = HAYRAKE_IGNORE_NOISE}, "*敏- 感*", "1+8:0 "},
    /* Later releases take a variation selector for noise, so that pattern 0 folds to nothing. */
    {"selector", STRINGS("\xef\xb8\x8f", "hay"), {.flags = HAYRAKE_IGNORE_NOISE}, "h.ay", "0+4:1 "},
    {"words", STRINGS("cat"), {.flags = HAYRAKE_WHOLE_WORDS}, "cats écat cat", "11+3:0 "},
    {"allowed", STRINGS("ass"), {.allowed = STRINGS("class")}, "class ass", "6+3:0 "},
    {"ignored", STRINGS("hay"), {.ignored = STRINGS("-·")}, "h-a·y h.ay", "0+6:0 "},
    {"max-ignored",
     STRINGS("ab"),
     {.ignored = STRINGS("-"), .max_ignored = 2},
     "a---b a--b",
     "6+4:0 "},
    {"map",
     STRINGS("hoax"),
     {.map_from = STRINGS("0", "×"), .map_to = STRINGS("o", "ax")},
     "h0×",
     "0+4:0 "},
    {"all",
     STRINGS("Rose", "hay"),
     {.flags = 63,
      .max_ignored = 3,
      .labels = STRINGS("first", NULL),
      .allowed = STRINGS("rose garden"),
      .ignored = STRINGS("x"),
      .map_from = STRINGS("0"),
      .map_to = STRINGS("o")},
     "R.0SÉ, rose garden, roses, Ｈxay",
     "0+6:0 28+6:1 "},
};

static void write_specimen(const specimen *one, const char *path)
{
    hayrake_options options = one->options;
    options.size = sizeof options;
    hayrake_matcher *matcher;
    hayrake_status status =
        hayrake_compile(one->patterns.items, NULL, one->patterns.count, &options, &matcher, NULL);
    if (status ==
        HAYRAKE_ERROR_PATTERN) /* one folds to nothing now, so what was saved is saved again */
        status = hayrake_load_file(path, NULL, &matcher, NULL);
    OK(status);
    OK(hayrake_save_file(matcher, path, NULL));
    hayrake_free(matcher);
}

static void check_string(const char *bytes, const size_t *length, hayrake_strings list,
                         size_t index)
{
    const char *expected = index < list.count ? list.items[index] : NULL;
    CHECK(!bytes == !expected);
    CHECK(!bytes || (*length == strlen(expected) && memcmp(bytes, expected, *length) == 0));
}

static void check_specimen(const specimen *one, const char *path, uint32_t flags)
{
    const hayrake_options *given = &one->options;
    hayrake_load_options options = {.size = sizeof options, .flags = flags};
    hayrake_matcher *matcher;
    hayrake_error error;
    if (hayrake_load_file(path, &options, &matcher, &error) != HAYRAKE_OK)
        NOTE("%s: %s", path, error.message);
    expect("");
    OK(hayrake_find(matcher, one->text, strlen(one->text), HAYRAKE_ALL, note_matches, NULL));
    expect(one->found);

    hayrake_info info = {.size = sizeof info};
    OK(hayrake_describe(matcher, &info));
    CHECK(info.flags == given->flags && hayrake_pattern_count(matcher) == one->patterns.count);
    const hayrake_strings lists[] = {given->allowed, given->ignored, given->map_from,
                                     given->map_to};
    for (uint32_t i = 0; i < 5; i++) {
        size_t length;
        check_string(hayrake_pattern(matcher, i, &length), &length, one->patterns, i);
        check_string(hayrake_label(matcher, i, &length), &length, given->labels, i);
        for (hayrake_option_list list = HAYRAKE_LIST_ALLOWED; list <= HAYRAKE_LIST_MAP_TO; list++)
            check_string(hayrake_option_string(matcher, list, i, &length), &length, lists[list], i);
    }
    hayrake_free(matcher);
}

int main(int count, char **arguments)
{
    CHECK(count == 3);
    if (strcmp(arguments[1], "open") == 0) {
        hayrake_matcher *matcher;
        hayrake_error error;
        CHECK(hayrake_load_file(arguments[2], NULL, &matcher, &error) == HAYRAKE_ERROR_FORMAT);
        return puts(error.message) < 0;
    }
    for (size_t i = 0; i < sizeof specimens / sizeof *specimens; i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%s.hrk", arguments[2], specimens[i].name);
        if (strcmp(arguments[1], "write") == 0)
            write_specimen(&specimens[i], path);
        else
            for (uint32_t flags = 0; flags <= (HAYRAKE_TRUSTED | HAYRAKE_COPY); flags++)
                check_specimen(&specimens[i], path, flags);
    }
    return 0;
}
