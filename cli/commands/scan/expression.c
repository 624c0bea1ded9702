/* An expression is judged while it is parsed. Few are ever judged, so none is worth compiling.
 *
 *     chain      = term [("&" | "|") chain]
 *     term       = (NUMBER | "(" chain ")") {comparison}
 *     comparison = ("=" | ">" | "<") NUMBER ["," NUMBER]
 *
 * Every term has a truth and a count. A term that is false counts nothing: with two sites of 0 and
 * one of 2, `((0&1)|2)` counts 1.
 *
 * Where ClamAV's manual is silent, the rules are those that clamscan shows, since signatures are
 * written against it. & and | have no precedence and group to the right, except that the last one
 * in a block is applied last: `0&1|2` is `0&(1|2)`, and `(0&1|2)` is `((0&1)|2)`. A block that has
 * been compared hands on its count, but not which subsignatures it has. */
#include "commands/scan/expression.h"

/* Bounds the recursion; a chain of all 64 subsignatures is that deep. */
enum { DEEPEST = 500 };
enum { LARGEST_NUMBER = 1000000000 };

typedef struct {
    bool holds;
    uint64_t sites;
    uint64_t subsignatures; /* a bit for each */
} value;

typedef struct {
    const char *at, *end;
    const uint32_t *counts;
    scan_expression_facts facts;
} reader;

static void refuse(reader *self, const char *fault)
{
    if (!self->facts.fault)
        self->facts.fault = fault;
    self->at = self->end;
}

/* Whether the next character after any blanks is one of these. */
static bool sees(reader *self, const char *characters)
{
    while (self->at < self->end && (*self->at == ' ' || *self->at == '\t'))
        self->at++;
    return self->at < self->end && hl_holds(hl_chunk_of(characters), *self->at);
}

/* Gives 0 if it is not. */
static char take(reader *self, const char *characters)
{
    return (char)(sees(self, characters) ? *self->at++ : '\0');
}

static uint32_t read_number(reader *self)
{
    char digit = take(self, "0123456789");
    if (!digit) {
        refuse(self, "the expression lacks a number, or has something other than & | = > < ( )");
        return 0;
    }
    uint64_t number = (uint64_t)(digit - '0');
    while (self->at < self->end && *self->at >= '0' && *self->at <= '9') {
        number = number * 10 + (uint64_t)(*self->at++ - '0');
        if (number > LARGEST_NUMBER)
            refuse(self, "a count in the expression is past the limit of 1000000000");
    }
    return (uint32_t)number;
}

static uint32_t count_bits(uint64_t bits)
{
    uint32_t count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

static value compare(reader *self, value term, char relation, bool is_block)
{
    uint32_t bound = read_number(self);
    uint32_t different = take(self, ",") ? read_number(self) : 0;
    if (bound >= self->facts.enough_sites)
        self->facts.enough_sites = bound + 1;
    if (is_block && !term.holds)
        term = (value){0};
    term.holds = relation == '='   ? term.sites == bound
                 : relation == '>' ? term.sites > bound
                                   : term.sites < bound;
    if (is_block) {
        term.holds &= count_bits(term.subsignatures) >= different;
        term.subsignatures = 0;
    }
    return term;
}

static value read_subsignature(reader *self)
{
    uint32_t index = read_number(self);
    if (index >= SCAN_MOST_SUBSIGNATURES)
        refuse(self, "a logical signature has at most 64 subsignatures, numbered from 0");
    if (self->facts.fault)
        return (value){0};
    if (index >= self->facts.subsignatures)
        self->facts.subsignatures = index + 1;
    return (value){self->counts[index] > 0, self->counts[index], UINT64_C(1) << index};
}

static value combine(value left, char join, value right)
{
    if (join == '&' ? !(left.holds && right.holds) : !(left.holds || right.holds))
        return (value){0};
    return (value){true, left.sites + right.sites, left.subsignatures | right.subsignatures};
}

typedef struct {
    char join;
    value term;
} link;

static value read_term(reader *self, unsigned depth);

/* Joins to `left` the terms that follow. If `last` is given, the last of them goes there instead.
 */
static value read_chain(reader *self, value left, unsigned depth, link *last)
{
    char join = take(self, "&|");
    if (!join)
        return left;
    value next = read_term(self, depth + 1);
    if (last && sees(self, ")")) {
        *last = (link){join, next};
        return left;
    }
    return combine(left, join, read_chain(self, next, depth + 1, last));
}

static value read_block(reader *self, unsigned depth)
{
    link last = {0};
    value rest = read_chain(self, read_term(self, depth), depth, &last);
    if (!take(self, ")"))
        refuse(self, "the expression lacks a closing parenthesis");
    return last.join ? combine(rest, last.join, last.term) : rest;
}

static value read_term(reader *self, unsigned depth)
{
    if (depth > DEEPEST)
        refuse(self, "the expression is past the limit of 500 terms in a row or inside each other");
    bool is_block = take(self, "(");
    value term = is_block ? read_block(self, depth + 1) : read_subsignature(self);
    while (sees(self, "=><"))
        term = compare(self, term, *self->at++, is_block);
    return term.holds ? term : (value){0};
}

static bool read_expression(reader *self)
{
    return read_chain(self, read_term(self, 0), 0, NULL).holds;
}

scan_expression_facts scan_examine_expression(hl_chunk expression)
{
    static const uint32_t NO_SITES[SCAN_MOST_SUBSIGNATURES];
    reader self = {expression.bytes, expression.bytes + expression.length, NO_SITES,
                   .facts = {.enough_sites = 1}};
    self.facts.holds_without_sites = read_expression(&self);
    if (self.at < self.end)
        refuse(&self, "the expression goes on after its end; join its terms with & or |");
    return self.facts;
}

bool scan_expression_holds(hl_chunk expression, const uint32_t *counts)
{
    reader self = {expression.bytes, expression.bytes + expression.length, .counts = counts};
    return read_expression(&self);
}
