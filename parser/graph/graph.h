#pragma once

#include "parser/graph/operation.h"

#include <limits>
#include <optional>
#include <stdexcept>
#include <vector>

namespace kktlab::parser {

using NodeId = std::uint32_t;

struct Node {
    static constexpr std::uint32_t noVariable = std::numeric_limits<std::uint32_t>::max();

    Op op = Op::Constant;
    NodeId a = 0; ///< the first operand, or the number of a variable or weight
    NodeId b = 0;
    /// The lowest-numbered variable that the node depends on.
    std::uint32_t firstVariable = noVariable;
    double value = 0; ///< of a constant

    [[nodiscard]] bool varies() const { return firstVariable != noVariable; }
    bool operator==(const Node&) const = default;
};

/// Thrown when a graph would pass the limit on nodes, or on the work of differentiating it.
class GraphTooLarge : public std::length_error {
public:
    GraphTooLarge();
    using std::length_error::length_error;
};

/// Expressions as one graph in which equal subexpressions are one node. Operands always come before
/// their users, so every walk is a loop and no depth can overflow the stack.
class Graph {
public:
    /// With `foldsConstants` off, 1/2 stays a fraction, for display.
    explicit Graph(bool foldsConstants = true) : m_folds(foldsConstants) {}

    NodeId constant(double value);
    NodeId variable(std::uint32_t number);
    NodeId weight(std::uint32_t number);
    /// The operation as written: 0·log(x) keeps its logarithm, and so its domain.
    NodeId make(Op op, NodeId a, NodeId b = 0);

    [[nodiscard]] const Node& operator[](NodeId id) const { return m_nodes[id]; }
    [[nodiscard]] std::size_t size() const { return m_nodes.size(); }
    [[nodiscard]] std::optional<double> constantValue(NodeId id) const;

    /// exp(u) or a^u, where u varies.
    [[nodiscard]] bool isExponential(NodeId id) const {
        const Node& node = m_nodes[id];
        return (node.op == Op::Exp || node.op == Op::Power) && m_nodes[node.b].varies();
    }

    /// The nodes that the roots need, themselves included, in ascending order.
    [[nodiscard]] std::vector<NodeId> reachable(std::span<const NodeId> roots) const;
    /// The value of each of the ascending `nodes`, indexed by node. Weights count as 1.
    [[nodiscard]] std::vector<double> evaluate(std::span<const NodeId> nodes,
                                               std::span<const double> x) const;

private:
    NodeId intern(const Node& node);
    [[nodiscard]] std::size_t slotOf(const Node& node) const;

    bool m_folds;
    std::vector<Node> m_nodes;
    std::vector<NodeId> m_table; // open addressing; holds id + 1
};

} // namespace kktlab::parser
