/* The methods of Matcher that search one whole text. */
#include "job.h"
#include "match.h"
#include "methods.h"

/* Sorting a match takes about as long as the library's count takes to visit so many patterns. */
enum { VISITS_PER_SORTED_MATCH = 16 };

typedef struct {
    signature expected;
    task doing;
    uint32_t str_flags;
    PyObject *(*answer)(job *work, text_reader *text);
} search;

static inline PyObject *run_search(const search *method, matcher_object *matcher, CALL_PARAMETERS)
{
    arguments read;
    if (!read_arguments(&method->expected, CALL, &read))
        return NULL;
    PyObject *result = NULL;
    text_reader text;
    if (text_open(&text, read.values[TEXT], "text", matcher->traits.kind)) {
        job work;
        if (job_open_for(&work, matcher, method->doing, &read, text.kind,
                         text.multibyte ? method->str_flags : 0))
            result = method->answer(&work, &text);
        job_close(&work);
    }
    text_close(&text);
    return result;
}

static bool feed_all(job *work, text_reader *text)
{
    return job_feed(work, text, SIZE_MAX, true);
}

static bool find_with(job *work, text_reader *text, hayrake_on_matches on_matches, void *context)
{
    return check_status(hayrake_begin_find(work->scanner, work->asked.mode, on_matches, context),
                        NULL) &&
           feed_all(work, text);
}

static PyObject *find(job *work, text_reader *text)
{
    return feed_all(work, text) ? job_take_matches(work) : NULL;
}

PyObject *matcher_find(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"find", 1, {TEXT, MODE, THREADS, GROUPS}, HAYRAKE_ALL}, FINDING, STR_WITH_OFFSETS, find};
    return run_search(&method, self, CALL);
}

static int keep_first(const hayrake_match *matches, size_t count, void *context)
{
    if (count > 0)
        *(hayrake_match *)context = matches[0];
    return count > 0;
}

static PyObject *find_one(job *work, text_reader *text)
{
    hayrake_match first = {.pattern = HAYRAKE_NO_PATTERN};
    if (!find_with(work, text, keep_first, &first))
        return NULL;
    return first.pattern == HAYRAKE_NO_PATTERN ? Py_NewRef(Py_None)
                                               : match_from(work->matcher, &first);
}

PyObject *matcher_find_one(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"find_one", 1, {TEXT, MODE, GROUPS}, HAYRAKE_ALL}, OWN_JOB, STR_WITH_OFFSETS, find_one};
    return run_search(&method, self, CALL);
}

static PyObject *contains(job *work, text_reader *text)
{
    hayrake_match first = {.pattern = HAYRAKE_NO_PATTERN};
    if (!find_with(work, text, keep_first, &first))
        return NULL;
    return PyBool_FromLong(first.pattern != HAYRAKE_NO_PATTERN);
}

PyObject *matcher_contains(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"contains", 1, {TEXT, GROUPS}, HAYRAKE_LONGEST}, OWN_JOB, STR_WITHOUT_OFFSETS, contains};
    return run_search(&method, self, CALL);
}

/* The library's count visits every pattern, so the few matches of a short text are listed. */
typedef struct {
    size_t matches, most;
    buffer *ids; /* gets the pattern of each, if set */
} short_list;

static int note_matches(const hayrake_match *matches, size_t count, void *context)
{
    short_list *list = context;
    list->matches += count;
    for (size_t i = 0; list->ids && i < count; i++)
        buffer_append(list->ids, &matches[i].pattern, sizeof matches[i].pattern);
    return list->matches > list->most;
}

/* Sets `*listed` unless there is too much text or are too many matches; the text is then unread. */
static bool try_listing(job *work, text_reader *text, short_list *list, bool *listed)
{
    *listed = text->length <= work->matcher->count;
    if (*listed && !find_with(work, text, note_matches, list))
        return false;
    *listed &= list->matches <= list->most;
    text->at = 0;
    return true;
}

