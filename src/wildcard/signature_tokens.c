#include "wildcard/signature_tokens.h"

/* Every function below that gives false has set the status. */
bool hr_refuse(hr_parser *p, const char *fault)
{
    p->status = hr_fail(p->error, HAYRAKE_ERROR_PATTERN, p->pattern, "%s, at character %zu of %s",
                        fault, (size_t)(p->at - (p->body ? p->body : p->text)) + 1,
                        p->body ? "the body" : "the offset");
    return false;
}

bool hr_read_number(hr_parser *p, uint64_t *number)
{
    if (!hr_sees_digit(p))
        return hr_refuse(p, "expected a decimal number");
    for (*number = 0; hr_sees_digit(p); p->at++) {
        *number = *number * 10 + (uint64_t)(*p->at - '0');
        if (*number > HR_LARGEST_NUMBER)
            return hr_refuse(p, "the number is too large");
    }
    return true;
}

bool hr_read_range(hr_parser *p, const char *bracket, hr_gap *range)
{
    bool has_min = !hr_sees(p, '-');
    range->min = 0;
    if (has_min && !hr_read_number(p, &range->min))
        return false;
    range->max = range->min;
    if (hr_takes(p, "-")) {
        range->max = HR_UNBOUNDED;
        if ((!has_min || hr_sees_digit(p)) && !hr_read_number(p, &range->max))
            return false;
    }
    if (range->max < range->min)
        return hr_refuse(p, "the range must give its smaller number first");
    return hr_takes(p, bracket) || hr_refuse(p, "the range lacks its closing bracket");
}
