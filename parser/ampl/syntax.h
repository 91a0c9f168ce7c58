#pragma once

#include "parser/ampl/scanner.h"

#include <span>
#include <vector>

namespace kktlab::parser::ampl {

/// An expression of any type: number, logical, set or tuple.
struct Expr {
    enum class Kind : std::uint8_t {
        Number,
        String,
        Reference, ///< text[operands]
        Call,      ///< text(operands)
        Tuple,
        Unary,     ///< text operand
        Chain,     ///< operands joined from the left; each later one has its operator in `joint`
        Range,     ///< from, to, and perhaps by
        If,        ///< condition, then, and perhaps else
        Braces,    ///< an indexing or a literal set; a condition comes last, with the joint ":"
        Iterated,  ///< text {indexing} body
        Piecewise, ///< breakpoints, slopes, argument; each list is a Tuple
    };

    Kind kind = Kind::Number;
    Place place{};
    std::string text{};
    double value = 0;
    std::vector<Expr> operands{};
    std::string joint{};

    [[nodiscard]] bool isBareName() const { return kind == Kind::Reference && operands.empty(); }
    /// x.lb is a call of ".lb", so that it is refused only where its value is needed.
    [[nodiscard]] bool isSuffix() const { return kind == Kind::Call && text.starts_with('.'); }
    [[noreturn]] void failAsSuffix() const {
        place.fail("The suffix " + text + " is not supported.");
    }
    /// A tuple's parts; anything else is its own one part.
    [[nodiscard]] std::span<const Expr> parts() const {
        return kind == Kind::Tuple ? std::span(operands) : std::span(this, 1);
    }
    /// "i in S", which in an indexing binds i.
    [[nodiscard]] bool isMembership() const {
        return kind == Kind::Chain && operands.size() == 2 && operands[1].joint == "in";
    }
};

/// One spelling for each operator: "or" for "||", "!=" for "<>".
std::string canonicalSymbol(const std::string& symbol);

/// From loosest to tightest.
enum class Level : std::uint8_t {
    Or,
    And,
    Comparison,
    Union,
    Intersection,
    Cross,
    Range,
    Concatenation,
    Sum,
    Product,
    Sign
};

class ExprParser {
public:
    explicit ExprParser(Scanner& scanner) : m_scanner(scanner) {}

    /// Reads operators of that level and tighter.
    Expr parse(Level level = Level::Or);
    Expr parseBraces();
    /// name or name[subscripts]
    Expr parseReference();

private:
    [[nodiscard]] std::optional<Level> nextLevel();
    Expr parseOperand();
    Expr parsePrimary();
    Expr parseWord();
    Expr parsePiecewise();
    std::vector<Expr> parseList(std::string_view closing);

    Scanner& m_scanner;
    std::size_t m_levels = 0;
    std::size_t m_calls = 0;
};

} // namespace kktlab::parser::ampl
