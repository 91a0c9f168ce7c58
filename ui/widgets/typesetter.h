#pragma once

#include "parser/graph/graph.h"

#include <QFont>
#include <QLineF>
#include <QString>

#include <string>

class QPainter;

namespace kktlab::ui {

/// Typeset mathematics: pieces of text and rules, placed about a baseline at the origin.
struct MathBox {
    struct Text {
        QPointF place;
        QString text;
        QFont font;
        double stretch = 1; ///< of a tall bracket
    };

    double width = 0;
    double ascent = 0;
    double descent = 0;
    std::vector<Text> texts{};
    std::vector<QLineF> rules{};

    void place(const MathBox& other, QPointF offset);
    MathBox& append(const MathBox& other, double raise = 0);
    void paint(QPainter& painter, QPointF origin) const;
};

/// Sets a graph's expressions with fractions, powers and roots.
class Typesetter {
public:
    Typesetter(const parser::Graph& graph, std::span<const std::string> names, const QFont& font)
        : m_graph(graph), m_names(names), m_font(font) {}

    /// The terms of the outermost sum, between which a line may break. Past a few hundred symbols
    /// the rest is "…", since a graph can stand for an exponentially long formula.
    std::vector<MathBox> terms(parser::NodeId root);
    [[nodiscard]] MathBox words(const QString& text, double size = 1, bool italic = false) const;
    [[nodiscard]] MathBox name(std::string_view text, double size = 1) const;
    [[nodiscard]] MathBox fraction(const MathBox& above, const MathBox& below,
                                   double size = 1) const;

private:
    std::vector<MathBox> sumTerms(parser::NodeId root, double size);
    MathBox set(parser::NodeId id, double size);
    MathBox setOperation(const parser::Node& node, double size);
    MathBox setProduct(const parser::Node& node, double size);
    MathBox operand(parser::Op op, bool isSecond, parser::NodeId id, double size);
    [[nodiscard]] MathBox constant(double value, double size) const;
    [[nodiscard]] MathBox fenced(const MathBox& inside, QChar open, QChar close, double size) const;
    [[nodiscard]] MathBox root(const MathBox& inside, double size) const;
    [[nodiscard]] double em(double size) const { return m_font.pixelSize() * size; }

    const parser::Graph& m_graph;
    std::span<const std::string> m_names;
    QFont m_font;
    int m_budget = 0;
    int m_depth = 0;
};

} // namespace kktlab::ui
