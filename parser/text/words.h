#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kktlab::parser {

/// Longer words are not compared with others, which would take too long.
inline constexpr std::size_t longestCompared = 40;

inline bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// The candidate that `word` is most likely a slip for, if one is near enough.
std::optional<std::string> nearestWord(std::string_view word,
                                       const std::vector<std::string>& candidates);

/// The first `most` characters, and "…" if there are more.
std::string shortened(std::string_view utf8, std::size_t most);

} // namespace kktlab::parser
