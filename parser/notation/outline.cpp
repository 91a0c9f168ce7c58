#include "parser/notation/outline.h"

#include "parser/notation/constraint_list.h"
#include "parser/notation/lists.h"
#include "parser/text/encoding.h"

#include <fmt/core.h>

namespace kktlab::parser {
namespace {

class Outliner {
public:
    Outline run(Tokens tokens) {
        for (const Statement& statement : splitStatements(tokens))
            read(statement);
        if (m_outline.objective.empty())
            throw InputError(tokens.empty() ? Span{} : tokens.front().span,
                             "There is no objective. Begin with a line such as 'minimize x^2 + "
                             "y^2', or 'minimize 0' to find any feasible point.");
        m_outline.constraints = m_constraints.take();
        return std::move(m_outline);
    }

private:
    void read(const Statement& statement) {
        switch (statement.kind) {
        case StatementKind::Title: m_outline.title = statement.body.front().text; break;
        case StatementKind::Minimize:
        case StatementKind::Maximize: readObjective(statement); break;
        case StatementKind::Constraints: m_constraints.read(listItems(statement.body)); break;
        case StatementKind::Param:
            readItems(statement, m_outline.parameters, "param r = 2 in [0.5, 3]");
            break;
        case StatementKind::Let:
            readItems(statement, m_outline.definitions, "let reach = x^2 + y^2");
            break;
        case StatementKind::Start:
            readItems(statement, m_outline.starts, "start x = 1, y = 2");
            break;
        case StatementKind::View:
            readItems(statement, m_outline.views, "view x in [-3, 3], y in [-2, 3]");
            break;
        case StatementKind::Method: readMethod(statement); break;
        }
    }

    void readObjective(const Statement& statement) {
        if (!m_outline.objective.empty())
            throw InputError(statement.span,
                             fmt::format("This is a second objective; the first is in line {}. "
                                         "Keep one, or add them with weights.",
                                         m_outline.objective.front().span.line));
        const std::vector<Tokens> items = listItems(statement.body);
        Tokens body = items.empty() ? Tokens{} : items.front();
        if (body.size() >= 2 && body[0].is(TokenKind::Name) && body[1].is(TokenKind::Colon))
            body = body.subspan(2);
        // "f(x, y) =" and "z =" name the objective.
        const std::size_t equals = findOutside(body, ofKind(TokenKind::Equal));
        const Token* name = nullptr;
        if (equals < body.size() && body[0].is(TokenKind::Name) &&
            (equals == 1 || isParameterList(body.subspan(1, equals - 1)))) {
            if (equals == 1) name = body.data();
            body = body.subspan(equals + 1);
        }
        if (body.empty())
            throw InputError(statement.span,
                             "The objective is missing: write what to minimize or maximize.");
        if (const auto relation = std::ranges::find_if(body, &Token::isRelation);
            relation != body.end())
            throw InputError(relation->span,
                             fmt::format("An objective cannot contain '{}'. Put 'subject to' or a "
                                         "new line before the constraints.",
                                         relation->text));
        m_outline.sense = statement.kind == StatementKind::Maximize ? solver::Sense::Maximize
                                                                    : solver::Sense::Minimize;
        m_outline.objective = body;
        if (name != nullptr) m_outline.definitions.push_back({name, body});
        if (items.size() > 1 &&
            std::ranges::none_of(statement.body.subspan(items[1].data() - statement.body.data()),
                                 &Token::isRelation))
            throw InputError(
                spanOf(items[1]),
                "This is a second objective after the comma. Keep one, or add them with weights.");
        m_constraints.read({items.begin() + 1, items.end()});
    }

    static bool isParameterList(Tokens tokens) {
        return tokens.size() >= 3 && tokens.front().is(TokenKind::Open) &&
               tokens.back().is(TokenKind::Close) &&
               std::ranges::all_of(tokens.subspan(1, tokens.size() - 2), [](const Token& token) {
                   return token.is(TokenKind::Name) || token.is(TokenKind::Comma);
               });
    }

    static void readItems(const Statement& statement, std::vector<NamedItem>& target,
                          std::string_view example) {
        const auto misuse = [&](const Span& span) {
            return InputError(span, fmt::format("This statement should look like '{}'.", example));
        };
        const std::vector<Tokens> items = listItems(statement.body);
        if (items.empty()) throw misuse(statement.span);
        for (const Tokens tokens : items) {
            if (!tokens[0].is(TokenKind::Name) || tokens.size() < 3) throw misuse(spanOf(tokens));
            NamedItem item{tokens.data()};
            const std::size_t in = 1 + findOutside(tokens.subspan(1), isIn);
            if (in < tokens.size()) item.interval = intervalOf(tokens.subspan(in + 1), tokens[in]);
            if (in > 2 && tokens[1].is(TokenKind::Equal)) item.value = tokens.subspan(2, in - 2);
            const bool wellFormed =
                statement.kind == StatementKind::View
                    ? in == 1
                    : !item.value.empty() &&
                          (!item.interval || statement.kind == StatementKind::Param);
            if (!wellFormed || std::ranges::any_of(item.value, &Token::isRelation))
                throw misuse(spanOf(tokens));
            target.push_back(item);
        }
    }

    void readMethod(const Statement& statement) {
        Tokens body = statement.body;
        if (body.empty())
            throw InputError(statement.span,
                             "This statement should look like 'method pdep: tolerance = 1e-10'.");
        solver::RunSpec spec{solver::findMethod(lowerCase(body[0].text))};
        if (spec.method == nullptr)
            throw InputError(body[0].span, solver::unknownMethodInWords(body[0].text));
        body = body.subspan(body.size() > 1 && body[1].is(TokenKind::Colon) ? 2 : 1);
        for (const Tokens item : listItems(body)) {
            if (item.size() == 1 && solver::findMethod(item[0].text) != nullptr)
                throw InputError(item[0].span, "Give each method a 'method' line of its own.");
            if (item.size() > 1 && (item.size() < 3 || !item[1].is(TokenKind::Equal)))
                throw InputError(spanOf(item), "An option should look like 'tolerance = 1e-10'.");
            std::string value = item.size() == 1 ? "on" : "";
            for (const Token& token : item.subspan(std::min<std::size_t>(2, item.size())))
                value += (token.spaceBefore && !value.empty() ? " " : "") + token.text;
            if (const std::optional<std::string> error =
                    solver::setOption(*spec.method, spec.settings, item[0].text, value))
                throw InputError(spanOf(item), *error);
        }
        m_outline.runs.push_back({std::move(spec), statement.span});
    }

    Outline m_outline;
    ConstraintList m_constraints;
};

} // namespace

std::vector<Tokens> Outline::mainExpressions() const {
    std::vector<Tokens> all{objective};
    for (const ConstraintTokens& constraint : constraints) {
        all.insert(all.end(), constraint.chain.sides.begin(), constraint.chain.sides.end());
        if (constraint.complement)
            all.insert(all.end(), constraint.complement->sides.begin(),
                       constraint.complement->sides.end());
    }
    // In "x, y <= a", one side serves several constraints.
    std::set<const Token*> seen;
    std::erase_if(all, [&seen](Tokens side) { return !seen.insert(side.data()).second; });
    return all;
}

Outline outlineOf(Tokens tokens) {
    return Outliner().run(tokens);
}

} // namespace kktlab::parser
