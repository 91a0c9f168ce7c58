#include "parser/notation/expression_parser.h"

#include <fmt/core.h>
#include <muParserBase.h>

#include <mutex>
#include <ranges>

namespace kktlab::parser {
namespace {

/// muParser takes 20,000 characters, and explicit products can make a shape longer than its text.
constexpr std::size_t longestShape = 19000;

Op binaryOperation(mu::ECmdCode code) {
    switch (code) {
    case mu::cmADD: return Op::Add;
    case mu::cmSUB: return Op::Subtract;
    case mu::cmMUL: return Op::Multiply;
    case mu::cmDIV: return Op::Divide;
    default: return Op::Power;
    }
}

} // namespace

/// One character for each token, with the operands and the calls in the order that postfix has
/// them.
struct ExpressionParser::Shape {
    std::string text;
    std::vector<const Token*> sources;
    std::vector<NodeId> operands;
    std::vector<const Token*> calls;

    void add(char character, const Token& source) {
        text += character;
        sources.push_back(&source);
    }

    [[noreturn]] void fail(const mu::ParserError& error) const {
        if (error.GetCode() == mu::ecUNEXPECTED_EOF)
            throw InputError(sources.back()->span,
                             fmt::format("The expression ends after '{}'; something is missing.",
                                         sources.back()->text));
        // muParser reports the place before some tokens and after others.
        std::size_t place = std::min<std::size_t>(std::max(error.GetPos(), 0), text.size() - 1);
        const auto isWrong = [this](std::size_t at) {
            const bool afterOperand = at > 0 && (text[at - 1] == 'v' || text[at - 1] == ')');
            return !afterOperand &&
                   std::string_view("+*/^),").find(text[at]) != std::string_view::npos;
        };
        if (place > 0 && isWrong(place - 1)) --place;
        const Token& token = *sources[place];
        throw InputError(token.span,
                         isWrong(place)
                             ? fmt::format("A number or a name is missing before '{}'.", token.text)
                             : fmt::format("'{}' is not expected here.", token.text));
    }
};

class ExpressionParser::ShapeParser final : public mu::ParserBase {
public:
    ShapeParser() {
        DefineNameChars("vf");
        DefineOprtChars("+-*/^");
        DefineInfixOprtChars("-");
        DefineVar("v", &m_operand);
        DefineFun("f", static_cast<mu::multfun_type>([](const double*, int) { return 0.0; }),
                  false);
        DefineInfixOprt("-", [](double) { return 0.0; }, mu::prINFIX, false);
        EnableOptimizer(false);
    }

    std::span<const mu::SToken> postfix(const std::string& shape) {
        // muParser keeps some state in globals.
        static std::mutex mutex;
        const std::scoped_lock lock(mutex);
        SetExpr(shape);
        Eval();
        return {GetByteCode().GetBase(), GetByteCode().GetSize()};
    }

private:
    void InitCharSets() override {}
    void InitFun() override {}
    void InitConst() override {}
    void InitOprt() override {}

    double m_operand = 0;
};

ExpressionParser::ExpressionParser(Graph& graph, Resolver resolve)
    : m_graph(graph), m_resolve(std::move(resolve)), m_parser(std::make_unique<ShapeParser>()) {}

ExpressionParser::~ExpressionParser() = default;

NodeId ExpressionParser::parse(Tokens tokens) {
    if (tokens.size() > longestShape) return parseInParts(tokens);
    Shape shape;
    std::vector<const Token*> open; // the function that each open bracket belongs to, or null
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        switch (token.kind) {
        case TokenKind::Number:
        case TokenKind::Name:
            if (token.is(TokenKind::Name) && findFunction(token.text) != nullptr) {
                shape.add('f', token);
                break;
            }
            shape.operands.push_back(token.is(TokenKind::Number) ? m_graph.constant(token.value)
                                                                 : m_resolve(token));
            shape.add('v', token);
            break;
        case TokenKind::Open:
            open.push_back(shape.text.ends_with('f') ? &tokens[i - 1] : nullptr);
            shape.add('(', token);
            break;
        case TokenKind::Close:
            if (shape.text.ends_with('('))
                throw InputError(tokens[i - 1].span.through(token.span),
                                 "These brackets are empty.");
            if (open.back() != nullptr) shape.calls.push_back(open.back());
            open.pop_back();
            shape.add(')', token);
            break;
        case TokenKind::Comma:
            if (open.empty() || open.back() == nullptr ||
                operandCount(findFunction(open.back()->text)->op) == 1)
                failOnComma(tokens, i);
            shape.add(',', token);
            break;
        case TokenKind::Power: shape.add('^', token); break;
        case TokenKind::Plus:
        case TokenKind::Minus:
        case TokenKind::Times:
        case TokenKind::Divide: shape.add(token.text.back(), token); break;
        default:
            throw InputError(token.span, fmt::format("'{}' is not expected here.", token.text));
        }
    }
    return lift(shape);
}

