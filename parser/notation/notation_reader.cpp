#include "parser/notation/notation_reader.h"

#include "parser/notation/doubts.h"
#include "parser/notation/explicit_form.h"
#include "parser/notation/expression_parser.h"
#include "parser/notation/lexer.h"
#include "parser/text/encoding.h"
#include "parser/text/limits.h"

#include <fmt/core.h>

namespace kktlab::parser {
namespace {

class NotationReader {
public:
    NotationReader(std::string_view text, bool asWritten)
        : m_text(text), m_asWritten(asWritten), m_tokens(tokenise(text)),
          m_outline(outlineOf(m_tokens)), m_vocabulary(m_outline),
          m_parser(m_model.graph, [this](const Token& name) { return resolve(name); }) {
        m_model.graph = Graph(!asWritten);
    }

    Reading read() {
        m_model.title = m_outline.title;
        m_model.sense = m_outline.sense;
        m_model.runs = m_outline.runs;

        for (const std::string& name : m_vocabulary.variables()) {
            addName(name);
            m_model.variables.push_back({.name = name});
        }
        std::vector<Reading::Definition> definitions;
        for (const NamedItem* item : m_vocabulary.definitionOrder()) {
            definitions.push_back({item->name->text, expression(item->value)});
            if (!m_asWritten) m_nodes[item->name->text] = definitions.back().value;
        }
        m_model.objective = expression(m_outline.objective);
        for (const ConstraintTokens& constraint : m_outline.constraints)
            addConstraint(constraint);
        if (m_model.variables.empty())
            throw InputError(spanOf(m_outline.objective),
                             "The problem has no variables, so there is nothing to choose.");
        if (!m_asWritten) {
            // The graph is the same wherever the start is, so that a drag leaves the problem the
            // same.
            Graph functionsOnly = m_model.graph;
            readNumbers();
            m_model.graph = std::move(functionsOnly);
        }
        return {std::move(m_model), std::move(m_names), std::move(definitions)};
    }

private:
    NodeId addName(const std::string& name) {
        m_names.push_back(name);
        return m_nodes[name] =
                   m_model.graph.variable(static_cast<std::uint32_t>(m_names.size() - 1));
    }

    NodeId resolve(const Token& name) {
        if (const auto known = m_nodes.find(name.text); known != m_nodes.end())
            return known->second;
        const std::optional<double> constant = m_vocabulary.builtInConstant(name.text);
        // Any other new name belongs to a definition that the problem does not use.
        return constant && !m_asWritten ? m_model.graph.constant(*constant) : addName(name.text);
    }

    [[nodiscard]] std::string_view textOf(Tokens tokens) const {
        const Span span = spanOf(tokens);
        return m_text.substr(span.begin, span.end - span.begin);
    }

    NodeId expression(Tokens tokens) {
        if (characterCount(textOf(tokens)) > limits::expressionCharacters)
            throw InputError(tokens.front().span, "This expression is longer than the limit of "
                                                  "20,000 characters. Name parts of it with let.");
        return m_parser.parse(explicitForm(tokens, m_vocabulary));
    }

    double number(Tokens tokens, std::string_view what) {
        const NodeId node = expression(tokens);
        if (const std::optional<double> value = m_model.graph.constantValue(node)) return *value;
        if (!m_model.graph[node].varies())
            throw InputError(spanOf(tokens), fmt::format("{} is undefined or too large.", what));
        throw InputError(spanOf(tokens),
                         fmt::format("{} must be a number, but it depends on '{}'.", what,
                                     m_names[m_model.graph[node].firstVariable]));
    }

    Interval interval(const IntervalTokens& tokens) {
        const Interval ends{number(tokens.low, "The end of an interval"),
                            number(tokens.high, "The end of an interval")};
        if (ends.low < ends.high && std::isfinite(ends.high - ends.low)) return ends;
        throw InputError(spanOf(tokens.low).through(tokens.high.back().span),
                         "An interval's first end must be less than its second.");
    }

    ModelVariable& variableNamed(const Token& name) {
        return *std::ranges::find(m_model.variables, name.text, &ModelVariable::name);
    }

    void readNumbers() {
        for (const NamedItem& item : m_outline.parameters) {
            Parameter parameter{item.name->text,
                                number(item.value, fmt::format("The param '{}'", item.name->text)),
                                std::nullopt, spanOf(item.value)};
            if (item.interval) parameter.range = interval(*item.interval);
            if (parameter.range &&
                (parameter.value < parameter.range->low || parameter.value > parameter.range->high))
                m_model.notes.push_back(
                    {parameter.valueSpan,
                     fmt::format("The value of '{}' lies outside its slider's range.",
                                 parameter.name)});
            m_model.parameters.push_back(std::move(parameter));
        }
        for (const NamedItem& item : m_outline.starts) {
            variableNamed(*item.name).start =
                number(item.value, fmt::format("The start of '{}'", item.name->text));
            variableNamed(*item.name).startSpan = spanOf(item.value);
        }
        for (const NamedItem& item : m_outline.views)
            if (item.interval) variableNamed(*item.name).view = interval(*item.interval);
        const std::vector<Diagnostic> doubts = doubtsAbout(m_tokens, m_outline, m_vocabulary);
        m_model.notes.insert(m_model.notes.end(), doubts.begin(), doubts.end());
    }

    Chain chain(const ChainTokens& tokens) {
        Chain result{{}, tokens.relation};
        for (const Tokens side : tokens.sides) {
            const auto [parsed, isNew] = m_sides.try_emplace(side.data());
            if (isNew) parsed->second = expression(side);
            result.sides.push_back(parsed->second);
        }
        const bool varies = std::ranges::any_of(
            result.sides, [this](NodeId side) { return m_model.graph[side].varies(); });
        for (const Tokens side : tokens.sides)
            if (!varies && side.size() == 1 && m_vocabulary.builtInConstant(side[0].text))
                throw InputError(
                    side[0].span,
                    fmt::format("'{0}' is the constant {1:.5g}, so this constrains nothing. To "
                                "make it a variable, add 'start {0} = 0'.",
                                side[0].text,
                                m_vocabulary.builtInConstant(side[0].text).value_or(0)));
        return result;
    }

    void addConstraint(const ConstraintTokens& tokens) {
        ModelConstraint constraint{
            .name = tokens.name, .chain = chain(tokens.chain), .span = tokens.span};
        if (tokens.complement) constraint.complement = chain(*tokens.complement);
        for (const Tokens side : tokens.chain.sides) {
            const std::string_view typed = textOf(side);
            if (typed.find_first_of("\n\\{}") != std::string_view::npos) {
                constraint.sideTexts.clear();
                break;
            }
            constraint.sideTexts.emplace_back(typed);
        }
        m_model.constraints.push_back(std::move(constraint));
    }

    std::string_view m_text;
    bool m_asWritten;
    std::vector<Token> m_tokens;
    Outline m_outline;
    Vocabulary m_vocabulary;
    Model m_model;
    ExpressionParser m_parser;
    std::vector<std::string> m_names;
    std::map<std::string, NodeId> m_nodes;
    /// By first token, since several constraints may share a side.
    std::map<const Token*, NodeId> m_sides;
};

} // namespace

Model readNotation(std::string_view text) {
    return NotationReader(text, false).read().model;
}

Reading readAsWritten(std::string_view text) {
    return NotationReader(text, true).read();
}

} // namespace kktlab::parser
