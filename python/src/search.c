/* The methods of Matcher that search one whole text. */
#include "job.h"
#include "match.h"
#include "methods.h"

/* Up to this many bytes, adding up matches is quicker than the library's count, which visits every
 * pattern at the end; beyond, nested patterns could make the matches too many. */
enum { SHORT_COUNT = 4096 };

typedef struct {
    signature expected;
    uint32_t str_flags;
    PyObject *(*run)(job *work, text_reader *text, const arguments *read);
} search;

static inline PyObject *run_search(const search *method, matcher_object *matcher, CALL_PARAMETERS)
{
    arguments read;
    if (!read_arguments(&method->expected, CALL, &read))
        return NULL;
    PyObject *result = NULL;
    text_reader text;
    if (text_open(&text, read.values[TEXT], "text", matcher->kind)) {
        job work;
        if (job_open(&work, matcher, text.kind, text.multibyte ? method->str_flags : 0,
                     read.threads))
            result = method->run(&work, &text, &read);
        job_close(&work);
    }
    text_close(&text);
    return result;
}

static bool feed_all(job *work, text_reader *text)
{
    return job_feed(work, text, SIZE_MAX, true);
}

static bool find_with(job *work, text_reader *text, hayrake_mode mode,
                      hayrake_on_matches on_matches, void *context)
{
    return check_status(hayrake_begin_find(work->scanner, mode, on_matches, context), NULL) &&
           feed_all(work, text);
}

static PyObject *find(job *work, text_reader *text, const arguments *read)
{
    return job_begin_find(work, read->mode) && feed_all(work, text) ? job_take_matches(work) : NULL;
}

PyObject *matcher_find(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"find", 1, {TEXT, MODE, THREADS}, HAYRAKE_ALL}, STR_WITH_OFFSETS, find};
    return run_search(&method, self, CALL);
}

static int keep_first(const hayrake_match *matches, size_t count, void *context)
{
    if (count > 0)
        *(hayrake_match *)context = matches[0];
    return count > 0;
}

static PyObject *find_one(job *work, text_reader *text, const arguments *read)
{
    hayrake_match first = {.pattern = HAYRAKE_NO_PATTERN};
    if (!find_with(work, text, read->mode, keep_first, &first))
        return NULL;
    return first.pattern == HAYRAKE_NO_PATTERN ? Py_NewRef(Py_None)
                                               : match_from(work->matcher, &first);
}

PyObject *matcher_find_one(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"find_one", 1, {TEXT, MODE}, HAYRAKE_ALL}, STR_WITH_OFFSETS, find_one};
    return run_search(&method, self, CALL);
}

static PyObject *contains(job *work, text_reader *text, const arguments *read)
{
    hayrake_match first = {.pattern = HAYRAKE_NO_PATTERN};
    if (!find_with(work, text, read->mode, keep_first, &first))
        return NULL;
    return PyBool_FromLong(first.pattern != HAYRAKE_NO_PATTERN);
}

PyObject *matcher_contains(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"contains", 1, {TEXT}, HAYRAKE_LONGEST}, STR_WITHOUT_OFFSETS, contains};
    return run_search(&method, self, CALL);
}

static bool tally(job *work, text_reader *text, hayrake_mode mode, uint64_t *counts,
                  hayrake_totals *totals)
{
    return check_status(hayrake_begin_count(work->scanner, mode), NULL) && feed_all(work, text) &&
           check_status(hayrake_take_counts(work->scanner, counts, totals), NULL);
}

static int add_up(const hayrake_match *Py_UNUSED(matches), size_t count, void *context)
{
    *(uint64_t *)context += count;
    return 0;
}

static PyObject *count(job *work, text_reader *text, const arguments *read)
{
    hayrake_totals totals = {0};
    bool counted = text->length <= SHORT_COUNT
                       ? find_with(work, text, read->mode, add_up, &totals.matches)
                       : tally(work, text, read->mode, NULL, &totals);
    return counted ? PyLong_FromUnsignedLongLong(totals.matches) : NULL;
}

PyObject *matcher_count(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"count", 1, {TEXT, MODE, THREADS}, HAYRAKE_ALL}, STR_WITHOUT_OFFSETS, count};
    return run_search(&method, self, CALL);
}

/* Adds, since equal patterns share a key. */
static bool add_count(PyObject *dict, matcher_object *matcher, uint32_t id, uint64_t number)
{
    entry names;
    if (!matcher_entry(matcher, id, &names))
        return false;
    PyObject *before = PyDict_GetItem(dict, names.pattern);
    PyObject *sum =
        PyLong_FromUnsignedLongLong(number + (before ? PyLong_AsUnsignedLongLong(before) : 0));
    bool added = sum && PyDict_SetItem(dict, names.pattern, sum) == 0;
    Py_XDECREF(sum);
    return added;
}

static PyObject *counts(job *work, text_reader *text, const arguments *read)
{
    matcher_object *matcher = work->matcher;
    uint64_t *numbers = calloc(matcher->count + 1, sizeof *numbers);
    if (!numbers)
        return PyErr_NoMemory();
    PyObject *dict = tally(work, text, read->mode, numbers, NULL) ? PyDict_New() : NULL;
    for (uint32_t id = 0; dict && id < matcher->count; id++)
        if (numbers[id] > 0 && !add_count(dict, matcher, id, numbers[id]))
            Py_CLEAR(dict);
    free(numbers);
    return dict;
}

PyObject *matcher_counts(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"counts", 1, {TEXT, MODE, THREADS}, HAYRAKE_ALL}, STR_WITHOUT_OFFSETS, counts};
    return run_search(&method, self, CALL);
}

static PyObject *mask(job *work, text_reader *text, const arguments *read)
{
    bool masked = job_begin_mask(work, read->values[MASK]) && feed_all(work, text);
    return masked ? job_take_text(work, true) : NULL;
}

PyObject *matcher_mask(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"mask", 1, {TEXT, MASK, THREADS}, HAYRAKE_ALL}, STR_WITHOUT_OFFSETS, mask};
    return run_search(&method, self, CALL);
}

static PyObject *replace(job *work, text_reader *text, const arguments *read)
{
    bool replaced =
        job_begin_replace(work, read->values[REPLACEMENT], read->mode) && feed_all(work, text);
    return replaced ? job_take_text(work, true) : NULL;
}

PyObject *matcher_replace(matcher_object *self, CALL_PARAMETERS)
{
    static const search method = {
        {"replace", 1, {TEXT, REPLACEMENT, MODE, THREADS}, HAYRAKE_LONGEST},
        STR_WITH_OFFSETS,
        replace};
    return run_search(&method, self, CALL);
}
