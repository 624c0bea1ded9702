#include "columns.h"

#include <stdlib.h>

/* The likeliest first; a plural in "s" counts too. */
static const char *const pattern_names[] = {
    "pattern", "keyword", "word",   "term", "phrase", "sequence", "motif",  "search", "find",
    "from",    "old",     "string", "text", "name",   "关键词",   "关键字", "敏感词", "违禁词",
    "屏蔽词",  "词语",    "词汇",   "词条", "词",     "名称",     NULL};
static const char *const label_names[] = {"label",    "replacement", "replace", "to",    "new",
                                          "category", "tag",         "type",    "class", "kind",
                                          "group",    "value",       "name",    "标签",  "替换词",
                                          "替换",     "类别",        "分类",    "类型",  NULL};
static const char *const rule_names[] = {"rule", NULL};
static const char *const number_names[] = {"id", "no", "no.", "index", "序号", "编号", NULL};

size_t hl_column_number(const char *value)
{
    const char *end = value + strspn(value, "0123456789");
    if (end == value || end[*end == '-'] != '\0')
        return HL_NO_COLUMN;
    unsigned long long number = strtoull(value, NULL, 10);
    return number - 1 < INT32_MAX ? (size_t)number - 1 : INT32_MAX;
}

bool hl_column_is_open(const char *value)
{
    return value && hl_column_number(value) != HL_NO_COLUMN && strchr(value, '-');
}

size_t hl_column_named(const hl_chunk *names, size_t count, const char *name)
{
    for (size_t column = 0; column < count; column++)
        if (hl_same_in_any_case(names[column], name))
            return column;
    return HL_NO_COLUMN;
}

size_t hl_column_given(const hl_chunk *names, size_t count, const char *value)
{
    if (!value)
        return HL_NO_COLUMN;
    size_t column = hl_column_number(value);
    return column != HL_NO_COLUMN ? column : hl_column_named(names, count, value);
}

size_t hl_usual_column(hl_column_kind kind, const hl_chunk *names, size_t count, size_t except)
{
    static const char *const *const usual_names[] = {[HL_PATTERNS] = pattern_names,
                                                     [HL_LABELS] = label_names,
                                                     [HL_RULES] = rule_names,
                                                     [HL_ROW_NUMBERS] = number_names};
    for (const char *const *usual = usual_names[kind]; *usual; usual++) {
        for (size_t column = 0; column < count; column++) {
            hl_chunk name = names[column];
            bool plural = hl_ends_with(name, "s") || hl_ends_with(name, "S");
            if (column != except &&
                (hl_same_in_any_case(name, *usual) ||
                 (plural && hl_same_in_any_case(hl_first(name, name.length - 1), *usual))))
                return column;
        }
    }
    return HL_NO_COLUMN;
}

size_t hl_usual_name_count(const hl_chunk *names, size_t count)
{
    size_t pattern = hl_usual_column(HL_PATTERNS, names, count, HL_NO_COLUMN);
    size_t kinds = pattern != HL_NO_COLUMN;
    for (hl_column_kind kind = HL_LABELS; kind <= HL_ROW_NUMBERS; kind++)
        kinds += hl_usual_column(kind, names, count, pattern) != HL_NO_COLUMN;
    return kinds;
}
