#include "ui/widgets/table_view.h"

#include <QHeaderView>
#include <QMouseEvent>
#include <QStyledItemDelegate>

namespace kktlab::ui {
namespace {

/// Keeps words clear of the numbers to their left.
class PaddedDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
        QStyledItemDelegate::initStyleOption(option, index);
        if (index.column() > 0 && option->displayAlignment.testFlag(Qt::AlignLeft))
            option->text.prepend(u'\u2002');
    }
};

} // namespace

TableView::TableView(QWidget* parent) : QTableView(parent) {
    setModel(&m_model);
    setItemDelegate(new PaddedDelegate(this));
    setShowGrid(false);
    setWordWrap(false);
    setMouseTracking(true);
    setTabKeyNavigation(false);
    setAutoScroll(false);
    setFrameShape(QFrame::NoFrame);
    setSelectionMode(NoSelection);
    setHorizontalScrollMode(ScrollPerItem);
    setVerticalScrollMode(ScrollPerItem);
    setFocusPolicy(Qt::TabFocus);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumSize(40, 30);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(8);
    horizontalHeader()->setMinimumSectionSize(8);
    horizontalHeader()->setSectionsClickable(false);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Fixed);
}

void TableView::setTable(Table table, const Theme& theme) {
    const QFont figures = theme.font(0.97);
    if (font() != figures) {
        setFont(figures);
        horizontalHeader()->setFont(figures);
    }
    m_rowHeight = theme.px(21);
    m_model.setTable(std::move(table));
    fitColumns();
    fitRows();
}

/// So that the view holds a whole number of rows, and cuts none in half.
void TableView::fitRows() {
    const int room = viewport()->height();
    const int count = std::max(qRound(static_cast<double>(room) / m_rowHeight - 0.2), 1);
    const int height =
        m_model.rowCount() * m_rowHeight > room && count > 1 ? room / count : m_rowHeight;
    if (verticalHeader()->defaultSectionSize() != height)
        verticalHeader()->setDefaultSectionSize(height);
}

void TableView::fitColumns() {
    // From the first and the last rows: measuring them all would not do for a million.
    const Table& table = m_model.table();
    const QFontMetrics metrics = fontMetrics();
    std::vector<int> widths;
    int total = 0;
    for (int column = 0; column < m_model.columnCount(); ++column) {
        int width = metrics.horizontalAdvance(table.columns[column].title) * 11 / 10;
        const int measured = table.columns.size() > 30 ? 3 : 30;
        for (int row = 0; row < table.rows;
             row = row == measured ? std::max(row + 1, table.rows - measured) : row + 1)
            width = std::max(width, metrics.horizontalAdvance(table.cell(row, column).text));
        if (table.columns.size() > 30)
            width = std::max(width, metrics.horizontalAdvance("−0.000000"));
        total +=
            widths.emplace_back(std::min(width, 20 * metrics.height()) +
                                metrics.height() * (table.columns[column].numeric ? 2 : 3) / 3);
    }
    // The columns that fit share the spare room, so that the edge cuts no number short.
    auto fitting = static_cast<int>(widths.size());
    for (; fitting > 1 && total > viewport()->width(); --fitting)
        total -= widths[fitting - 1];
    int spare = std::clamp(viewport()->width() - total, 0, 3 * metrics.height() * fitting);
    for (int column = 0; column < m_model.columnCount(); ++column) {
        const int share = column < fitting ? spare / (fitting - column) : 0;
        spare -= share;
        setColumnWidth(column, widths[column] + share);
    }
}

void TableView::mouseMoveEvent(QMouseEvent* event) {
    const int row = rowAt(event->position().toPoint().y());
    if (onHover) onHover(row);
    if (onChoose && row >= 0 && event->buttons().testFlag(Qt::LeftButton)) onChoose(row);
}

void TableView::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void TableView::leaveEvent(QEvent* /*event*/) {
    if (onHover) onHover(-1);
}

void TableView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    if (event->size().width() != event->oldSize().width()) fitColumns();
    fitRows();
}

void TableView::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QTableView::currentChanged(current, previous);
    // Only the arrow keys lead here with both rows valid.
    if (!hasFocus() || !current.isValid() || !previous.isValid() ||
        previous.row() >= m_model.rowCount())
        return;
    scrollTo(current);
    if (onHover) onHover(current.row());
    if (onChoose && std::abs(current.row() - previous.row()) > 0) onChoose(current.row());
}

} // namespace kktlab::ui
