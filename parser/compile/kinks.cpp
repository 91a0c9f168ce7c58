#include "parser/compile/kinks.h"

#include "parser/graph/printer.h"
#include "parser/text/limits.h"

#include <ranges>

namespace kktlab::parser {
namespace {

/// Which way the problem would like a node's value to move.
struct Pull {
    bool down = false;
    bool up = false;

    [[nodiscard]] Pull times(double factor) const { return factor < 0 ? Pull{up, down} : *this; }
    void add(Pull other) { *this = {down || other.down, up || other.up}; }
};

constexpr Pull bothWays{true, true};

bool isKink(const Node& node) {
    return node.varies() && (node.op == Op::Abs || node.op == Op::Min || node.op == Op::Max);
}

std::pair<Pull, Pull> operandPulls(const Graph& graph, const Node& node, Pull pull) {
    const std::optional<double> first = graph.constantValue(node.a);
    const std::optional<double> second = graph.constantValue(node.b);
    switch (node.op) {
    case Op::Add:
    case Op::Min:
    case Op::Max:
    case Op::Exp: return {pull, pull};
    case Op::Negate: return {pull.times(-1), pull.times(-1)};
    case Op::Subtract: return {pull, pull.times(-1)};
    case Op::Multiply:
        return {second ? pull.times(*second) : bothWays, first ? pull.times(*first) : bothWays};
    case Op::Divide: return {second ? pull.times(*second) : bothWays, bothWays};
    case Op::Power: return {graph[node.a].op == Op::Abs && second > 0 ? pull : bothWays, bothWays};
    default: return {bothWays, bothWays};
    }
}

std::vector<Pull> pullsOf(const StandardForm& form, std::span<const NodeId> nodes) {
    std::vector<Pull> pulls(form.graph.size());
    pulls[form.functions[0]].down = true;
    for (std::size_t i = 0; i < form.structure.rows.size(); ++i)
        pulls[form.functions[i + 1]].add({.down = form.structure.rows[i].equality, .up = true});
    for (const NodeId id : std::views::reverse(nodes)) {
        const Node& node = form.graph[id];
        if (operandCount(node.op) == 0) continue;
        const auto [first, second] = operandPulls(form.graph, node, pulls[id]);
        pulls[node.a].add(first);
        pulls[node.b].add(second);
    }
    return pulls;
}

} // namespace

std::optional<UnkinkedForm> withoutKinks(const StandardForm& original) {
    const std::vector<NodeId> nodes = original.graph.reachable(original.functions);
    std::vector<NodeId> kinks;
    std::ranges::copy_if(nodes, std::back_inserter(kinks),
                         [&](NodeId id) { return isKink(original.graph[id]); });
    if (kinks.empty() || kinks.size() > 2 * limits::variables) return std::nullopt;

    const std::vector<std::string> names =
        printBriefly(original.graph, kinks, original.structure.variables);
    auto nextName = names.begin();
    const std::vector<Pull> pulls = pullsOf(original, nodes);
    UnkinkedForm result{{Graph(), original.structure, original.functions}, std::move(kinks)};
    StandardForm& form = result.form;
    Graph& graph = form.graph;
    std::vector<NodeId> copies(original.graph.size());
    for (const NodeId id : nodes) {
        const Node& node = original.graph[id];
        if (operandCount(node.op) == 0) {
            copies[id] =
                node.op == Op::Constant ? graph.constant(node.value) : graph.variable(node.a);
            continue;
        }
        if (!isKink(node)) {
            copies[id] = graph.make(node.op, copies[node.a], copies[node.b]);
            continue;
        }
        const std::string& name = *nextName++;
        copies[id] = graph.variable(static_cast<std::uint32_t>(form.structure.variables.size()));
        form.structure.variables.push_back(name);

        const bool isMin = node.op == Op::Min;
        for (const NodeId piece :
             {copies[node.a],
              node.op == Op::Abs ? graph.make(Op::Negate, copies[node.a]) : copies[node.b]})
            form.addRow(isMin ? graph.make(Op::Subtract, piece, copies[id])
                              : graph.make(Op::Subtract, copies[id], piece),
                        {.label = name});
        if (isMin ? pulls[id].down : pulls[id].up) form.addPairProduct();
    }
    for (std::size_t i = 0; i < original.functions.size(); ++i)
        form.functions[i] = copies[original.functions[i]];
    return result;
}

} // namespace kktlab::parser
