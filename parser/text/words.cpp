#include "parser/text/words.h"

#include "parser/text/encoding.h"

namespace kktlab::parser {
namespace {

/// Edits between two words, where swapping neighbours is one.
std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::vector<std::size_t>> cost(from.size() + 1,
                                               std::vector<std::size_t>(to.size() + 1));
    for (std::size_t i = 0; i <= from.size(); ++i) {
        for (std::size_t j = 0; j <= to.size(); ++j) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                   cost[i - 1][j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost.back().back();
}

} // namespace

std::optional<std::string> nearestWord(std::string_view word,
                                       const std::vector<std::string>& candidates) {
    std::optional<std::string> best;
    std::size_t least = word.size() > 4 ? 3 : std::min<std::size_t>(word.size(), 2);
    for (const std::string& candidate : candidates) {
        if (std::max(word.size(), candidate.size()) > longestCompared) continue;
        const std::size_t distance = editDistance(lowerCase(word), lowerCase(candidate));
        if (distance >= least) continue;
        least = distance;
        best = candidate;
    }
    return best;
}

std::string shortened(std::string_view utf8, std::size_t most) {
    std::size_t end = 0;
    for (std::size_t count = 0; count < most && end < utf8.size(); ++count)
        nextCharacter(utf8, end);
    return std::string(utf8.substr(0, end)) + (end < utf8.size() ? "…" : "");
}

} // namespace kktlab::parser
