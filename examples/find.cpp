// Finds the longest whole words, in any case, in a string.
//
//     c++ -std=c++17 find.cpp $(pkg-config --cflags --libs hayrake) -o find
#include <hayrake.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <vector>

using Matcher = std::unique_ptr<hayrake_matcher, decltype(&hayrake_free)>;
using Matches = std::vector<hayrake_match>;

static Matcher compile(const std::vector<const char *> &patterns, uint32_t flags)
{
    hayrake_options options{};
    options.size = sizeof options;
    options.flags = flags;
    hayrake_matcher *matcher;
    hayrake_error error;
    if (hayrake_compile(patterns.data(), nullptr, patterns.size(), &options, &matcher, &error))
        throw std::runtime_error(error.message);
    return {matcher, hayrake_free};
}

// No exception may pass through the library, so a failure stops the search instead.
static int append(const hayrake_match *matches, size_t count, void *context) noexcept
{
    try {
        auto &found = *static_cast<Matches *>(context);
        found.insert(found.end(), matches, matches + count);
        return 0;
    } catch (const std::bad_alloc &) {
        return 1;
    }
}

static Matches find(const Matcher &matcher, std::string_view text, hayrake_mode mode)
{
    Matches found;
    if (auto status = hayrake_find(matcher.get(), text.data(), text.size(), mode, append, &found))
        throw std::runtime_error(hayrake_status_text(status));
    return found;
}

int main()
{
    Matcher matcher =
        compile({"hay", "hay bale", "rake"}, HAYRAKE_IGNORE_CASE | HAYRAKE_WHOLE_WORDS);
    std::string_view text = "A Hay Bale, a brake and a RAKE";
    for (const hayrake_match &match : find(matcher, text, HAYRAKE_LONGEST))
        std::cout << match.start << ' ' << text.substr(match.start, match.length) << '\n';
}
