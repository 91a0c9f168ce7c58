#pragma once

#include "ui/session/refresher.h"
#include "ui/widgets/table_view.h"

class QLabel;

namespace kktlab::ui {

/// A table under a few lines of text, which follows the study and the timeline.
class TablePanel : public QWidget {
protected:
    TablePanel(Workbench& bench, QWidget* parent);

    virtual void refresh() = 0;
    void resizeEvent(QResizeEvent* event) override;
    /// `tint` gives each row's background when it is painted, so that hovering rebuilds nothing.
    void present(const QString& html, Table table, std::function<QColor(int row)> tint = {});

    Workbench& m_bench;
    TableView* m_view;

private:
    QLabel* m_caption;
    Refresher m_refresher;
};

/// The iteration table of the focused run.
class StepsPanel final : public TablePanel {
public:
    explicit StepsPanel(Workbench& bench, QWidget* parent = nullptr);

private:
    void refresh() override;
};

/// Each KKT condition at this step, and each constraint's part in it.
class KktPanel final : public TablePanel {
public:
    explicit KktPanel(Workbench& bench, QWidget* parent = nullptr);

private:
    void refresh() override;
};

/// The linear system that this step solved.
class MatrixPanel final : public TablePanel {
public:
    explicit MatrixPanel(Workbench& bench, QWidget* parent = nullptr);

private:
    void refresh() override;

    Lazy<std::shared_ptr<const solver::Inspection>, Vector> m_eigenvalues;
};

/// All the runs, one in each row.
class ComparePanel final : public TablePanel {
public:
    explicit ComparePanel(Workbench& bench, QWidget* parent = nullptr);

private:
    void refresh() override;
};

} // namespace kktlab::ui
