#pragma once

#include "ui/theme/theme.h"
#include "ui/widgets/table.h"

#include <QTableView>

namespace kktlab::ui {

/// A calm table without grid lines, in which whole rows are hovered and chosen.
class TableView final : public QTableView {
public:
    explicit TableView(QWidget* parent = nullptr);

    void setTable(Table table, const Theme& theme);

    /// Gets −1 when the mouse leaves.
    std::function<void(int row)> onHover;
    std::function<void(int row)> onChoose;

protected:
    void mouseMoveEvent(QMouseEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;

private:
    void fitColumns();
    void fitRows();

    TableModel m_model;
    int m_rowHeight = 21;
};

} // namespace kktlab::ui
