#pragma once

#include "parser/notation/outline.h"

#include <set>

namespace kktlab::parser {

/// Gathers a text's constraints: chains, intervals, pairs, and one bound for several names.
class ConstraintList {
public:
    /// Reads the items between the commas of one statement. Throws `InputError`.
    void read(std::vector<Tokens> items);
    [[nodiscard]] std::vector<ConstraintTokens> take() { return std::move(m_constraints); }

private:
    void addForEach(std::span<const Tokens> names, ChainTokens chain, const std::string& name,
                    const Span& span);
    void add(const ConstraintTokens& constraint);

    std::vector<ConstraintTokens> m_constraints;
    std::set<std::string> m_names;
    std::size_t m_count = 0;
};

} // namespace kktlab::parser
