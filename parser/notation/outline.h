#pragma once

#include "parser/model.h"
#include "parser/notation/statements.h"

namespace kktlab::parser {

/// "[low, high]", not yet evaluated.
struct IntervalTokens {
    Tokens low;
    Tokens high;
};

/// An item of param, let, start or view: a name with a value, an interval, or both.
struct NamedItem {
    const Token* name;
    Tokens value{};
    std::optional<IntervalTokens> interval{};
};

struct ChainTokens {
    std::vector<Tokens> sides;
    Relation relation;
};

struct ConstraintTokens {
    std::string name;
    ChainTokens chain;
    std::optional<ChainTokens> complement;
    Span span;
};

/// A text's statements taken apart down to its expressions, which are still tokens.
struct Outline {
    std::string title;
    solver::Sense sense = solver::Sense::Minimize;
    Tokens objective;
    std::vector<NamedItem> parameters;
    std::vector<NamedItem> definitions;
    std::vector<NamedItem> starts;
    std::vector<NamedItem> views;
    std::vector<ConstraintTokens> constraints;
    std::vector<ModelRun> runs;

    /// The objective and every side of every constraint.
    [[nodiscard]] std::vector<Tokens> mainExpressions() const;
};

/// Throws `InputError`.
Outline outlineOf(Tokens tokens);

} // namespace kktlab::parser
