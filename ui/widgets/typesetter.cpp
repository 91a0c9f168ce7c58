#include "ui/widgets/typesetter.h"

#include "parser/graph/printer.h"
#include "ui/theme/text.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QScopedValueRollback>

#include <ranges>

namespace kktlab::ui {
namespace {

using parser::NodeId;
using parser::Op;

double smaller(double size) {
    return std::max(0.74 * size, 0.6);
}

} // namespace

void MathBox::place(const MathBox& other, QPointF offset) {
    for (const Text& text : other.texts)
        texts.push_back({text.place + offset, text.text, text.font, text.stretch});
    for (const QLineF& rule : other.rules)
        rules.push_back(rule.translated(offset));
    width = std::max(width, offset.x() + other.width);
    ascent = std::max(ascent, other.ascent - offset.y());
    descent = std::max(descent, other.descent + offset.y());
}

MathBox& MathBox::append(const MathBox& other, double raise) {
    place(other, {width, -raise});
    return *this;
}

void MathBox::paint(QPainter& painter, QPointF origin) const {
    for (const Text& text : texts) {
        painter.save();
        painter.setFont(text.font);
        painter.translate(origin + text.place);
        painter.scale(1, text.stretch);
        painter.drawText(QPointF(), text.text);
        painter.restore();
    }
    for (const QLineF& rule : rules)
        painter.drawLine(rule.translated(origin));
}

MathBox Typesetter::words(const QString& text, double size, bool italic) const {
    QFont font = m_font;
    font.setPixelSize(std::max(qRound(em(size)), 1));
    font.setItalic(italic);
    return {QFontMetricsF(font).horizontalAdvance(text),
            0.8 * em(size),
            0.24 * em(size),
            {{{}, text, font}}};
}

MathBox Typesetter::name(std::string_view text, double size) const {
    if (text == "pi") return words("π", size, true);
    const std::size_t stem = text.find_last_not_of("0123456789_") + 1;
    if (stem == 0 || stem == text.size() || text[stem] == '_') return words(qt(text), size, true);
    return words(qt(text.substr(0, stem)), size, true)
        .append(words(qt(text.substr(stem)).replace('_', ','), smaller(size)), -0.2 * em(size));
}

MathBox Typesetter::constant(double value, double size) const {
    const QStringList parts = number(value, 10).split('e');
    if (parts.size() == 1) return words(parts[0], size);
    return words(parts[0] + "·10", size).append(words(parts[1], smaller(size)), 0.42 * em(size));
}

MathBox Typesetter::fraction(const MathBox& above, const MathBox& below, double size) const {
    const double axis = 0.32 * em(size);
    const double gap = 0.14 * em(size);
    MathBox box{std::max(above.width, below.width) + 4 * gap};
    box.place(above, {(box.width - above.width) / 2, -axis - gap - above.descent});
    box.place(below, {(box.width - below.width) / 2, -axis + gap + below.ascent});
    box.rules.emplace_back(gap, -axis, box.width - gap, -axis);
    return box;
}

MathBox Typesetter::fenced(const MathBox& inside, QChar open, QChar close, double size) const {
    const double height = inside.ascent + inside.descent;
    const auto fence = [&](QChar symbol) {
        MathBox box = words(symbol, size);
        if (height < 1.5 * em(size)) return box;
        box.texts[0].stretch = height / em(size);
        box.texts[0].place.ry() = inside.descent - 0.2 * height;
        return box;
    };
    return fence(open).append(inside).append(fence(close));
}

MathBox Typesetter::root(const MathBox& inside, double size) const {
    const double unit = em(size);
    const double top = -inside.ascent - 0.1 * unit;
    MathBox box{.ascent = 0.1 * unit - top};
    box.place(inside, {0.68 * unit, 0});
    box.width += 0.15 * unit;
    const QPolygonF sign({{0.05 * unit, -0.25 * unit},
                          {0.17 * unit, -0.33 * unit},
                          {0.33 * unit, inside.descent},
                          {0.58 * unit, top},
                          {box.width - 0.05 * unit, top}});
    for (qsizetype k = 1; k < sign.size(); ++k)
        box.rules.emplace_back(sign[k - 1], sign[k]);
    return box;
}

std::vector<MathBox> Typesetter::terms(NodeId root) {
    m_budget = 400;
    return sumTerms(root, 1);
}

std::vector<MathBox> Typesetter::sumTerms(NodeId root, double size) {
    std::vector<NodeId> sums;
    for (; m_graph[root].op == Op::Add || m_graph[root].op == Op::Subtract; root = m_graph[root].a)
        sums.push_back(root);
    std::vector<MathBox> boxes{set(root, size)};
    for (const parser::NodeId sum : std::views::reverse(sums)) {
        const parser::Node& node = m_graph[sum];
        const bool isLast = m_budget <= 0;
        boxes.push_back(words(node.op == Op::Add ? " + " : " − ", size)
                            .append(operand(node.op, true, node.b, size)));
        if (isLast) break;
    }
    return boxes;
}

MathBox Typesetter::operand(Op op, bool isSecond, NodeId id, double size) {
    MathBox box = set(id, size);
    const parser::Node& node = m_graph[id];
    // A fraction bar groups by itself, and a product needs no brackets within a product.
    const bool isFactor = parser::bindingOf(node) == parser::Binding::Product &&
                          (op == Op::Multiply || op == Op::Negate);
    const bool startsWithMinus = isSecond && !box.texts.empty() &&
                                 box.texts[0].text.startsWith(u'−') && node.op != Op::Divide;
    const bool hasExponent = op == Op::Power && box.texts.size() > 1 && node.op == Op::Constant;
    const bool needed =
        (parser::needsBrackets(op, isSecond, parser::bindingOf(node)) && !isFactor) ||
        startsWithMinus || hasExponent;
    return needed && m_budget > 0 ? fenced(box, '(', ')', size) : box;
}

MathBox Typesetter::set(NodeId id, double size) {
    const QScopedValueRollback deeper(m_depth, m_depth + 1);
    if (m_depth > 40) m_budget = std::min(m_budget, 0);
    if (--m_budget < 0) return words("…", size);
    const parser::Node& node = m_graph[id];
    if (node.op == Op::Constant) return constant(node.value, size);
    if (node.op == Op::Variable) return name(m_names[node.a], size);
    if (node.op != Op::Add && node.op != Op::Subtract) return setOperation(node, size);
    MathBox sum;
    for (const MathBox& term : sumTerms(id, size))
        sum.append(term);
    return sum;
}

MathBox Typesetter::setProduct(const parser::Node& node, double size) {
    MathBox first = operand(node.op, false, node.a, size);
    const MathBox second = operand(node.op, true, node.b, size);
    // Only a number before a name or a bracket can do without a dot.
    const bool clear = m_graph[node.a].op == Op::Constant && first.texts.size() == 1 &&
                       second.rules.empty() && !second.texts[0].text.front().isDigit();
    return first.append(words(clear ? "\u200A" : "\u2009·\u2009", size)).append(second);
}

MathBox Typesetter::setOperation(const parser::Node& node, double size) {
    switch (node.op) {
    case Op::Multiply: return setProduct(node, size);
    case Op::Negate: return words("−", size).append(operand(node.op, false, node.a, size));
    case Op::Sqrt: return root(set(node.a, size), size);
    case Op::Abs: return fenced(set(node.a, size), '|', '|', size);
    case Op::Divide: {
        const MathBox above = set(node.a, size);
        return fraction(above, set(node.b, size), size);
    }
    case Op::Power: {
        MathBox base = operand(node.op, false, node.a, size);
        const MathBox exponent = set(node.b, smaller(size));
        const double raise =
            std::max(base.ascent - 0.55 * em(size), 0.22 * em(size)) + exponent.descent;
        base.width += 0.08 * em(size);
        return base.append(exponent, raise);
    }
    default: break;
    }
    MathBox arguments = set(node.a, size);
    if (parser::operandCount(node.op) == 2)
        arguments.append(words(", ", size)).append(set(node.b, size));
    return words(qt(parser::functionName(node.op)), size).append(fenced(arguments, '(', ')', size));
}

} // namespace kktlab::ui