void ExpressionParser::failOnComma(Tokens tokens, std::size_t place) {
    const bool betweenNumbers = place > 0 && place + 1 < tokens.size() &&
                                tokens[place - 1].is(TokenKind::Number) &&
                                tokens[place + 1].is(TokenKind::Number);
    if (!betweenNumbers)
        throw InputError(tokens[place].span, "A comma is not expected here: only min, max, atan2 "
                                             "and ifpos take more than one argument.");
    throw InputError(spanOf(tokens.subspan(place - 1, 3)),
                     fmt::format("'{0},{1}' looks like a decimal comma. Write {0}.{1}.",
                                 tokens[place - 1].text, tokens[place + 1].text));
}

/// Takes a long expression apart at its loosest operators, and parses each part.
NodeId ExpressionParser::parseInParts(Tokens tokens) {
    for (const bool atSum : {true, false}) {
        const auto divides = [&](const Token& token) {
            if (&token == tokens.data() || &token == &tokens.back() || !(&token - 1)->endsOperand())
                return false;
            return atSum ? token.isSign()
                         : token.is(TokenKind::Times) || token.is(TokenKind::Divide);
        };
        std::vector<Tokens> parts = splitOutside(tokens, divides);
        if (parts.size() == 1) continue;
        NodeId result = parse(parts[0]);
        for (const Tokens part : std::span(parts).subspan(1)) {
            const Token& sign = *(part.data() - 1);
            const Op scaling = sign.is(TokenKind::Times) ? Op::Multiply : Op::Divide;
            const Op adding = sign.is(TokenKind::Plus) ? Op::Add : Op::Subtract;
            result = m_graph.make(atSum ? adding : scaling, result, parse(part));
        }
        return result;
    }
    return parseTower(tokens);
}

/// x^x^…^x may be thousands long, so its bases wait in a list and not on the stack.
NodeId ExpressionParser::parseTower(Tokens tokens) {
    std::vector<std::optional<NodeId>> bases; // none stands for a minus sign
    while (tokens.size() > longestShape) {
        const bool negated = tokens[0].is(TokenKind::Minus);
        const std::size_t joint = negated ? 0 : findOutside(tokens, ofKind(TokenKind::Power));
        if (!negated && (joint == 0 || joint + 1 >= tokens.size())) break;
        bases.push_back(negated ? std::nullopt : std::optional(parse(tokens.first(joint))));
        tokens = tokens.subspan(joint + 1);
    }
    NodeId result = tokens.size() > longestShape ? parseBracketed(tokens) : parse(tokens);
    for (const std::optional<NodeId>& base : std::views::reverse(bases))
        result = base ? m_graph.make(Op::Power, *base, result) : m_graph.make(Op::Negate, result);
    return result;
}

NodeId ExpressionParser::parseBracketed(Tokens tokens) {
    const std::size_t open = tokens[0].is(TokenKind::Name) ? 1 : 0;
    if (!tokens[open].is(TokenKind::Open) || closingOf(tokens, open) + 1 != tokens.size())
        throw InputError(tokens[0].span, "This long expression is not well formed.");
    std::vector<NodeId> arguments;
    for (const Tokens argument : splitOutside(tokens.subspan(open + 1, tokens.size() - open - 2),
                                              ofKind(TokenKind::Comma))) {
        if (argument.empty() || (open == 0 && !arguments.empty()))
            throw InputError(tokens[0].span, "A comma in this long expression is out of place.");
        arguments.push_back(parse(argument));
    }
    return open == 0 ? arguments[0] : call(tokens[0], arguments);
}

NodeId ExpressionParser::lift(const Shape& shape) {
    std::span<const mu::SToken> postfix;
    try {
        postfix = m_parser->postfix(shape.text);
    } catch (const mu::ParserError& error) {
        shape.fail(error);
    }
    std::vector<NodeId> stack;
    auto operand = shape.operands.begin();
    auto function = shape.calls.begin();
    for (const mu::SToken& token : postfix) {
        if (token.Cmd == mu::cmEND) break;
        if (token.Cmd == mu::cmVAR) {
            stack.push_back(*operand++);
        } else if (token.Cmd != mu::cmFUNC) {
            const NodeId second = stack.back();
            stack.pop_back();
            stack.back() = m_graph.make(binaryOperation(token.Cmd), stack.back(), second);
        } else if (token.Fun.argc > 0) { // a fixed number of arguments: the unary minus
            stack.back() = m_graph.make(Op::Negate, stack.back());
        } else {
            const auto count = static_cast<std::size_t>(-token.Fun.argc);
            const NodeId result = call(**function++, std::span(stack).last(count));
            stack.resize(stack.size() - count);
            stack.push_back(result);
        }
    }
    return stack.back();
}

NodeId ExpressionParser::call(const Token& name, std::span<const NodeId> arguments) {
    const Op op = findFunction(name.text)->op;
    const auto wanted = static_cast<std::size_t>(operandCount(op));
    const bool takesMore = op == Op::Min || op == Op::Max;
    if (arguments.size() < wanted || (arguments.size() > wanted && !takesMore))
        throw InputError(name.span, fmt::format("{} takes {}{} argument{}, not {}.", name.text,
                                                takesMore ? "at least " : "", wanted,
                                                wanted > 1 ? "s" : "", arguments.size()));
    if (wanted == 1) return m_graph.make(op, arguments[0]);
    NodeId result = arguments[0];
    for (const NodeId argument : arguments.subspan(1))
        result = m_graph.make(op, result, argument);
    return result;
}

} // namespace kktlab::parser