static bool tally(job *work, text_reader *text, uint64_t *counts, hayrake_totals *totals)
{
    return check_status(hayrake_begin_count(work->scanner, work->asked.mode), NULL) &&
           feed_all(work, text) &&
           check_status(hayrake_take_counts(work->scanner, counts, totals), NULL);
}

static PyObject *count(job *work, text_reader *text)
{
    short_list list = {.most = work->matcher->count};
    bool listed;
    if (!try_listing(work, text, &list, &listed))
        return NULL;
    hayrake_totals totals = {.matches = list.matches};
    bool counted = listed || tally(work, text, NULL, &totals);
    return counted ? PyLong_FromUnsignedLongLong(totals.matches) : NULL;
}

PyObject *matcher_count(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {{"count", 1, {TEXT, MODE, THREADS, GROUPS}, HAYRAKE_ALL},
                                  OWN_JOB,
                                  STR_WITHOUT_OFFSETS,
                                  count};
    return run_search(&method, self, CALL);
}

/* Adds, since equal patterns share a key. */
static bool add_count(PyObject *dict, matcher_object *matcher, uint32_t id, uint64_t number)
{
    const entry *names = matcher_entry(matcher, id);
    if (!names)
        return false;
    PyObject *before = PyDict_GetItem(dict, names->pattern);
    PyObject *sum =
        PyLong_FromUnsignedLongLong(number + (before ? PyLong_AsUnsignedLongLong(before) : 0));
    bool added = sum && PyDict_SetItem(dict, names->pattern, sum) == 0;
    Py_XDECREF(sum);
    return added;
}

static PyObject *counts_of_ids(matcher_object *matcher, uint32_t *ids, size_t count)
{
    sort_ids(ids, count);
    PyObject *dict = PyDict_New();
    for (size_t first = 0, end; dict && first < count; first = end) {
        for (end = first + 1; end < count && ids[end] == ids[first];)
            end++;
        if (!add_count(dict, matcher, ids[first], end - first))
            Py_CLEAR(dict);
    }
    return dict;
}

static PyObject *counts_of_tally(job *work, text_reader *text)
{
    matcher_object *matcher = work->matcher;
    uint64_t *numbers = calloc(matcher->count + 1, sizeof *numbers);
    if (!numbers)
        return PyErr_NoMemory();
    PyObject *dict = tally(work, text, numbers, NULL) ? PyDict_New() : NULL;
    for (uint32_t id = 0; dict && id < matcher->count; id++)
        if (numbers[id] > 0 && !add_count(dict, matcher, id, numbers[id]))
            Py_CLEAR(dict);
    free(numbers);
    return dict;
}

static PyObject *counts(job *work, text_reader *text)
{
    short_list list = {.most = work->matcher->count / VISITS_PER_SORTED_MATCH,
                       .ids = &work->output};
    bool listed;
    if (!try_listing(work, text, &list, &listed))
        return NULL;
    return listed ? counts_of_ids(work->matcher, work->output.data, list.matches)
                  : counts_of_tally(work, text);
}

PyObject *matcher_counts(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {{"counts", 1, {TEXT, MODE, THREADS, GROUPS}, HAYRAKE_ALL},
                                  OWN_JOB,
                                  STR_WITHOUT_OFFSETS,
                                  counts};
    return run_search(&method, self, CALL);
}

static PyObject *rewrite(job *work, text_reader *text)
{
    return feed_all(work, text) ? make_string(work->kind, work->output.data, work->output.size)
                                : NULL;
}

PyObject *matcher_mask(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {{"mask", 1, {TEXT, MASK, THREADS, GROUPS}, HAYRAKE_ALL},
                                  MASKING,
                                  STR_WITHOUT_OFFSETS,
                                  rewrite};
    return run_search(&method, self, CALL);
}

PyObject *matcher_replace(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"replace", 1, {TEXT, REPLACEMENT, MODE, THREADS, GROUPS, KEEP_CASE}, HAYRAKE_LONGEST},
        REPLACING,
        STR_WITH_OFFSETS,
        rewrite};
    return run_search(&method, self, CALL);
}
