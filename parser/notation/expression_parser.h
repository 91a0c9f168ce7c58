#pragma once

#include "parser/graph/graph.h"
#include "parser/notation/token.h"

#include <functional>
#include <memory>

namespace kktlab::parser {

/// Has muParser parse an expression, and lifts its postfix bytecode into a graph.
///
/// muParser sees only the expression's shape: every number and name is "v", and every function "f".
/// Postfix keeps operands in their order, so they are put back as the bytecode is read. That keeps
/// muParser's locale, its constants and its assignment operator away from the user's text.
class ExpressionParser {
public:
    using Resolver = std::function<NodeId(const Token& name)>;

    ExpressionParser(Graph& graph, Resolver resolve);
    ~ExpressionParser();

    /// The tokens must be in explicit form. Throws `InputError`.
    NodeId parse(Tokens tokens);

private:
    class ShapeParser;
    struct Shape;

    NodeId parseInParts(Tokens tokens);
    NodeId parseTower(Tokens tokens);
    NodeId parseBracketed(Tokens tokens);
    NodeId lift(const Shape& shape);
    [[noreturn]] static void failOnComma(Tokens tokens, std::size_t place);
    NodeId call(const Token& name, std::span<const NodeId> arguments);

    Graph& m_graph;
    Resolver m_resolve;
    std::unique_ptr<ShapeParser> m_parser;
};

} // namespace kktlab::parser
