#include "ui/panels/table_panel.h"

#include "solver/ingredients/decompositions.h"
#include "ui/panels/tables.h"
#include "ui/theme/text.h"
#include "ui/widgets/card.h"

#include <QLabel>
#include <QVBoxLayout>

namespace kktlab::ui {

TablePanel::TablePanel(Workbench& bench, QWidget* parent)
    : QWidget(parent), m_bench(bench), m_view(new TableView), m_caption(plainLabelWidget(true)),
      m_refresher(bench, *this, [this] { refresh(); }) {
    m_caption->setTextFormat(Qt::RichText);
    m_caption->hide();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addWidget(m_caption);
    column->addWidget(m_view, 1);
    m_refresher.on(bench.timeline, &Timeline::moved).on(bench.details, &Details::arrived);
    connect(&bench.timeline, &Timeline::highlightChanged, this,
            [this] { m_view->viewport()->update(); });
}

void TablePanel::resizeEvent(QResizeEvent* /*event*/) {
    m_refresher.invalidate();
}

void TablePanel::present(const QString& html, Table table, std::function<QColor(int)> tint) {
    m_caption->setText(html);
    m_caption->setVisible(!html.isEmpty());
    if (tint)
        table.cell = [plain = std::move(table.cell), tint = std::move(tint)](int row, int column) {
            Cell cell = plain(row, column);
            cell.background = tint(row);
            return cell;
        };
    m_view->setTable(std::move(table), m_bench.theme());
}

StepsPanel::StepsPanel(Workbench& bench, QWidget* parent) : TablePanel(bench, parent) {
    m_view->onHover = [this](int row) {
        m_bench.timeline.setHighlight(
            row < 0 ? Highlight{} : Highlight{static_cast<int>(m_bench.timeline.focus()), row});
    };
    m_view->onChoose = [this](int row) { m_bench.timeline.goTo(row); };
}

void StepsPanel::refresh() {
    const Timeline& timeline = m_bench.timeline;
    if (timeline.focusedRun() == nullptr) {
        present({}, {});
        return;
    }
    // A hidden panel keeps its table, whose columns do not fit a later problem.
    const auto currentRun = [this, variables = m_bench.study()->model->variables.size()] {
        const RunState* run = m_bench.timeline.focusedRun();
        return run != nullptr && m_bench.study()->model->variables.size() == variables ? run
                                                                                       : nullptr;
    };
    present({}, stepTable(*m_bench.study()->problem, currentRun, false),
            [this, &timeline](int row) {
                const RunState* run = timeline.focusedRun();
                const Theme& theme = m_bench.theme();
                if (run != nullptr && row == run->clamped(timeline.step()))
                    return blend(theme.card(), theme.runColour(run->style), 0.17);
                return timeline.highlight().step == row &&
                               timeline.highlight().run == static_cast<int>(timeline.focus())
                           ? theme.grid()
                           : QColor();
            });
    m_view->scrollTo(m_view->model()->index(
        static_cast<int>(timeline.focusedRun()->clamped(timeline.step())), 0));
}

MatrixPanel::MatrixPanel(Workbench& bench, QWidget* parent)
    : TablePanel(bench, parent), m_eigenvalues(bench.activity, [this] { refresh(); }) {}

void MatrixPanel::refresh() {
    const RunState* run = m_bench.timeline.focusedRun();
    if (run == nullptr) {
        present({}, {});
        return;
    }
    const auto inspection =
        m_bench.details.inspection(m_bench.timeline.focus(), run->clamped(m_bench.timeline.step()));
    if (!inspection) return;
    if (!inspection->system || inspection->system->unknowns.empty()) {
        present("No linear system was solved at this step.", {});
        return;
    }
    const solver::LinearSystem& system = *inspection->system;
    const auto values =
        m_eigenvalues.get(inspection, [matrix = system.matrix](const std::stop_token&) {
            return solver::spectrumOf(matrix).values;
        });
    if (!values) return;
    const Eigen::ArrayXd original = values->array() - system.regularisation;
    const double noise = 1e-15 * solver::maxNorm(*values);
    const Index positive = (original > noise).count();
    const Index negative = (original < -noise).count();
    QString text = QString("N = H + AᵀDA, with slacks and multipliers eliminated. Inertia: %1 "
                           "positive, %2 negative, %3 zero")
                       .arg(positive)
                       .arg(negative)
                       .arg(original.size() - positive - negative);
    if (system.regularisation > 0)
        text += ", so " + number(system.regularisation, 3) + "·I was added";
    text += ". Condition number " +
            number(solver::maxNorm(*values) / values->cwiseAbs().minCoeff(), 3) + ".";
    present(text, systemTable(inspection, m_bench.theme()));
}

ComparePanel::ComparePanel(Workbench& bench, QWidget* parent) : TablePanel(bench, parent) {
    m_view->onChoose = [this](int row) { m_bench.timeline.setFocus(row); };
}

void ComparePanel::refresh() {
    present({},
            m_bench.study() != nullptr ? comparisonTable(*m_bench.study(), m_bench.theme())
                                       : Table{},
            [this](int row) {
                return static_cast<int>(m_bench.timeline.focus()) == row ? m_bench.theme().grid()
                                                                         : QColor();
            });
}

} // namespace kktlab::ui
